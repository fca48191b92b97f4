#include <besselcert/limits.hpp>
#include <besselcert/verify/measures.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "catalogue.hpp"

namespace besselcert::verify {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
/// Beyond those of the format, so that errors are right to a billionth of an ulp.
constexpr int extra_truth_bits = 32;

/// A table may be printed with more digits than the format has.
int truth_bits(FloatType type, std::span<const Observed> values) {
  long bits = std::max(layout_of(type).precision, std::numeric_limits<double>::digits);
  for (const Observed& value : values) {
    if (value.allowance == 0 || !mpfr_regular_p(value.real.get())) continue;
    bits = std::max(bits, mpfr_get_exp(value.real.get()) - mpfr_get_exp(value.allowance.get()));
  }
  return static_cast<int>(std::min<long>(bits, digits_to_bits(max_digits))) + extra_truth_bits;
}

double error_of(FloatType type, const Observed& value, const BigFloat& truth, const BigFloat& scale) {
  if (value.allowance == 0 || !isfinite(value.real) || !isfinite(truth)) {
    return ulp_error(type, value.real, truth, scale);
  }
  const BigFloat beyond = abs(value.real - truth) - value.allowance;
  if (beyond <= 0) return 0;
  // The spacing of the subnormals would hide any error in a printed number far below them.
  const bool too_small = value.real != 0 && nearest_in(type, value.real) == 0 && scale != 0;
  const BigFloat unit = too_small ? ldexp(BigFloat(1), mpfr_get_exp(scale.get()) - layout_of(type).precision)
                                  : spacing(type, scale);
  return static_cast<double>(beyond / unit);
}

}  // namespace

std::string_view name(Measure measure) { return measure == Measure::ulp ? "ulp" : "envelope"; }

reference::Input input_in(FloatType type, const BigFloat& x) { return round_to(type, x); }

reference::Point with_inputs_in(FloatType type, reference::Point point) {
  const WorkingPrecision precision(256);
  for (reference::Input* input : {&point.order, &point.x, &point.y}) {
    if (input != &point.x || !takes_index(point.function)) *input = input_in(type, input->value());
  }
  if (!takes_y(point.function)) point.y = point.x;
  return point;
}

double evaluate_in(FloatType type, const reference::Point& point) {
  if (type == FloatType::binary32) return reference::evaluate_in<float>(point);
  if (type == FloatType::binary64) return reference::evaluate_in<double>(point);
  throw std::invalid_argument("the library's own values are given in float or double");
}

double ulp_error(FloatType type, const BigFloat& value, const BigFloat& truth, const BigFloat& scale) {
  if (isinf(value)) return value == nearest_in(type, truth) ? 0 : infinity;
  if (isnan(value) || !isfinite(truth)) return infinity;
  return static_cast<double>(abs(value - truth) / spacing(type, scale));
}

BigFloat peak(std::span<const BigFloat> values) {
  BigFloat largest = 0;
  for (const BigFloat& value : values) {
    if (abs(value) > largest) largest = abs(value);
  }
  return largest;
}

double eps_error(FloatType type, std::span<const BigFloat> values, std::span<const BigFloat> truth,
                 const BigFloat& scale) {
  if (values.size() != truth.size()) throw std::invalid_argument("the vectors to compare differ in length");
  BigFloat largest = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (isnan(values[i]) && isnan(truth[i])) continue;
    const BigFloat difference = abs(values[i] - truth[i]);
    if (!isfinite(difference)) return infinity;
    if (difference > largest) largest = difference;
  }
  return largest == 0 ? 0 : static_cast<double>(largest / scale / epsilon(type));
}

std::vector<Measurement> measure(std::span<const reference::Point> points, std::span<const double> values,
                                 const Yardstick& yardstick) {
  std::vector<Observed> observed;
  observed.reserve(values.size());
  for (const double value : values) observed.push_back({value});
  return measure_observed(points, observed, yardstick);
}

std::vector<Measurement> measure_observed(std::span<const reference::Point> points,
                                          std::span<const Observed> values, const Yardstick& yardstick) {
  if (values.size() != points.size()) throw std::invalid_argument("each point needs one value");
  const int bits = truth_bits(yardstick.type, values);
  const WorkingPrecision precision(bits + extra_truth_bits);
  std::vector<BigFloat> truths = reference::true_values(points, bits, yardstick.proof);
  std::vector<Measurement> results(points.size());
  std::vector<std::size_t> oscillating;
  std::vector<reference::Point> neighbours;
  for (std::size_t i = 0; i < points.size(); ++i) {
    Measurement& result = results[i];
    result.truth = std::move(truths[i]);
    result.ulp = error_of(yardstick.type, values[i], result.truth, result.truth);
    if (yardstick.measure == Measure::ulp && result.ulp <= 1) continue;
    const double least = detail::traits(points[i].function).least_envelope;
    result.envelope_ulp =
        abs(result.truth) < least ? error_of(yardstick.type, values[i], result.truth, least) : result.ulp;
    if (std::optional<reference::Point> companion = detail::envelope_companion(points[i])) {
      oscillating.push_back(i);
      neighbours.push_back(std::move(*companion));
    }
  }
  constexpr int envelope_bits = 24;  // only its exponent matters
  const std::vector<BigFloat> next = reference::true_values(neighbours, envelope_bits);
  for (std::size_t k = 0; k < oscillating.size(); ++k) {
    Measurement& result = results[oscillating[k]];
    result.envelope_ulp =
        error_of(yardstick.type, values[oscillating[k]], result.truth, hypot(result.truth, next[k]));
  }
  if (yardstick.measure == Measure::envelope) {
    for (Measurement& result : results) result.ulp = result.envelope_ulp;
  }
  return results;
}

BigFloat detail::half_unit(long place) { return pow(BigFloat(10), BigFloat(place)) / 2; }

void detail::check_limit(double limit, std::string_view what) {
  if (!std::isfinite(limit) || limit < 0) {
    throw std::invalid_argument(std::string(what) + " must be a finite number of at least 0");
  }
}

}  // namespace besselcert::verify
