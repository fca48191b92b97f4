#include "values/tolerance.hpp"

#include <algorithm>
#include <cmath>
#include <compare>

#include "measure/complex_values.hpp"
#include "measure/ulp.hpp"

namespace besselcert::verify::detail {
namespace {

/// error / allowed, which exceeds 1 whenever the error is the larger.
double share_of(const BigFloat& error, const BigFloat& allowed) {
  if (error == 0 || (isinf(allowed) && isfinite(error))) return 0;
  return isfinite(error) ? as_figure(error / allowed, 1.0) : HUGE_VAL;
}

BigFloat part_error(FloatType type, const BigFloat& value, const BigFloat& allowance, const BigFloat& truth) {
  const BigFloat least_normal = ldexp(BigFloat(1), layout_of(type).min_exponent - 1);
  if ((isinf(value) || abs(value) < least_normal) && value == nearest_in(type, truth)) return 0;
  const BigFloat error = abs(value - truth) - allowance;
  return error < 0 ? 0 : error;
}

double share_of_tolerance(const Observed& value, const ComplexValue& truth, const ValueTolerance& tolerance,
                          const Yardstick& yardstick) {
  const auto allowed = [&](const BigFloat& size) {
    return tolerance.absolute + (tolerance.relative > 0 ? tolerance.relative * size : 0);
  };
  const BigFloat real = part_error(yardstick.type, value.real, value.allowance, truth.real);
  const BigFloat imag = part_error(yardstick.type, value.imag, value.imag_allowance, truth.imag);
  if (yardstick.measure != Measure::parts) return share_of(modulus(real, imag), allowed(modulus(truth)));
  return std::max(share_of(real, allowed(abs(truth.real))), share_of(imag, allowed(abs(truth.imag))));
}

/// If a real true value is too near the edge of the tolerance for its bits to tell, Arb says on which side.
double settled_share(double share, const Finding& finding, const Observed& value,
                     const ValueTolerance& tolerance, FloatType type) {
  const BigFloat& truth = finding.truth;
  if (finding.row.point.x_imag || finding.truth_imag != 0 || value.imag != 0 || !isfinite(value.real) ||
      !mpfr_regular_p(truth.get()) || share == 0) {
    return share;
  }
  const int bits =
      std::max(layout_of(type).precision, std::numeric_limits<double>::digits) + extra_truth_bits;
  const int side = value.real < truth ? -1 : 1;
  const BigFloat edge = (value.real - side * (value.allowance + tolerance.absolute)) /
                        (1 + BigFloat(truth < 0 ? -side : side) * tolerance.relative);
  if (!(abs(truth - edge) <= ldexp(abs(truth), -bits))) return share;
  const std::partial_ordering order =
      reference::detail::compare_true_value(finding.row.point, reference::detail::Part::real, edge, bits);
  const bool is_beyond = side > 0 ? std::is_lt(order) : std::is_gt(order);
  return is_beyond ? std::max(share, std::nextafter(1.0, 2.0)) : std::min(share, 1.0);
}

}  // namespace

ToleranceErrors errors_by_tolerance(const Finding& finding, double zero_ulp, const CheckOptions& options) {
  // These have an infinite error unless they are the NaN or the complex infinity that is due.
  if (isnan(finding.truth) || isnan(finding.row.real()) || isnan(finding.row.value_imag.value_or(0))) {
    return {finding.ulp, HUGE_VAL};
  }
  const ValueTolerance& tolerance = options.tolerance.value();
  const auto with_ulp = [&](double share, double ulp) {
    return options.max_ulp == 0 ? share : std::min(share, share_of(ulp, options.max_ulp));
  };
  const Observed value = observed(finding.row, options.printed);
  const Observed zero{0, value.allowance, 0, value.imag_allowance};
  const double share = share_of_tolerance(value, truth_of(finding), tolerance, options.yardstick);
  return {with_ulp(settled_share(share, finding, value, tolerance, options.yardstick.type), finding.ulp),
          with_ulp(share_of_tolerance(zero, truth_of(finding), tolerance, options.yardstick), zero_ulp)};
}

void check_limits(const CheckOptions& options) {
  check_limit(options.max_ulp, "the limit in ULP");
  if (!options.tolerance) return;
  check_limit(options.tolerance->relative, "the relative tolerance");
  check_limit(options.tolerance->absolute, "the absolute tolerance");
}

}  // namespace besselcert::verify::detail
