// An unevaluated sum of two doubles: the guard type of double, good to about 104 bits.
//
// Sums are accurate relative to their larger operand, not to the result. Values must stay finite.
// Products use an explicit fma and the library is built with -ffp-contract=off, so the bits are
// the same with and without FMA hardware.
#pragma once

#include <besselcert/scalar.hpp>

#include <cmath>
#include <compare>

// Without -mfma, std::fma is a library call. A function marked with this is compiled twice, and the
// loader picks the copy with the instruction where the processor has it.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__FMA__) && \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define BESSELCERT_FMA_CLONES [[gnu::target_clones("fma", "default")]]
#else
#define BESSELCERT_FMA_CLONES
#endif
// What such a function calls must be inlined to share its instructions.
#define BESSELCERT_INLINE [[gnu::always_inline]] inline

namespace besselcert::detail {

struct DoubleDouble {
  double hi = 0;
  double lo = 0;

  constexpr DoubleDouble() = default;
  constexpr DoubleDouble(double value) : hi(value) {}
  constexpr DoubleDouble(double high, double low) : hi(high), lo(low) {}
  explicit DoubleDouble(const BigFloat& value)
      : hi(static_cast<double>(value)), lo(static_cast<double>(value - hi)) {}

  explicit constexpr operator double() const { return hi; }
  explicit operator BigFloat() const { return BigFloat(hi) + BigFloat(lo); }

  friend constexpr bool operator==(const DoubleDouble&, const DoubleDouble&) = default;
  friend constexpr std::partial_ordering operator<=>(const DoubleDouble& a, const DoubleDouble& b) {
    return a.hi == b.hi ? a.lo <=> b.lo : a.hi <=> b.hi;
  }
};

/// a + b exactly, given |a| ≥ |b|.
BESSELCERT_INLINE DoubleDouble ordered_sum(double a, double b) {
  const double sum = a + b;
  return {sum, b - (sum - a)};
}

BESSELCERT_INLINE DoubleDouble exact_sum(double a, double b) {
  const double sum = a + b;
  const double b_part = sum - a;
  return {sum, (a - (sum - b_part)) + (b - b_part)};
}

BESSELCERT_INLINE DoubleDouble exact_product(double a, double b) {
  const double product = a * b;
  return {product, std::fma(a, b, -product)};
}

BESSELCERT_INLINE DoubleDouble operator-(DoubleDouble a) { return {-a.hi, -a.lo}; }

BESSELCERT_INLINE DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble sum = exact_sum(a.hi, b.hi);
  return ordered_sum(sum.hi, sum.lo + (a.lo + b.lo));
}
BESSELCERT_INLINE DoubleDouble operator+(DoubleDouble a, double b) {
  const DoubleDouble sum = exact_sum(a.hi, b);
  return ordered_sum(sum.hi, sum.lo + a.lo);
}
BESSELCERT_INLINE DoubleDouble operator+(double a, DoubleDouble b) { return b + a; }
BESSELCERT_INLINE DoubleDouble operator-(DoubleDouble a, DoubleDouble b) { return a + -b; }
BESSELCERT_INLINE DoubleDouble operator-(DoubleDouble a, double b) { return a + -b; }
BESSELCERT_INLINE DoubleDouble operator-(double a, DoubleDouble b) { return -b + a; }

BESSELCERT_INLINE DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble product = exact_product(a.hi, b.hi);
  return ordered_sum(product.hi, product.lo + std::fma(a.hi, b.lo, a.lo * b.hi));
}
BESSELCERT_INLINE DoubleDouble operator*(DoubleDouble a, double b) {
  const DoubleDouble product = exact_product(a.hi, b);
  return ordered_sum(product.hi, std::fma(a.lo, b, product.lo));
}
BESSELCERT_INLINE DoubleDouble operator*(double a, DoubleDouble b) { return b * a; }

BESSELCERT_INLINE DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
  const double quotient = a.hi / b.hi;
  const double remainder = std::fma(-quotient, b.hi, a.hi) + std::fma(-quotient, b.lo, a.lo);
  return ordered_sum(quotient, remainder / b.hi);
}

/// a·b + c, but with `hi` not yet corrected by `lo`. In a chain of these, each step waits for two
/// operations of the one before and not twelve. End the chain with exact_sum(hi, lo).
BESSELCERT_INLINE DoubleDouble chained_product_sum(DoubleDouble a, DoubleDouble b, DoubleDouble c) {
  const DoubleDouble product = exact_product(a.hi, b.hi);
  const DoubleDouble sum = exact_sum(product.hi, c.hi);
  return {sum.hi, std::fma(a.lo, b.hi, sum.lo + (std::fma(a.hi, b.lo, product.lo) + c.lo))};
}

BESSELCERT_INLINE DoubleDouble& operator+=(DoubleDouble& a, DoubleDouble b) { return a = a + b; }
BESSELCERT_INLINE DoubleDouble& operator-=(DoubleDouble& a, DoubleDouble b) { return a = a - b; }
BESSELCERT_INLINE DoubleDouble& operator*=(DoubleDouble& a, DoubleDouble b) { return a = a * b; }
BESSELCERT_INLINE DoubleDouble& operator/=(DoubleDouble& a, DoubleDouble b) { return a = a / b; }

BESSELCERT_INLINE DoubleDouble sqrt(DoubleDouble x) {
  const double root = std::sqrt(x.hi);
  if (root == 0) return 0;
  return ordered_sum(root, (std::fma(-root, root, x.hi) + x.lo) / (2 * root));
}

inline bool isfinite(DoubleDouble x) { return std::isfinite(x.hi); }

inline DoubleDouble abs(DoubleDouble x) { return x.hi < 0 ? -x : x; }

inline DoubleDouble floor(DoubleDouble x) {
  const double whole = std::floor(x.hi);
  return whole == x.hi ? ordered_sum(whole, std::floor(x.lo)) : DoubleDouble(whole);
}

[[nodiscard]] DoubleDouble exp(DoubleDouble x);  ///< For |x| < 700.
[[nodiscard]] DoubleDouble expm1(DoubleDouble x);
[[nodiscard]] DoubleDouble log(DoubleDouble x);
[[nodiscard]] DoubleDouble atan(DoubleDouble x);  ///< For x ≥ 0.

}  // namespace besselcert::detail

template <>
[[nodiscard]] inline int besselcert::precision_bits<besselcert::detail::DoubleDouble>() {
  return 104;
}
