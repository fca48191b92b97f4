// The error of a value of any scalar type, in that type's own ULP.
#pragma once

#include <besselcert/verify/measures.hpp>

#include <cmath>
#include <limits>

namespace besselcert::verify {

struct TypedMeasurement {
  BigFloat truth;
  double ulp = 0;
};

namespace detail {

/// Against numbers of `bits` bits, whose spacing stops shrinking below 2^(min_exponent − 1).
[[nodiscard]] TypedMeasurement measure_bits(const BigFloat& value, const reference::Point& point,
                                            Measure kind, int bits, long min_exponent);

}  // namespace detail

/// The infinity that the true value overflows to has error 0. Throws std::domain_error where it is not real.
template <Scalar T>
[[nodiscard]] TypedMeasurement measure_value(const T& value, const reference::Point& point,
                                             Measure kind = Measure::ulp) {
  using Limits = std::numeric_limits<T>;
  const long min_exponent = Limits::is_specialized && Limits::has_denorm == std::denorm_present
                                ? Limits::min_exponent
                                : mpfr_get_emin_min();
  const BigFloat exact(value);
  TypedMeasurement measured = detail::measure_bits(exact, point, kind, precision_bits<T>(), min_exponent);
  if (isinf(exact) && value == besselcert::round_to<T>(measured.truth)) measured.ulp = 0;
  return measured;
}

}  // namespace besselcert::verify
