#include "measure/condition.hpp"

#include <besselcert/reference/expressions.hpp>

#include <algorithm>

#include "measure/complex_values.hpp"
#include "measure/ulp.hpp"

namespace besselcert::verify::detail {

BigFloat condition_factor(const Format& format, const reference::Point& point, const ComplexValue& truth) {
  const std::optional<Function> derivative = reference::detail::derivative_in_x(point.function);
  const BigFloat size = modulus(truth);
  if (!derivative || !isfinite(size) || !point.x.is_finite()) return 1;
  const long twos = spacing_exponent(format, modulus(point.x.value(), point.x_imag.value_or(0).value())) -
                    spacing_exponent(format, size);
  reference::Point at = point;
  at.function = *derivative;
  constexpr int slope_bits = 40;  // for errors that are right to ulp_resolution
  try {
    const BigFloat slope = modulus(reference::detail::values_to_judge_by(
                                       {&at, 1}, slope_bits, reference::Proof::none, -twos - slope_bits)
                                       .front());
    return isfinite(slope) ? std::max(BigFloat(1), ldexp(slope, twos)) : BigFloat(1);
  } catch (const Undecided&) {
    return 1;
  } catch (const std::logic_error&) {
    return 1;
  }
}

bool conditioning_explains(std::span<const Finding> findings, const CheckOptions& options) {
  if (options.yardstick.measure != Measure::ulp || options.tolerance) return false;
  return std::ranges::all_of(findings, [&](const Finding& finding) {
    if (finding.failure == Failure::none) return true;
    return std::isfinite(finding.ulp) &&
           finding.ulp <= options.max_ulp * condition_factor(layout_of(options.yardstick.type),
                                                             finding.row.point, truth_of(finding));
  });
}

}  // namespace besselcert::verify::detail
