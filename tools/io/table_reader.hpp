// The one reader of tables. It takes text as people save it, and .npy, as a stream of rows.
// docs/files.md lists what it accepts. Whatever it cannot read for certain is an InputError.
#pragma once

#include <deque>

#include "io/layout.hpp"
#include "io/line_reader.hpp"
#include "io/npy.hpp"
#include "io/number.hpp"

namespace besselcert::io {

struct Row {
  std::size_t line = 0;  ///< for .npy, the row, from 1
  Cells cells;
};

/// The names under which one column is known, in lower case. The first is its own.
using Aliases = std::vector<std::string_view>;

class TableReader {
 public:
  /// `columns` help to tell a header from a title. In a table aligned with spaces, the column named
  /// `may_be_blank` can be left out of a row.
  explicit TableReader(const std::string& path, std::span<const Aliases> columns = {},
                       std::string_view may_be_blank = {});

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::size_t width() const { return layout_.width - (named_index_ ? 1 : 0); }
  /// Empty if there is no header. An index column from pandas or R is left out, here and in the rows.
  [[nodiscard]] std::span<const std::string> names() const {
    return std::span(layout_.names).subspan(named_index_ ? 1 : 0);
  }
  /// Such a header may be a mere remark.
  [[nodiscard]] bool names_in_comment() const { return layout_.names_in_comment; }

  /// The column under the first of these aliases that the header has. Throws if it has that one twice.
  [[nodiscard]] std::optional<std::size_t> find(const Aliases& aliases) const;

  [[nodiscard]] std::optional<Row> next();

  /// Empty if the cell is text.
  [[nodiscard]] std::optional<Number> try_number(const Row& row, std::size_t column);
  [[nodiscard]] Number number(const Row& row, std::size_t column);

  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;
  /// Names the columns that the file does have.
  [[noreturn]] void fail_header(std::string_view cause) const;

 private:
  void open_array(NpyReader array);
  void open_text(LineReader lines, std::span<const Aliases> columns);
  [[nodiscard]] std::optional<Line> next_line();
  [[nodiscard]] std::optional<Row> next_text_row();
  [[nodiscard]] std::optional<Row> next_array_row();
  void fit_to_width(Row& row) const;

  std::string name_;
  Layout layout_;
  bool named_index_ = false;
  std::optional<std::size_t> may_be_blank_;

  std::optional<LineReader> lines_;
  std::deque<Line> lookahead_;

  std::optional<NpyReader> array_;
  std::size_t rows_read_ = 0;
  std::deque<double> array_values_;
};

}  // namespace besselcert::io
