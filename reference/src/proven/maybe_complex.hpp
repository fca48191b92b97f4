// A number that has an imaginary part only if one went into it. One proof then serves real and complex
// problems, and a real one does only real arithmetic.
#pragma once

#include <optional>
#include <utility>

#include "formula/series.hpp"

namespace besselcert::reference::detail {

/// T is Ball or BigFloat.
template <typename T>
struct MaybeComplex {
  T real;
  std::optional<T> imag{};

  MaybeComplex() = default;
  MaybeComplex(double x) : real(x) {}
  MaybeComplex(T x) : real(std::move(x)) {}
  MaybeComplex(T x, std::optional<T> y) : real(std::move(x)), imag(std::move(y)) {}

  /// convert(part) for each part.
  template <typename Convert, typename U = std::invoke_result_t<Convert, const T&>>
  [[nodiscard]] MaybeComplex<U> transformed(Convert convert) const {
    if (!imag) return convert(real);
    return {convert(real), convert(*imag)};
  }

  MaybeComplex& operator+=(const MaybeComplex& b) {
    real += b.real;
    if (b.imag) imag = imag ? *imag + *b.imag : *b.imag;
    return *this;
  }

  friend MaybeComplex operator-(const MaybeComplex& a) {
    return a.transformed([](const T& x) { return -x; });
  }
  friend MaybeComplex operator+(const MaybeComplex& a, const MaybeComplex& b) {
    if (a.imag && b.imag) return {a.real + b.real, *a.imag + *b.imag};
    return {a.real + b.real, a.imag ? a.imag : b.imag};
  }
  friend MaybeComplex operator-(const MaybeComplex& a, const MaybeComplex& b) {
    if (!b.imag) return {a.real - b.real, a.imag};
    return {a.real - b.real, a.imag ? *a.imag - *b.imag : -*b.imag};
  }
  friend MaybeComplex operator*(const MaybeComplex& a, const MaybeComplex& b) {
    if (!b.imag) return a.transformed([&](const T& x) { return x * b.real; });
    if (!a.imag) return {a.real * b.real, a.real * *b.imag};
    return {a.real * b.real - *a.imag * *b.imag, a.real * *b.imag + *a.imag * b.real};
  }
  friend MaybeComplex operator/(const MaybeComplex& a, const MaybeComplex& b) {
    if (!b.imag) return a.transformed([&](const T& x) { return x / b.real; });
    const T square = b.real * b.real + *b.imag * *b.imag;
    return a * MaybeComplex(b.real / square, -*b.imag / square);
  }
};

using BallParts = MaybeComplex<Ball>;
using FloatParts = MaybeComplex<BigFloat>;

[[nodiscard]] inline BallParts parts_of(const Input& real, const Input& imag) {
  if (imag.sign() == 0) return Ball(real);
  return {Ball(real), Ball(imag)};
}

[[nodiscard]] inline Ball modulus(const BallParts& z) {
  return z.imag ? Ball::from(arb_hypot, z.real.get(), z.imag->get()) : abs(z.real);
}
[[nodiscard]] inline bool is_finite(const BallParts& z) {
  return z.real.is_finite() && (!z.imag || z.imag->is_finite());
}
[[nodiscard]] inline bool is_zero(const BallParts& z) {
  return z.real.is_zero() && (!z.imag || z.imag->is_zero());
}
[[nodiscard]] inline bool may_be_zero(const BallParts& z) {
  return arb_contains_zero(z.real.get()) != 0 && (!z.imag || arb_contains_zero(z.imag->get()) != 0);
}

/// Bounds the distance from the midpoint.
[[nodiscard]] inline Ball spread_of(const BallParts& z) {
  return z.imag ? upper_end(radius_of(z.real) + radius_of(*z.imag)) : radius_of(z.real);
}

/// Holds z plus any number up to this size: a complex one if z is complex, or if `by_complex` says so.
[[nodiscard]] inline BallParts widened(const BallParts& z, const Ball& size, bool by_complex = false) {
  if (!z.imag && !by_complex) return z.real.widened(size);
  return {z.real.widened(size), z.imag.value_or(Ball()).widened(size)};
}

[[nodiscard]] inline BallParts hull_of(const BallParts& a, const BallParts& b) {
  if (!a.imag && !b.imag) return hull(a.real, b.real);
  return {hull(a.real, b.real), hull(a.imag.value_or(Ball()), b.imag.value_or(Ball()))};
}

[[nodiscard]] inline FloatParts midpoint_of(const BallParts& z) {
  return z.transformed([](const Ball& x) { return x.midpoint(); });
}
[[nodiscard]] inline BallParts in_balls(const FloatParts& z) {
  return z.transformed([](const BigFloat& x) { return Ball(x); });
}

}  // namespace besselcert::reference::detail
