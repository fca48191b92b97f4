// Working out from its first lines how a text table is laid out.
#pragma once

#include <span>

#include "io/tables/formats/row_source.hpp"

namespace besselcert::io {

struct Line {
  std::size_t number = 0;
  std::string text;
};

struct Layout {
  char delimiter = ',';
  Heading heading{};
  Cells header{};             ///< as it was written
  std::size_t first_row = 0;  ///< an index into the lines
  /// Whether each row starts with a label that is no column, as R and pandas print them.
  bool row_labels = false;
  std::size_t stray_row = 0;  ///< the number of a line above the header that starts like a row
};

/// `lines` are the first that are not filler. One that starts like a row is a row, however it goes on, so
/// that a failed or damaged first row is reported rather than skipped as a title.
[[nodiscard]] Layout detect_layout(std::span<const Line> lines, const KnownName& known);

/// Whether a comment, without its # or %, could be a row of `width` cells. A width of 0 stands for any.
[[nodiscard]] bool resembles_row(std::string_view comment, std::size_t width);

/// Whether a comment among the rows names their columns, and otherwise than the header does.
[[nodiscard]] bool is_other_header(std::string_view comment, const Layout& layout, const KnownName& known);

}  // namespace besselcert::io
