// All that differs between scalar types. Algorithms are written once, against this header.
//
// Sensitive steps run in the guard type and are rounded once: double for float, a pair of doubles
// for double, and a BigFloat with extra bits for the rest. They are told how many `bits` of their result
// matter, so series stop early, and what is left of the guard type's precision absorbs cancellation.
#pragma once

#include <besselcert/detail/double_double.hpp>
#include <besselcert/scalar.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <optional>
#include <type_traits>

namespace besselcert::detail {

template <typename G>
concept Real = std::same_as<G, double> || std::same_as<G, DoubleDouble> || std::same_as<G, BigFloat>;

template <Scalar T>
using Guard = std::conditional_t<std::same_as<T, float>, double,
                                 std::conditional_t<std::same_as<T, double>, DoubleDouble, BigFloat>>;

/// A cheaper type for the small terms at the end of a series.
template <Real G>
using Narrow = std::conditional_t<std::same_as<G, DoubleDouble>, double, G>;

/// Sets the working precision if T has one.
template <typename T>
class PrecisionScope {
 public:
  explicit PrecisionScope(int /*bits*/) {}
};
template <>
class PrecisionScope<BigFloat> : WorkingPrecision {
 public:
  using WorkingPrecision::WorkingPrecision;
};
template <typename T>
requires requires { typename ScalarTraits<T>::Scope; }
class PrecisionScope<T> {
 public:
  explicit PrecisionScope(int bits) : scope_(bits) {}

 private:
  typename ScalarTraits<T>::Scope scope_;
};

/// Within this scope Guard<T> has its guard bits, and round() goes back to the precision outside.
template <Scalar T>
class GuardScope {
 public:
  static constexpr int guard_bits = 64;
  static constexpr int accuracy_margin = 10;

  explicit GuardScope(int extra_bits = 0) : scope_(outer_bits_ + guard_bits + extra_bits) {}

  /// The accuracy to ask of guarded steps: their errors then add up to a few hundredths of an ulp.
  [[nodiscard]] int bits() const { return outer_bits_ + accuracy_margin; }

  [[nodiscard]] T round(const Guard<T>& x) const {
    if constexpr (std::same_as<T, BigFloat>) {
      const WorkingPrecision outer(outer_bits_);
      return rounded(x);
    } else if constexpr (AdaptedScalar<T>) {
      return round_to<T>(x);
    } else {
      return static_cast<T>(x);
    }
  }

