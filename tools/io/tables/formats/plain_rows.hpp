// The quick way through a long table. Nearly all its rows are plain: bare words, and doubles as C writes
// them. Those are read in place, with no allocation. Any other row, and any that would draw a remark or an
// error, is left for the general reader, so the two give the same result.
#pragma once

#include <besselcert/verify/finding.hpp>

#include <functional>
#include <string_view>
#include <vector>

namespace besselcert::io {

struct PlainCell {
  std::string_view text{};
  /// Set if the cell is a double: exactly, or to all the digits that it has.
  std::optional<double> number{};
  std::optional<verify::Printing> printing{};

  /// The nearest number of the type, unless reading it so calls for MPFR or for a remark.
  [[nodiscard]] std::optional<double> number_in(verify::FloatType type) const;
};

struct PlainRow {
  std::size_t line = 0;
  std::vector<PlainCell> cells{};
};

/// Returns whether it took the row.
using PlainRowTaker = std::function<bool(const PlainRow&)>;

/// Splits a line as split_cells() would. False if it is not plain.
[[nodiscard]] bool split_plain_line(std::string_view line, char delimiter, std::vector<PlainCell>& cells);

}  // namespace besselcert::io
