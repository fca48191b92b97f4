// The types that the library computes in.
//
// float, double and BigFloat are compiled into the library. Any other type with ScalarTraits instantiates
// the same templates in the program that uses it. long double has them, and so has every binary
// floating-point type of Boost.Multiprecision. Define BESSELCERT_PRECOMPILED_ONLY to leave the
// templates' definitions out.
#pragma once

#include <besselcert/big_float.hpp>
#include <besselcert/scalar_traits.hpp>

#include <concepts>
#include <limits>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(__ASSOCIATIVE_MATH__)
#error "besselcert needs IEEE arithmetic: -ffast-math breaks its pairs of doubles and flushes subnormals"
#endif

/// Applies INSTANTIATE(LEAD, T) to each precompiled type. LEAD is `extern`, or nothing.
#define BESSELCERT_FOR_PRECOMPILED(INSTANTIATE, LEAD) \
  INSTANTIATE(LEAD, float) INSTANTIATE(LEAD, double) INSTANTIATE(LEAD, BigFloat)

namespace besselcert {

template <typename T>
concept PrecompiledScalar = std::same_as<T, float> || std::same_as<T, double> || std::same_as<T, BigFloat>;

/// A type that joins through ScalarTraits. Its operators may return expression templates.
template <typename T>
concept AdaptedScalar = requires(const T& a, T& b, const BigFloat& big) {
  { ScalarTraits<T>::bits() } -> std::same_as<int>;
  { ScalarTraits<T>::to_big_float(a) } -> std::same_as<BigFloat>;
  { ScalarTraits<T>::from_big_float(big) } -> std::same_as<T>;
  b = -a + a * b - a / b;
  b += a;
  b *= a;
}
&&std::regular<T>&& std::totally_ordered<T>&& std::convertible_to<int, T>&&
    std::constructible_from<T, double>;

template <typename T>
concept Scalar = PrecompiledScalar<T> || AdaptedScalar<T>;

namespace detail {

template <typename X>
struct Evaluated {
  using type = X;
};
template <typename X>
requires(!Scalar<X> && Scalar<typename X::result_type>) struct Evaluated<X> {
  using type = typename X::result_type;
};

}  // namespace detail

/// The type of a scalar, or the one that an expression template such as Boost's `2 * x` evaluates to.
template <typename X>
using ScalarOf = typename detail::Evaluated<X>::type;

template <typename X>
concept ScalarExpression = Scalar<ScalarOf<X>>;

/// Bits in the significand; where they are chosen at run time, those of a value made now.
template <typename T>
[[nodiscard]] int precision_bits() {
  if constexpr (AdaptedScalar<T>) {
    return ScalarTraits<T>::bits();
  } else {
    return std::numeric_limits<T>::digits;
  }
}
template <>
[[nodiscard]] inline int precision_bits<BigFloat>() {
  return WorkingPrecision::bits();
}

/// The T nearest to x. The way back, BigFloat(t), is exact.
template <Scalar T>
[[nodiscard]] T round_to(const BigFloat& x) {
  if constexpr (AdaptedScalar<T>) {
    return ScalarTraits<T>::from_big_float(x);
  } else if constexpr (std::same_as<T, BigFloat>) {
    return rounded(x);
  } else {
    return static_cast<T>(x);
  }
}

}  // namespace besselcert
