// Vectors between a built-in type and BigFloat.
#pragma once

#include <besselcert/scalar.hpp>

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

template <typename T>
std::vector<T> narrowed(std::span<const BigFloat> values) {
  std::vector<T> result;
  result.reserve(values.size());
  for (const BigFloat& value : values) result.push_back(static_cast<T>(value));
  return result;
}

}  // namespace besselcert::verify::detail