 private:
  int outer_bits_ = precision_bits<T>();
  PrecisionScope<Guard<T>> scope_;
};

/// Rounds to the precision that `target` already has.
template <typename T, Real G>
BESSELCERT_INLINE void round_into(T& target, const G& x) {
  if constexpr (AdaptedScalar<T>) {
    target = round_to<T>(x);
  } else {
    target = static_cast<T>(x);
  }
}
inline void round_into(BigFloat& target, const BigFloat& x) { mpfr_set(target.get(), x.get(), MPFR_RNDN); }

/// The bits that a step may lose to cancellation and still deliver `bits`.
template <Real G>
int spare_bits(int bits) {
  constexpr int accumulated_rounding = 6;
  return precision_bits<G>() - bits - accumulated_rounding;
}

/// The same for a step that raises the precision by what it will lose, with a PrecisionScope.
template <Real G>
int affordable_bits(int bits) {
  return spare_bits<G>(bits) + (std::same_as<G, BigFloat> ? bits : 0);
}

/// Terms this many bits below a sum, or smaller, may be computed in the narrow type.
template <Real G>
int narrow_threshold(int bits) {
  return std::same_as<G, Narrow<G>> ? bits : bits - precision_bits<Narrow<G>>();
}

template <typename T>
std::size_t bytes_per_value() {
  if constexpr (std::same_as<T, BigFloat>) return BigFloat::bytes();
  if constexpr (std::is_trivially_destructible_v<T>) return sizeof(T);
  constexpr std::size_t allocator_overhead = 32;
  return sizeof(T) + static_cast<std::size_t>(precision_bits<T>()) / 8 + allocator_overhead;
}

/// static_cast, but without a copy where the type is already right.
template <typename To, typename From>
BESSELCERT_INLINE decltype(auto) as(const From& x) {
  if constexpr (std::same_as<To, From>) {
    return (x);
  } else {
    return static_cast<To>(x);
  }
}

/// x as an exact operand for its guard type, in the form that is fastest.
template <Scalar T>
BESSELCERT_INLINE decltype(auto) widen(const T& x) {
  return as<Narrow<Guard<T>>>(x);
}

template <typename T>
double to_double(const T& x) {
  if constexpr (std::constructible_from<double, T>) {
    return static_cast<double>(x);
  } else {
    return static_cast<double>(BigFloat(x));
  }
}

/// For a type with no isfinite of its own.
template <AdaptedScalar T>
bool isfinite(const T& x) {
  return T(x * T(0)) == T(0);
}

using besselcert::abs, besselcert::floor, besselcert::sqrt, besselcert::isfinite;
using besselcert::atan, besselcert::exp, besselcert::expm1, besselcert::log;
using std::abs, std::floor, std::sqrt, std::isfinite, std::atan, std::exp, std::expm1, std::log;

/// sum += a·b. float and double round once, as the vector kernels do.
template <Scalar T>
BESSELCERT_INLINE void add_product(T& sum, const T& a, const T& b) {
  if constexpr (std::same_as<Guard<T>, BigFloat>) {
    sum += a * b;
  } else {
    sum = std::fma(a, b, sum);
  }
}

/// sum = sum·x + c. After the last step, call finish_horner().
template <Real G>
BESSELCERT_INLINE void horner_step(G& sum, const G& x, const G& c) {
  if constexpr (std::same_as<G, DoubleDouble>) {
    sum = chained_product_sum(sum, x, c);
  } else if constexpr (std::same_as<G, double>) {
    sum = std::fma(sum, x, c);
  } else {
    sum *= x;
    sum += c;
  }
}
/// sum += a·b, to be ended likewise.
template <Real G>
BESSELCERT_INLINE void accumulate_product(G& sum, const G& a, const Narrow<G>& b) {
  if constexpr (std::same_as<G, DoubleDouble>) {
    const DoubleDouble product = exact_product(a.hi, b);
    const DoubleDouble total = exact_sum(sum.hi, product.hi);
    sum = {total.hi, sum.lo + (total.lo + std::fma(a.lo, b, product.lo))};
  } else {
    sum += a * b;
  }
}
template <Real G>
BESSELCERT_INLINE void finish_horner(G& sum) {
  if constexpr (std::same_as<G, DoubleDouble>) sum = exact_sum(sum.hi, sum.lo);
}

/// What binary_exponent() gives for zero: below every true exponent, yet safe to add to.
inline constexpr long exponent_of_zero = std::numeric_limits<long>::min() / 2;

/// floor(log2 |x|).
BESSELCERT_INLINE long binary_exponent(double x) {
  const auto biased = static_cast<long>((std::bit_cast<std::uint64_t>(x) >> 52U) & 0x7ffU);
  if (biased != 0) return biased - 1023;
  return x == 0 ? exponent_of_zero : std::ilogb(x);
}
inline long binary_exponent(DoubleDouble x) { return binary_exponent(x.hi); }
inline long binary_exponent(const BigFloat& x) {
  return mpfr_regular_p(x.get()) ? mpfr_get_exp(x.get()) - 1 : exponent_of_zero;
}

/// x·2^twos, overflowing and underflowing as the type does.
BESSELCERT_INLINE double times_two_to(double x, long twos) {
  if (std::abs(twos) < 1023) return x * std::bit_cast<double>(static_cast<std::uint64_t>(twos + 1023) << 52U);
  return std::scalbln(x, twos);
}
BESSELCERT_INLINE DoubleDouble times_two_to(DoubleDouble x, long twos) {
  return {times_two_to(x.hi, twos), times_two_to(x.lo, twos)};
}
inline BigFloat times_two_to(const BigFloat& x, long twos) { return ldexp(x, twos); }

/// A constant that MPFR computes at any precision, and that `pair` holds for the fixed ones.
template <Real G>
BESSELCERT_INLINE G constant(int (*compute)(mpfr_ptr, mpfr_rnd_t), DoubleDouble pair) {
  if constexpr (std::same_as<G, BigFloat>) {
    return BigFloat::from(compute);
  } else {
    return static_cast<G>(pair);
  }
}

template <Real G>
G pi() {
  return constant<G>(mpfr_const_pi, {std::numbers::pi, 0x1.1a62633145c07p-53});
}
template <Real G>
G ln2() {
  return constant<G>(mpfr_const_log2, {std::numbers::ln2, 0x1.abc9e3b39803fp-56});
}
template <Real G>
G euler_gamma() {
  return constant<G>(mpfr_const_euler, {std::numbers::egamma, -0x1.6cb90701fbfabp-58});
}

template <Real G>
struct SineCosine {
  G sine;
  G cosine;
};

/// Both to an absolute error of one unit of the type, however large x is.
[[nodiscard]] SineCosine<DoubleDouble> sine_cosine(DoubleDouble x);
[[nodiscard]] SineCosine<BigFloat> sine_cosine(const BigFloat& x);
[[nodiscard]] inline SineCosine<double> sine_cosine(double x) {
  const auto both = sine_cosine(DoubleDouble(x));
  return {both.sine.hi, both.cosine.hi};
}

/// x less a multiple of 2π, small enough that adding a phase to it loses nothing.
[[nodiscard]] DoubleDouble reduce_angle(DoubleDouble x);
[[nodiscard]] BigFloat reduce_angle(const BigFloat& x);
[[nodiscard]] inline double reduce_angle(double x) { return reduce_angle(DoubleDouble(x)).hi; }

}  // namespace besselcert::detail
