#include <besselcert/verify/measures.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "catalogue.hpp"

namespace besselcert::verify {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr int truth_bits = 53 + 32;

int digits(FloatType type) {
  return type == FloatType::binary32 ? std::numeric_limits<float>::digits
                                     : std::numeric_limits<double>::digits;
}

long min_exponent(FloatType type) {
  return type == FloatType::binary32 ? std::numeric_limits<float>::min_exponent
                                     : std::numeric_limits<double>::min_exponent;
}

}  // namespace

std::string_view name(FloatType type) { return type == FloatType::binary32 ? "float" : "double"; }

std::string_view name(Measure measure) { return measure == Measure::ulp ? "ulp" : "envelope"; }

double epsilon(FloatType type) { return std::ldexp(1.0, 1 - digits(type)); }

double round_to(FloatType type, double x) { return type == FloatType::binary32 ? static_cast<float>(x) : x; }

double round_to(FloatType type, const BigFloat& x) {
  return type == FloatType::binary32 ? static_cast<float>(x) : static_cast<double>(x);
}

double evaluate_in(FloatType type, const reference::Point& point) {
  return type == FloatType::binary32 ? reference::evaluate_in<float>(point)
                                     : reference::evaluate_in<double>(point);
}

BigFloat spacing(FloatType type, const BigFloat& x) {
  const long exponent =
      mpfr_regular_p(x.get()) ? std::max(mpfr_get_exp(x.get()), min_exponent(type)) : min_exponent(type);
  return ldexp(BigFloat(1), exponent - digits(type));
}

double ulp_error(FloatType type, const BigFloat& value, const BigFloat& truth, const BigFloat& scale) {
  if (isinf(value)) return value == round_to(type, truth) ? 0 : infinity;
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
  if (values.size() != points.size()) throw std::invalid_argument("each point needs one value");
  const WorkingPrecision precision(truth_bits + 32);
  std::vector<BigFloat> truths = reference::true_values(points, truth_bits, yardstick.proof);
  std::vector<Measurement> results(points.size());
  std::vector<std::size_t> oscillating;
  std::vector<reference::Point> neighbours;
  for (std::size_t i = 0; i < points.size(); ++i) {
    Measurement& result = results[i];
    result.truth = std::move(truths[i]);
    result.ulp = ulp_error(yardstick.type, values[i], result.truth);
    if (yardstick.measure == Measure::ulp && result.ulp <= 1) continue;
    const double least = detail::traits(points[i].function).least_envelope;
    result.envelope_ulp =
        abs(result.truth) < least ? ulp_error(yardstick.type, values[i], result.truth, least) : result.ulp;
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
        ulp_error(yardstick.type, values[oscillating[k]], result.truth, hypot(result.truth, next[k]));
  }
  if (yardstick.measure == Measure::envelope) {
    for (Measurement& result : results) result.ulp = result.envelope_ulp;
  }
  return results;
}

void detail::check_limit(double limit, std::string_view what) {
  if (!std::isfinite(limit) || limit < 0) {
    throw std::invalid_argument(std::string(what) + " must be a finite number of at least 0");
  }
}

}  // namespace besselcert::verify
