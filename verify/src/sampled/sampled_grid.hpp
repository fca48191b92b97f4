// Recognising a grid from its radii, and choosing how to interpolate on it.
#pragma once

#include <besselcert/radial_grid.hpp>
#include <besselcert/verify/sampled_solve.hpp>

#include <cmath>

namespace besselcert::verify::detail {

/// The samples, cut into pieces at each repeated r.
template <Scalar T>
struct SampledGrid {
  GridKind kind = GridKind::other;
  /// For DHT nodes too, for the panel solver's sake.
  std::vector<RadialGrid<T>> pieces{};
  /// The row of each node of the pieces, and f there. A row that repeats the first or last r has no node.
  std::vector<std::size_t> rows{};
  std::vector<T> f{};
  /// A slightly worse interpolant. Where f is smooth, the two differ by about its error.
  std::vector<RadialGrid<T>> rougher_pieces{};
  std::vector<T> rougher_f{};
  /// That difference, relative to max|f|.
  double interpolation_error = 0;
  Extent extent{};
};

template <Scalar T>
[[nodiscard]] SampledGrid<T> recognise_grid(std::span<const T> r, std::span<const T> f,
                                            const SampledOptions& options);

/// A parameter in T: `exact` if there is one, and otherwise `nearest`.
template <Scalar T>
[[nodiscard]] T parameter(double nearest, const std::optional<reference::Input>& exact) {
  return exact ? static_cast<T>(exact->value()) : T(nearest);
}

template <Scalar T>
[[nodiscard]] Walls<T> walls_in(const Walls<reference::Input>& walls) {
  return walls.transformed([](const reference::Input& x) { return static_cast<T>(x.value()); });
}

template <Scalar T>
[[nodiscard]] T largest(std::span<const T> values) {
  using std::abs;
  T size = 0;
  for (const T& value : values) size = std::max<T>(size, abs(value));
  return size;
}

/// max|a − b| / max|scale|, or 0 if they are equal. An empty b is zero.
template <Scalar T>
[[nodiscard]] double relative_distance(std::span<const T> a, std::span<const T> b, std::span<const T> scale) {
  using std::abs, std::isfinite;
  T distance = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const T difference = abs(b.empty() ? a[i] : a[i] - b[i]);
    if (!isfinite(difference)) return std::numeric_limits<double>::infinity();
    distance = std::max(distance, difference);
  }
  return distance == 0 ? 0 : static_cast<double>(distance / largest(scale));
}

}  // namespace besselcert::verify::detail
