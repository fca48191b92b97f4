// The little complex arithmetic that judging needs. A real number has an imaginary part of 0.
#pragma once

#include <besselcert/verify/finding.hpp>

namespace besselcert::verify::detail {

using reference::ComplexValue;

inline ComplexValue value_of(const CheckRow& row) { return {row.real(), row.value_imag.value_or(0)}; }
inline ComplexValue truth_of(const Finding& finding) { return {finding.truth, finding.truth_imag}; }

inline BigFloat modulus(const BigFloat& real, const BigFloat& imag) {
  return imag == 0 ? abs(real) : hypot(real, imag);
}
inline BigFloat modulus(const ComplexValue& z) { return modulus(z.real, z.imag); }
inline BigFloat distance(const ComplexValue& a, const ComplexValue& b) {
  return modulus(a.real - b.real, a.imag - b.imag);
}

inline ComplexValue rounded_in(FloatType type, const ComplexValue& z) {
  return {nearest_in(type, z.real), nearest_in(type, z.imag)};
}
inline bool are_equal(const ComplexValue& a, const ComplexValue& b) {
  return a.real == b.real && a.imag == b.imag;
}

/// Neither zero, nor infinite, nor NaN.
inline bool is_regular(const ComplexValue& z) {
  return isfinite(z.real) && isfinite(z.imag) && (z.real != 0 || z.imag != 0);
}

/// Half a unit of the last printed digit, of both parts together.
inline BigFloat printed_rounding(const CheckRow& row) {
  const Observed value = observed(row, true);
  return modulus(value.allowance, value.imag_allowance);
}

/// The complex form of ulp_error(), for an exact value.
inline double complex_error(FloatType type, const ComplexValue& value, const ComplexValue& truth) {
  return error_of(type, {value.real, 0, value.imag}, truth, modulus(truth));
}

}  // namespace besselcert::verify::detail
