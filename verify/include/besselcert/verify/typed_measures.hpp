// The error of a value of any scalar type, in that type's own ULP.
#pragma once

#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/measures.hpp>

#include <cmath>
#include <limits>
#include <optional>
#include <string_view>

namespace besselcert::verify {

struct TypedMeasurement {
  BigFloat truth;
  double ulp = 0;
};

namespace detail {

/// With a `limit`, an error that exceeds it however slightly is never rounded down to it.
[[nodiscard]] TypedMeasurement measure_in(const Format& format, const BigFloat& value,
                                          const reference::Point& point, Measure kind,
                                          std::optional<double> limit);

/// The same against the text of a reference table. Where its digits cannot show on which side of a tie or a
/// power of two the true value lies, Arb is asked.
[[nodiscard]] TypedMeasurement measure_against_text(FloatType type, double value,
                                                    const reference::Point& point, std::string_view text,
                                                    double limit);

/// Throws std::domain_error unless the value there is real.
void require_real_value(const reference::Point& point);

template <Scalar T>
[[nodiscard]] TypedMeasurement measure_scalar(const T& value, const reference::Point& point, Measure kind,
                                              std::optional<double> limit) {
  using Limits = std::numeric_limits<T>;
  const long min_exponent = Limits::is_specialized && Limits::has_denorm == std::denorm_present
                                ? Limits::min_exponent
                                : mpfr_get_emin_min();
  // Only the type itself knows where it overflows.
  const Format format{"", precision_bits<T>(), min_exponent, mpfr_get_emax_max()};
  const BigFloat exact(value);
  TypedMeasurement measured = measure_in(format, exact, point, kind, limit);
  if (isinf(exact) && value == besselcert::round_to<T>(measured.truth)) measured.ulp = 0;
  return measured;
}

}  // namespace detail

/// The infinity that the true value overflows to has error 0. Throws std::domain_error where it is not real.
template <Scalar T>
[[nodiscard]] TypedMeasurement measure_value(const T& value, const reference::Point& point,
                                             Measure kind = Measure::ulp) {
  const besselcert::detail::DefaultModes modes;
  detail::require_real_value(point);
  return detail::measure_scalar(value, point, kind, std::nullopt);
}

}  // namespace besselcert::verify
