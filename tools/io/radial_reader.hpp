// Tables of r, f and perhaps u.
#pragma once

#include <vector>

#include "io/number.hpp"

namespace besselcert::io {

struct RadialTable {
  std::string name;
  std::vector<std::size_t> lines{};
  std::vector<Number> r{};  ///< finite, at least 0, and ascending
  std::vector<Number> f{};  ///< finite
  std::vector<Number> u{};
};

enum class RadialColumns { source, source_and_solution };

[[nodiscard]] RadialTable read_radial_table(const std::string& path, RadialColumns columns);

[[nodiscard]] std::vector<double> nearest_doubles(const std::vector<Number>& numbers);

/// The most digits that any of the numbers was printed with, or 17 for those that came in binary.
[[nodiscard]] int most_digits(const std::vector<Number>& numbers);

}  // namespace besselcert::io
