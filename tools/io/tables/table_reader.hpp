// The one reader of tables. It takes text as people save it, JSON and .npy, as a stream of rows.
// docs/files.md lists what it accepts. Whatever it cannot read for certain is an InputError, and whatever it
// leaves out gets a remark.
#pragma once

#include <map>

#include "io/tables/formats/row_source.hpp"

namespace besselcert::io {

/// The names under which one column is known, in lower case. The first is its role.
using Aliases = std::vector<std::string_view>;

/// The columns that the user chose for some roles, by name or by position from 1.
using ColumnChoices = std::map<std::string, std::string, std::less<>>;

/// From "value=computed,x=2". Throws std::invalid_argument.
[[nodiscard]] ColumnChoices parse_column_choices(std::string_view text);

/// "Order (n)" and "x [m]" are "order" and "x"; "f(r)" is "f"; "Im(z)" and "z.imag" are "z_imag".
[[nodiscard]] std::string column_key(std::string_view name);

class TableReader {
 public:
  /// `columns` help to tell a header from a title. In a table aligned with spaces, the column named
  /// `may_be_blank` can be left out of a row.
  explicit TableReader(InputFile file, std::span<const Aliases> columns = {},
                       std::string_view may_be_blank = {}, const ColumnChoices& choices = {});

  [[nodiscard]] const Origin& origin() const { return origin_; }
  [[nodiscard]] const std::string& name() const { return origin_.name; }
  [[nodiscard]] std::size_t width() const { return source_.heading.width; }
  /// Empty if there is no header, unless columns were chosen: their positions are then their names. An index
  /// column from pandas or R is left out, here and in the rows.
  [[nodiscard]] std::span<const std::string> names() const { return source_.heading.names; }
  /// Its name in quotes, or else its position, for a message.
  [[nodiscard]] std::string label(std::size_t column) const;
  /// Such a header may be an ordinary comment.
  [[nodiscard]] bool names_in_comment() const { return source_.heading.in_comment; }

  /// Gives this role its column: the one chosen for it, or else the free one under any of its aliases.
  /// Throws if there are two. Columns that have no role when the first row is read get a remark.
  [[nodiscard]] std::optional<std::size_t> find(const Aliases& aliases);
  void assign(std::size_t column, std::string_view role) { roles_.at(column) = role; }
  [[nodiscard]] bool is_free(std::size_t column) const { return roles_.at(column).empty(); }
  [[nodiscard]] bool was_chosen(std::string_view role) const { return chosen_.contains(role); }

  [[nodiscard]] std::optional<Row> next();
  /// See RowSource. Call it only after next() has given a row.
  void offer_plain(const PlainRowTaker& take) const;

  /// Empty if the cell is text.
  [[nodiscard]] std::optional<ComplexNumber> try_complex(const Row& row, std::size_t column);
  [[nodiscard]] ComplexNumber complex(const Row& row, std::size_t column);
  /// Throws if it has an imaginary part other than 0.
  [[nodiscard]] Number number(const Row& row, std::size_t column);

  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;
  /// Names the columns that the file does have.
  [[noreturn]] void fail_header(std::string_view cause) const;
  [[noreturn]] void fail_two_columns(std::string_view role, std::size_t first, std::size_t second) const;

 private:
  void choose(const ColumnChoices& choices, std::span<const Aliases> columns);
  void remark_on_free_columns() const;
  void check_decimal_mark(const Row& row, std::size_t column, const Number& number);

  Origin origin_;
  RowSource source_;
  std::vector<std::string> roles_;  ///< of each column
  std::map<std::string, std::size_t, std::less<>> chosen_;
  std::multimap<std::string, std::size_t, std::less<>> columns_by_key_;
  bool started_ = false;
};

}  // namespace besselcert::io
