// Working out from its first lines how a text table is laid out.
#pragma once

#include <functional>
#include <span>

#include "io/cells.hpp"

namespace besselcert::io {

struct Line {
  std::size_t number = 0;
  std::string text;
};

/// Whether a cell is the name of a column that the caller knows.
using KnownName = std::function<bool(std::string_view)>;

struct Layout {
  char delimiter = ',';
  char decimal_mark = 0;  ///< 0 if the first lines do not show one
  Cells names{};          ///< empty if there is no header
  bool names_in_comment = false;
  std::size_t header_line = 0;
  std::size_t first_row = 0;  ///< an index into the lines
  std::size_t width = 0;
  /// Whether each row starts with a row number that has no name, as R and pandas print them.
  bool unnamed_index = false;
};

/// `lines` are the first that are not filler. A line counts as a title only if it comes before the header
/// or looks nothing like the rows, so that a damaged first row is reported rather than skipped.
[[nodiscard]] Layout detect_layout(std::span<const Line> lines, const KnownName& known);

}  // namespace besselcert::io
