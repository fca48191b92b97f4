// Arb's truncated power series with complex coefficients, as a value type.
#pragma once

#include <vector>

#include "balls/complex_ball.hpp"

// After ball.hpp, for the reason given there.
#include <acb_poly.h>

namespace besselcert::reference::detail {

class ComplexSeries {
 public:
  ComplexSeries() { acb_poly_init(&value_); }
  explicit ComplexSeries(const std::vector<ComplexBall>& coefficients) : ComplexSeries() {
    for (long k = 0; const ComplexBall& coefficient : coefficients) set(k++, coefficient);
  }
  ComplexSeries(const ComplexSeries& other) : ComplexSeries() { acb_poly_set(&value_, &other.value_); }
  ComplexSeries(ComplexSeries&& other) noexcept : ComplexSeries() { acb_poly_swap(&value_, &other.value_); }
  ComplexSeries& operator=(ComplexSeries other) noexcept {
    acb_poly_swap(&value_, &other.value_);
    return *this;
  }
  ~ComplexSeries() { acb_poly_clear(&value_); }

  /// constant + slope·t.
  [[nodiscard]] static ComplexSeries line(const ComplexBall& constant, const ComplexBall& slope = 1) {
    return ComplexSeries(std::vector{constant, slope});
  }

  [[nodiscard]] acb_poly_struct* get() { return &value_; }
  [[nodiscard]] const acb_poly_struct* get() const { return &value_; }

  [[nodiscard]] ComplexBall operator[](long k) const {
    ComplexBall coefficient;
    acb_poly_get_coeff_acb(coefficient.get(), &value_, k);
    return coefficient;
  }
  void set(long k, const ComplexBall& coefficient) { acb_poly_set_coeff_acb(&value_, k, coefficient.get()); }

  /// As Series::from().
  template <typename Function, typename... Arguments>
  [[nodiscard]] static ComplexSeries from(Function function, Arguments... arguments) {
    ComplexSeries result;
    function(result.get(), arguments..., WorkingPrecision::bits());
    return result;
  }

 private:
  acb_poly_struct value_{};
};

}  // namespace besselcert::reference::detail
