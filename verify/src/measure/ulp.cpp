#include "measure/ulp.hpp"

#include <cmath>
#include <compare>
#include <limits>

namespace besselcert::verify::detail {
namespace {

bool is_power_of_two(const BigFloat& x) { return mpfr_regular_p(x.get()) && mpfr_min_prec(x.get()) == 1; }

/// The multiple of 2^twos that x agrees with to `bits` bits, if there is one besides 0.
std::optional<BigFloat> multiple_beside(const BigFloat& x, long twos, int bits) {
  const BigFloat scaled = ldexp(x, -twos);
  const BigFloat whole = BigFloat::from(mpfr_rint, scaled.get());
  if (whole == 0 || abs(scaled - whole) > ldexp(abs(scaled), -bits)) return std::nullopt;
  return ldexp(whole, twos);
}

/// Whether anything depends on the side of `edge`, a number of the format or a tie, that the truth is on.
bool side_matters(const UlpRule& rule, const BigFloat& value, const BigFloat& edge) {
  if (nearest_of(rule.format, edge) != edge) return true;
  if (value == edge) return rule.limit == 0.0;
  // The unit is some power of two, whichever the measure.
  return is_power_of_two(edge) || (rule.limit && is_power_of_two((value - edge) / *rule.limit));
}

}  // namespace

BigFloat ulps(const Format& format, const BigFloat& value, const BigFloat& truth, const BigFloat& scale,
              const BigFloat& allowance) {
  constexpr double infinite = std::numeric_limits<double>::infinity();
  if (isnan(truth)) return isnan(value) ? 0 : infinite;
  if (isinf(value)) return value == nearest_of(format, truth) ? 0 : infinite;
  if (isnan(value) || isinf(truth)) return infinite;
  const BigFloat distance = abs(value - truth);
  if (allowance == 0) return ldexp(distance, -spacing_exponent(format, scale));
  if (distance <= allowance) return 0;
  // The spacing of the subnormals would hide any error in a printed number far below them.
  const bool too_small = value != 0 && nearest_of(format, value) == 0 && mpfr_regular_p(scale.get());
  return ldexp(distance - allowance,
               too_small ? format.precision - mpfr_get_exp(scale.get()) : -spacing_exponent(format, scale));
}

BigFloat ulps(const Format& format, const Observed& value, const reference::ComplexValue& truth,
              const BigFloat& scale) {
  BigFloat real = ulps(format, value.real, truth.real, scale, value.allowance);
  if (value.imag == 0 && truth.imag == 0) return real;
  return hypot(real, ulps(format, value.imag, truth.imag, scale, value.imag_allowance));
}

double as_figure(const BigFloat& error, std::optional<double> limit) {
  const auto nearest = static_cast<double>(error);
  return nearest == limit ? mpfr_get_d(error.get(), MPFR_RNDU) : nearest;
}

BigFloat settled_truth(const UlpRule& rule, const reference::Point& point, reference::detail::Part part,
                       const BigFloat& value, BigFloat truth, int bits) {
  if (!mpfr_regular_p(truth.get())) return truth;
  std::optional<BigFloat> edge = multiple_beside(truth, spacing_exponent(rule.format, truth) - 1, bits);
  if (!edge || !side_matters(rule, value, *edge)) return truth;
  std::partial_ordering side = reference::detail::compare_true_value(point, part, *edge, bits);
  if (side == std::partial_ordering::unordered) {
    const bool starts_binade = is_power_of_two(*edge) && value != *edge;
    side = starts_binade ? BigFloat(0) <=> *edge : std::partial_ordering::equivalent;
  }
  if (side == (rounded(truth) <=> *edge)) return truth;
  if (side != std::partial_ordering::equivalent) {
    (side == std::partial_ordering::less ? mpfr_nextbelow : mpfr_nextabove)(edge->get());
  }
  return *edge;
}

std::optional<BigFloat> settled_scale(std::span<const reference::Point> points, const BigFloat& modulus,
                                      int bits) {
  if (!mpfr_regular_p(modulus.get())) return std::nullopt;
  const std::optional<BigFloat> power = multiple_beside(modulus, mpfr_get_exp(modulus.get()) - 1, bits);
  if (!power) return std::nullopt;
  const bool below = std::is_lt(reference::detail::compare_true_modulus(points, *power, bits));
  return below ? *power / 2 : *power;
}

}  // namespace besselcert::verify::detail
