// An upper bound on a size, as Arb's mag_t. It may be infinite, every operation rounds up, and each takes
// nanoseconds.
#pragma once

#include "balls/ball.hpp"

namespace besselcert::reference::detail {

class Magnitude {
 public:
  Magnitude() { mag_init(&value_); }
  explicit Magnitude(const Ball& x) : Magnitude() {
    x.is_finite() ? arb_get_mag(&value_, x.get()) : mag_inf(&value_);
  }
  Magnitude(const Magnitude& other) : Magnitude() { mag_set(&value_, &other.value_); }
  Magnitude(Magnitude&& other) noexcept : Magnitude() { mag_swap(&value_, &other.value_); }
  Magnitude& operator=(Magnitude other) noexcept {
    mag_swap(&value_, &other.value_);
    return *this;
  }
  ~Magnitude() { mag_clear(&value_); }

  [[nodiscard]] static Magnitude unknown() { return Magnitude(unbounded()); }

  [[nodiscard]] bool is_zero() const { return mag_is_zero(&value_) != 0; }
  [[nodiscard]] bool is_finite() const { return mag_is_finite(&value_) != 0; }
  [[nodiscard]] double rough_log2() const { return mag_get_d_log2_approx(&value_); }

  /// The ball around 0 with this radius.
  [[nodiscard]] Ball as_error() const {
    Ball ball;
    mag_set(arb_radref(ball.get()), &value_);
    return ball;
  }

  Magnitude& operator+=(const Magnitude& other) {
    mag_add(&value_, &value_, &other.value_);
    return *this;
  }
  friend Magnitude operator+(Magnitude a, const Magnitude& b) { return a += b; }
  /// Infinite if either is, even if the other is 0.
  friend Magnitude operator*(Magnitude a, const Magnitude& b) {
    a.is_finite() && b.is_finite() ? mag_mul(&a.value_, &a.value_, &b.value_) : mag_inf(&a.value_);
    return a;
  }
  /// No bound, since the divisor is only an upper one. It serves to steer the work.
  friend Magnitude rough_ratio(Magnitude a, const Magnitude& b) {
    mag_div(&a.value_, &a.value_, &b.value_);
    return a;
  }
  friend Magnitude ldexp(Magnitude x, long twos) {
    mag_mul_2exp_si(&x.value_, &x.value_, twos);
    return x;
  }
  friend bool operator<(const Magnitude& a, const Magnitude& b) { return mag_cmp(&a.value_, &b.value_) < 0; }
  friend bool operator<=(const Magnitude& a, const Magnitude& b) { return !(b < a); }

 private:
  mag_struct value_{};
};

}  // namespace besselcert::reference::detail
