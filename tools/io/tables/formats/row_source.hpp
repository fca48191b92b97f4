// The rows of a table in any of its formats, before any column has a meaning.
#pragma once

#include <functional>
#include <memory>

#include "io/files/input_file.hpp"
#include "io/tables/formats/cells.hpp"
#include "io/tables/formats/plain_rows.hpp"
#include "io/text/number.hpp"

namespace besselcert::io {

struct Row {
  std::size_t line = 0;  ///< or, where rows have no lines of their own, the row, from 1
  Cells cells;
  /// From a binary file, each cell's exact number. The cells then serve only for messages.
  std::vector<std::optional<ComplexNumber>> numbers{};
};

struct Heading {
  std::size_t width = 0;
  Cells names{};  ///< empty if there is no header
  bool in_comment = false;
  std::size_t line = 0;
  char decimal_mark = 0;  ///< 0 if the first rows do not show one
};

struct RowSource {
  Heading heading;
  /// Each row has one cell for each column. Throws InputError.
  std::function<std::optional<Row>()> next;
  /// Offers the next rows while they are plain and are taken. The first that is not stays for next().
  std::function<void(const PlainRowTaker&)> offer_plain{};
};

/// Whether a cell is the name of a column that the caller knows.
using KnownName = std::function<bool(std::string_view)>;

/// Lines of delimited or aligned cells. If they are aligned, a row may leave out the column `may_be_blank`.
[[nodiscard]] RowSource delimited_rows(InputFile text, const KnownName& known, std::string_view may_be_blank);

/// JSON, JSON Lines, the nested lists that Mathematica and Python print, and arrays in C.
[[nodiscard]] bool starts_nested(InputFile& text);
[[nodiscard]] RowSource nested_rows(InputFile text, const KnownName& known);

/// A .npy file.
[[nodiscard]] RowSource array_rows(InputFile file);

/// Whether these are 0, 1, 2…, which pandas gives to columns and rows that have no names.
[[nodiscard]] inline bool are_default_labels(std::span<const std::string> labels) {
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (labels[i] != std::to_string(i)) return false;
  }
  return !labels.empty();
}

}  // namespace besselcert::io
