// A number whose size is carried apart from its digits, so that no step overflows before the last.
#pragma once

#include <besselcert/detail/guard.hpp>

namespace besselcert::detail {

/// mantissa · 2^twos · e^power.
template <Real G>
struct Scaled {
  G mantissa = 1;
  long twos = 0;
  G power = 0;

  /// x with its mantissa in [1, 2).
  [[nodiscard]] BESSELCERT_INLINE static Scaled of(const G& x) { return Scaled{x}.normalised(); }

  [[nodiscard]] BESSELCERT_INLINE Scaled normalised() const {
    const long shift = binary_exponent(mantissa);
    if (shift == exponent_of_zero) return *this;
    return {times_two_to(mantissa, -shift), twos + shift, power};
  }

  [[nodiscard]] BESSELCERT_INLINE Scaled times_exp(const G& x) const { return {mantissa, twos, power + x}; }

  /// The same number with a power of zero.
  [[nodiscard]] BESSELCERT_INLINE Scaled folded() const {
    if (binary_exponent(power) == exponent_of_zero) return *this;
    constexpr double beyond_any_range = 0x1.2p62;
    const double shift =
        std::clamp(std::rint(to_double(power) / std::numbers::ln2), -beyond_any_range, beyond_any_range);
    const G rest = power - ln2<G>() * shift;
    // Only a shift far outside the type's range leaves a rest this large.
    const G factor = std::abs(to_double(rest)) < (std::same_as<G, BigFloat> ? 0x1p12 : 2) ? exp(rest) : G(1);
    return {mantissa * factor, twos + static_cast<long>(shift)};
  }

  /// Overflows to an infinity, and underflows gradually to zero.
  [[nodiscard]] BESSELCERT_INLINE G value() const {
    const Scaled binary = folded();
    return times_two_to(binary.mantissa, binary.twos);
  }

  [[nodiscard]] BESSELCERT_INLINE G logarithm() const {
    return log(mantissa) + ln2<G>() * static_cast<double>(twos) + power;
  }

  BESSELCERT_INLINE friend Scaled operator*(const Scaled& a, const Scaled& b) {
    return {a.mantissa * b.mantissa, a.twos + b.twos, a.power + b.power};
  }
  BESSELCERT_INLINE friend Scaled operator/(const Scaled& a, const Scaled& b) {
    return {a.mantissa / b.mantissa, a.twos - b.twos, a.power - b.power};
  }
};

/// e^x takes one guard bit for each bit of x, up to the size at which it overflows any type.
template <Scalar T>
int bits_lost_in_exp(const T& x, const T& y) {
  constexpr long covered = 30;
  const long size = binary_exponent(std::max(std::abs(to_double(x)), std::abs(to_double(y))));
  return static_cast<int>(std::clamp(size, covered, 64L) - covered);
}

/// x^n, for a normalised x with no power of e, and 0 ≤ n < 1000.
template <Real G>
BESSELCERT_INLINE Scaled<G> integer_power(const Scaled<G>& x, long n) {
  Scaled<G> result{1, x.twos * n};
  G square = x.mantissa;
  for (; n > 0; n /= 2) {
    if (n % 2 == 1) result.mantissa *= square;
    if (n > 1) square *= square;
  }
  return result;
}

/// The same for any n ≥ 0, in steps whose mantissas no type overflows on.
template <Real G>
BESSELCERT_INLINE Scaled<G> large_power(Scaled<G> x, long n) {
  constexpr long radix = 512;
  Scaled<G> result = integer_power(x, n % radix).normalised();
  while ((n /= radix) > 0) {
    x = integer_power(x, radix).normalised();
    result = (result * integer_power(x, n % radix)).normalised();
  }
  return result;
}

/// x/2, which as a plain number would lose the last bit of a subnormal.
template <Real G>
BESSELCERT_INLINE Scaled<G> half_of(const G& x) {
  Scaled<G> half = Scaled<G>::of(x);
  --half.twos;
  return half;
}

}  // namespace besselcert::detail
