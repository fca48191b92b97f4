// An Arb ball as a value type: a midpoint and a radius that certainly contain the true number.
// Arithmetic is at the thread's working precision.
#pragma once

#include <besselcert/big_float.hpp>
#include <besselcert/reference/point.hpp>

#include <limits>

// FLINT 3 declares its conversions to MPFR only if mpfr.h comes before the first of its headers.
#include <arb.h>

namespace besselcert::reference::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

class Ball {
 public:
  Ball() { arb_init(&value_); }
  Ball(double value) : Ball() { arb_set_d(&value_, value); }
  explicit Ball(const BigFloat& value) : Ball() { arf_set_mpfr(arb_midref(&value_), value.get()); }
  explicit Ball(const Input& input);

  Ball(const Ball& other) : Ball() { arb_set(&value_, &other.value_); }
  Ball(Ball&& other) noexcept : Ball() { arb_swap(&value_, &other.value_); }
  Ball& operator=(Ball other) noexcept {
    arb_swap(&value_, &other.value_);
    return *this;
  }
  ~Ball() { arb_clear(&value_); }

  [[nodiscard]] arb_ptr get() { return &value_; }
  [[nodiscard]] arb_srcptr get() const { return &value_; }

  /// The result of an Arb function, such as `Ball::from(arb_exp, x.get())`.
  template <typename Function, typename... Arguments>
  [[nodiscard]] static Ball from(Function function, Arguments... arguments) {
    Ball result;
    function(result.get(), arguments..., WorkingPrecision::bits());
    return result;
  }

  [[nodiscard]] static Ball pi() { return from(arb_const_pi); }

  [[nodiscard]] bool is_zero() const { return arb_is_zero(get()) != 0; }
  [[nodiscard]] bool is_finite() const { return arb_is_finite(get()) != 0; }
  [[nodiscard]] long accurate_bits() const { return arb_rel_accuracy_bits(get()); }
  [[nodiscard]] double approximately() const { return arf_get_d(arb_midref(get()), ARF_RND_NEAR); }

  /// Rounded to the working precision; the radius is rounded up.
  [[nodiscard]] BigFloat midpoint() const;
  [[nodiscard]] BigFloat radius() const;
  [[nodiscard]] Ball without_radius() const;
  /// The same midpoint, with |error| added to the radius.
  [[nodiscard]] Ball widened(const Ball& error) const;

  Ball& operator+=(const Ball& other) {
    arb_add(get(), get(), other.get(), WorkingPrecision::bits());
    return *this;
  }

  friend Ball operator-(const Ball& a) { return from(arb_neg_round, a.get()); }
  friend Ball operator+(const Ball& a, const Ball& b) { return from(arb_add, a.get(), b.get()); }
  friend Ball operator-(const Ball& a, const Ball& b) { return from(arb_sub, a.get(), b.get()); }
  friend Ball operator*(const Ball& a, const Ball& b) { return from(arb_mul, a.get(), b.get()); }
  friend Ball operator/(const Ball& a, const Ball& b) { return from(arb_div, a.get(), b.get()); }

 private:
  arb_struct value_{};
};

/// True only if it holds for every pair of numbers in the balls.
inline bool certainly_less(const Ball& a, const Ball& b) { return arb_lt(a.get(), b.get()) != 0; }

inline Ball abs(Ball x) {
  arb_abs(x.get(), x.get());
  return x;
}
[[nodiscard]] inline bool is_whole(const Ball& x) { return arb_is_int(x.get()) != 0; }

/// Unlike −x, it does not round.
inline Ball negated(Ball x) {
  arb_neg(x.get(), x.get());
  return x;
}
inline Ball unbounded() {
  Ball ball;
  arb_zero_pm_inf(ball.get());
  return ball;
}
inline Ball ldexp(Ball x, long twos) {
  arb_mul_2exp_si(x.get(), x.get(), twos);
  return x;
}
inline Ball sqrt(const Ball& x) { return Ball::from(arb_sqrt, x.get()); }
inline Ball exp(const Ball& x) { return Ball::from(arb_exp, x.get()); }
inline Ball log(const Ball& x) { return Ball::from(arb_log, x.get()); }
inline Ball sin(const Ball& x) { return Ball::from(arb_sin, x.get()); }
inline Ball cos(const Ball& x) { return Ball::from(arb_cos, x.get()); }
/// For x ≥ 0 and y ≥ 0, with 0⁰ = 1.
inline Ball pow(const Ball& x, const Ball& y) { return Ball::from(arb_pow, x.get(), y.get()); }

}  // namespace besselcert::reference::detail
