// Vectors between any scalar type and BigFloat.
#pragma once

#include <besselcert/scalar.hpp>
#include <besselcert/walls.hpp>

#include <span>
#include <vector>

namespace besselcert::verify::detail {

using Values = std::vector<BigFloat>;

/// Exact.
template <typename Range>
Values widened(const Range& values) {
  Values result;
  result.reserve(values.size());
  for (const auto& value : values) result.push_back(static_cast<BigFloat>(value));
  return result;
}

/// A BigFloat keeps its precision.
template <typename T>
T narrowed(const BigFloat& value) {
  if constexpr (AdaptedScalar<T>) {
    return besselcert::round_to<T>(value);
  } else {
    return static_cast<T>(value);
  }
}

template <typename T>
std::vector<T> narrowed(std::span<const BigFloat> values) {
  std::vector<T> result;
  result.reserve(values.size());
  for (const BigFloat& value : values) result.push_back(narrowed<T>(value));
  return result;
}

template <Scalar T>
Walls<T> narrowed(const Walls<BigFloat>& walls) {
  return walls.transformed([](const BigFloat& x) { return besselcert::round_to<T>(x); });
}

}  // namespace besselcert::verify::detail
