// The types that the library computes in. Every template is compiled for all three.
#pragma once

#include <besselcert/big_float.hpp>

#include <concepts>
#include <limits>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(__ASSOCIATIVE_MATH__)
#error "besselcert needs IEEE arithmetic: -ffast-math breaks its pairs of doubles and flushes subnormals"
#endif

namespace besselcert {

template <typename T>
concept Scalar = std::same_as<T, float> || std::same_as<T, double> || std::same_as<T, BigFloat>;

/// Bits in the significand; for BigFloat, the working precision of this thread.
template <typename T>
[[nodiscard]] int precision_bits() {
  return std::numeric_limits<T>::digits;
}
template <>
[[nodiscard]] inline int precision_bits<BigFloat>() {
  return WorkingPrecision::bits();
}

}  // namespace besselcert
