// Tables of r, and perhaps f and u.
#pragma once

#include <vector>

#include "io/tables/table_reader.hpp"

namespace besselcert::io {

/// The rows are in ascending order of r, whatever their order in the file.
struct RadialTable {
  std::string name;
  std::vector<std::size_t> lines{};
  std::vector<Number> r{};  ///< finite, and at least 0
  std::vector<Number> f{};  ///< finite
  std::vector<Number> u{};
  std::vector<Number> derivative{};
  std::vector<std::size_t> file_order{};  ///< where each row of the file went
  /// Imaginary parts. Each is empty unless one of its numbers differs from 0.
  std::vector<Number> f_imag{};
  std::vector<Number> u_imag{};
  std::vector<Number> derivative_imag{};
};

enum class RadialColumns {
  // r ascends or descends, and may be given twice at a jump in f.
  mesh,                 ///< r
  source,               ///< r, f
  source_and_solution,  ///< r, f, u
  // r is in any order.
  points,    ///< r
  solution,  ///< r, u and perhaps du_dr
};

[[nodiscard]] RadialTable read_radial_table(InputFile file, RadialColumns columns,
                                            const ColumnChoices& choices = {});

[[nodiscard]] std::vector<double> nearest_doubles(const std::vector<Number>& numbers);

/// The most digits that any of the numbers was printed with, or 17 for those that came in binary.
[[nodiscard]] int most_digits(const std::vector<Number>& numbers);
/// The same for a complex column. The zeros of a part that was left out do not count.
[[nodiscard]] int most_digits(const std::vector<Number>& real, const std::vector<Number>& imag);

}  // namespace besselcert::io
