// Recognising a grid from its radii, and choosing how to interpolate on it.
#pragma once

#include <besselcert/radial_grid.hpp>
#include <besselcert/verify/sampled_solve.hpp>

#include <cmath>

namespace besselcert::verify::detail {

template <Scalar T>
struct SampledGrid {
  GridKind kind;
  /// For DHT nodes too, for the panel solver's sake.
  RadialGrid<T> grid;
  /// A slightly worse interpolant: on `rougher_grid`, through `rougher_f`. The two differ by about its error.
  RadialGrid<T> rougher_grid;
  std::vector<T> rougher_f;
  /// That difference, relative to max|f|.
  double interpolation_error;
};

template <Scalar T>
[[nodiscard]] SampledGrid<T> recognise_grid(std::span<const T> r, std::span<const T> f,
                                            const SampledOptions& options);

/// max|a − b| / max|scale|, or 0 if they are equal. An empty b is zero.
template <Scalar T>
[[nodiscard]] double relative_distance(std::span<const T> a, std::span<const T> b, std::span<const T> scale) {
  using std::abs, std::isfinite;
  T distance = 0;
  T size = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const T difference = abs(b.empty() ? a[i] : a[i] - b[i]);
    if (!isfinite(difference)) return std::numeric_limits<double>::infinity();
    distance = std::max(distance, difference);
  }
  for (const T& value : scale) size = std::max<T>(size, abs(value));
  return distance == 0 ? 0 : static_cast<double>(distance / size);
}

}  // namespace besselcert::verify::detail
