// What the two radial solvers share. Both solve
//
//   u'' + u'/r − (ν²/r² + κ²) u = f,   f = 0 beyond R,   u regular at 0 and decaying beyond R,
//
// except that for ν = κ = 0 the solution beyond R is a multiple of ln r. <besselcert/walls.hpp> has other
// conditions for either end.
#pragma once

#include <besselcert/scalar.hpp>
#include <besselcert/walls.hpp>

#include <concepts>
#include <span>
#include <vector>

namespace besselcert {

namespace detail {
template <Scalar T>
struct Observer;
}

template <Scalar T>
struct OutputOptions {
  /// Where u is wanted: any r ≥ 0, in any order. If empty, the nodes of f.
  std::vector<T> radii{};
  /// Whether solve_with_derivative() will be called.
  bool derivative = false;
};

template <Scalar T>
struct RadialSolution {
  std::vector<T> u;
  /// du/dr. On the axis it is unbounded for 0 < ν < 1, and is then given as NaN.
  std::vector<T> derivative;
};

template <typename F, typename T>
concept Source = std::invocable<F&, const T&> && std::convertible_to<std::invoke_result_t<F&, const T&>, T>;

template <Scalar T, Source<T> F>
[[nodiscard]] std::vector<T> sample(F f, std::span<const T> nodes) {
  std::vector<T> values;
  values.reserve(nodes.size());
  for (const T& r : nodes) values.push_back(static_cast<T>(f(r)));
  return values;
}

}  // namespace besselcert
