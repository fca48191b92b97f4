// How far f can be from the interpolant of its samples, where it is not smooth.
//
// A jump of size J inside one interval changes a divided difference by J times the sum of the weights on one
// side of it. So each difference gives the jump that would explain it. Where f is smooth these jumps shrink
// as the order rises; at a jump in f or in a derivative, or at a thin feature, they stall, and what they
// stall at exceeds the error of the interpolant.
#pragma once

#include <besselcert/radial_grid.hpp>

namespace besselcert::verify::detail {

/// Both are relative to max|f|.
struct Roughness {
  /// How far f may lie from its interpolant, beyond what noise explains: below the first node, in each
  /// interval, and above the last node.
  std::vector<double> interval_errors;
  /// The standard deviation of the noise in each sample.
  std::vector<double> noise;
};

/// `peak` is max|f| over all pieces of the source, and `precision` that of the samples.
template <Scalar T>
[[nodiscard]] Roughness measure_roughness(const RadialGrid<T>& grid, std::span<const T> f, const T& peak,
                                          double precision);

}  // namespace besselcert::verify::detail
