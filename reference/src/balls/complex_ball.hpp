// A complex Arb ball, a rectangle, as a value type. A part that is exactly zero stays so through products.
#pragma once

#include "balls/ball.hpp"

// After ball.hpp, for the reason given there.
#include <acb.h>

namespace besselcert::reference::detail {

class ComplexBall {
 public:
  ComplexBall() { acb_init(&value_); }
  ComplexBall(double real) : ComplexBall(Ball(real)) {}
  ComplexBall(const Ball& real, const Ball& imag = {}) : ComplexBall() {
    acb_set_arb_arb(&value_, real.get(), imag.get());
  }

  ComplexBall(const ComplexBall& other) : ComplexBall() { acb_set(&value_, &other.value_); }
  ComplexBall(ComplexBall&& other) noexcept : ComplexBall() { acb_swap(&value_, &other.value_); }
  ComplexBall& operator=(ComplexBall other) noexcept {
    acb_swap(&value_, &other.value_);
    return *this;
  }
  ~ComplexBall() { acb_clear(&value_); }

  [[nodiscard]] acb_ptr get() { return &value_; }
  [[nodiscard]] acb_srcptr get() const { return &value_; }

  /// The result of an Arb function, such as `ComplexBall::from(acb_exp, z.get())`.
  template <typename Function, typename... Arguments>
  [[nodiscard]] static ComplexBall from(Function function, Arguments... arguments) {
    ComplexBall result;
    function(result.get(), arguments..., WorkingPrecision::bits());
    return result;
  }

  [[nodiscard]] Ball real() const { return part(acb_realref(get())); }
  [[nodiscard]] Ball imag() const { return part(acb_imagref(get())); }
  [[nodiscard]] Ball modulus() const { return Ball::from(acb_abs, get()); }
  [[nodiscard]] bool is_real() const { return acb_is_real(get()) != 0; }
  [[nodiscard]] bool is_imaginary() const { return arb_is_zero(acb_realref(get())) != 0; }

  friend ComplexBall operator-(ComplexBall a) {
    acb_neg(a.get(), a.get());
    return a;
  }
  friend ComplexBall operator+(const ComplexBall& a, const ComplexBall& b) {
    return from(acb_add, a.get(), b.get());
  }
  friend ComplexBall operator-(const ComplexBall& a, const ComplexBall& b) {
    return from(acb_sub, a.get(), b.get());
  }
  friend ComplexBall operator*(const ComplexBall& a, const ComplexBall& b) {
    return from(acb_mul, a.get(), b.get());
  }
  friend ComplexBall operator/(const ComplexBall& a, const ComplexBall& b) {
    return from(acb_div, a.get(), b.get());
  }

 private:
  [[nodiscard]] static Ball part(arb_srcptr source) {
    Ball result;
    arb_set(result.get(), source);
    return result;
  }

  acb_struct value_{};
};

/// z times i or −i, exactly.
inline ComplexBall times_i(ComplexBall z, int sign) {
  (sign > 0 ? acb_mul_onei : acb_div_onei)(z.get(), z.get());
  return z;
}
inline ComplexBall exp(const ComplexBall& z) { return ComplexBall::from(acb_exp, z.get()); }
inline ComplexBall sqrt(const ComplexBall& z) { return ComplexBall::from(acb_sqrt, z.get()); }

/// e^(iπt), with an exact zero where 2t is whole.
inline ComplexBall exp_i_pi(const Ball& t) {
  Ball sine;
  Ball cosine;
  arb_sin_cos_pi(sine.get(), cosine.get(), t.get(), WorkingPrecision::bits());
  return {cosine, sine};
}

/// Without rounding, so that an exact order stays exact.
inline Ball shifted(const Ball& order, double amount) {
  Ball result;
  arb_add(result.get(), order.get(), Ball(amount).get(), ARF_PREC_EXACT);
  return result;
}

/// The sign of the midpoint.
inline int sign_of(const Ball& x) { return arf_sgn(arb_midref(x.get())); }

}  // namespace besselcert::reference::detail
