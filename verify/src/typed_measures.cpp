#include <besselcert/verify/typed_measures.hpp>

#include <algorithm>
#include <stdexcept>

#include "catalogue.hpp"

namespace besselcert::verify::detail {

TypedMeasurement measure_bits(const BigFloat& value, const reference::Point& point, Measure kind, int bits,
                              long min_exponent) {
  if (value_kind(point) != reference::ValueKind::real) {
    throw std::domain_error(to_string(point) + " is not real");
  }
  constexpr int extra_bits = 32;
  const WorkingPrecision precision(bits + 2 * extra_bits);
  const BigFloat truth = reference::true_values({&point, 1}, bits + extra_bits).front();
  if (value == truth) return {truth, 0};
  if (!isfinite(value) || !isfinite(truth)) return {truth, HUGE_VAL};
  BigFloat scale = abs(truth);
  if (kind == Measure::envelope) {
    scale = std::max(scale, BigFloat(traits(point.function).least_envelope));
    if (const std::optional<reference::Point> companion = envelope_companion(point)) {
      scale = hypot(truth, reference::true_values({&*companion, 1}, extra_bits).front());
    }
  }
  const long exponent = scale == 0 ? min_exponent : std::max(mpfr_get_exp(scale.get()), min_exponent);
  return {truth, static_cast<double>(ldexp(abs(value - truth), bits - exponent))};
}

}  // namespace besselcert::verify::detail
