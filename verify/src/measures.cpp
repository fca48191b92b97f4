#include <besselcert/limits.hpp>
#include <besselcert/verify/measures.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "catalogue.hpp"
#include "complex_values.hpp"
#include "screen.hpp"

namespace besselcert::verify {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
/// Beyond those of the format, so that errors are right to a billionth of an ulp.
constexpr int extra_truth_bits = 32;

/// A table may be printed with more digits than the format has.
int truth_bits(FloatType type, std::span<const Observed> values) {
  long bits = std::max(layout_of(type).precision, std::numeric_limits<double>::digits);
  const auto allow_for = [&](const BigFloat& part, const BigFloat& allowance) {
    if (allowance != 0 && mpfr_regular_p(part.get())) {
      bits = std::max(bits, mpfr_get_exp(part.get()) - mpfr_get_exp(allowance.get()));
    }
  };
  for (const Observed& value : values) {
    allow_for(value.real, value.allowance);
    allow_for(value.imag, value.imag_allowance);
  }
  return static_cast<int>(std::min<long>(bits, digits_to_bits(max_digits))) + extra_truth_bits;
}

double part_error(FloatType type, const BigFloat& value, const BigFloat& allowance, const BigFloat& truth,
                  const BigFloat& scale) {
  if (isnan(truth)) return isnan(value) ? 0 : infinity;
  if (allowance == 0 || !isfinite(value) || !isfinite(truth)) return ulp_error(type, value, truth, scale);
  const BigFloat beyond = abs(value - truth) - allowance;
  if (beyond <= 0) return 0;
  // The spacing of the subnormals would hide any error in a printed number far below them.
  const bool too_small = value != 0 && nearest_in(type, value) == 0 && mpfr_regular_p(scale.get());
  const BigFloat unit = too_small ? ldexp(BigFloat(1), mpfr_get_exp(scale.get()) - layout_of(type).precision)
                                  : spacing(type, scale);
  return static_cast<double>(beyond / unit);
}

/// The point whose value a result is held against, or nothing if the right result is NaN.
std::optional<reference::Point> point_meant(reference::Point point, const Observed& value) {
  // On the positive axis the library is quicker than Arb, and there is an envelope.
  if (point.x_imag && point.x_imag->sign() == 0 && point.x.sign() > 0) point.x_imag.reset();
  if (value_kind(point) != reference::ValueKind::not_real) return point;
  if (value.imag == 0 || isnan(value.imag) || !takes_complex(point.function)) return std::nullopt;
  point.x_imag = 0.0;  // a complex result on the cut is the principal value
  return value_kind(point) == reference::ValueKind::complex ? std::optional(point) : std::nullopt;
}

/// C's complex infinity, such as inf + i·NaN: at a pole in the plane, the other part has no limit.
bool is_complex_infinity(const reference::Point& point, const Observed& value,
                         const reference::ComplexValue& truth) {
  // At a real x it can only be Mathematica's ComplexInfinity, which has no sign.
  if (!point.x_imag)
    return point.x.sign() == 0 && isinf(detail::modulus(truth)) && value.real == infinity &&
           isnan(value.imag);
  if (point.x_imag->sign() != 0 || point.x.sign() != 0) return false;
  return (isinf(truth.real) && value.real == truth.real && isnan(value.imag)) ||
         (isinf(truth.imag) && value.imag == truth.imag && isnan(value.real));
}

/// Measures the results again, now against the envelope.
void add_envelopes(std::span<const reference::Point> points, std::span<const Observed> values,
                   std::span<Measurement* const> results, const Yardstick& yardstick) {
  std::vector<std::size_t> oscillating;
  std::vector<reference::Point> companions;
  const auto error = [&](std::size_t i, const BigFloat& envelope) {
    return detail::error_of(yardstick.type, values[i], {results[i]->truth, results[i]->truth_imag}, envelope);
  };
  for (std::size_t i = 0; i < points.size(); ++i) {
    Measurement& result = *results[i];
    if (yardstick.measure != Measure::envelope && result.ulp <= 1) continue;
    const double least = detail::traits(points[i].function).least_envelope;
    result.envelope_ulp = abs(result.truth) < least ? error(i, least) : result.ulp;
    if (std::optional<reference::Point> companion = detail::envelope_companion(points[i])) {
      oscillating.push_back(i);
      companions.push_back(std::move(*companion));
    }
  }
  constexpr int envelope_bits = 24;  // only its exponent matters
  const std::vector<BigFloat> others = reference::true_values(companions, envelope_bits);
  for (std::size_t k = 0; k < oscillating.size(); ++k) {
    Measurement& result = *results[oscillating[k]];
    result.envelope_ulp = error(oscillating[k], hypot(result.truth, others[k]));
  }
}

}  // namespace

double detail::error_of(FloatType type, const Observed& value, const reference::ComplexValue& truth,
                        const BigFloat& scale) {
  const double real = part_error(type, value.real, value.allowance, truth.real, scale);
  if (value.imag == 0 && truth.imag == 0) return real;
  return std::hypot(real, part_error(type, value.imag, value.imag_allowance, truth.imag, scale));
}

std::string_view name(Measure measure) {
  return measure == Measure::ulp ? "ulp" : measure == Measure::envelope ? "envelope" : "parts";
}

reference::Input input_in(FloatType type, const BigFloat& x) {
  if (fits_in_double(type)) return round_to(type, x);
  const BigFloat nearest = nearest_in(type, x);
  return reference::Input::exact(nearest, round_trip_text(type, nearest));
}

reference::Point with_inputs_in(FloatType type, reference::Point point) {
  const WorkingPrecision precision(256);
  const auto round = [type](reference::Input& input) { input = input_in(type, input.value()); };
  round(point.order);
  if (!takes_index(point.function)) round(point.x);
  if (point.x_imag) round(*point.x_imag);
  round(point.y);
  if (!takes_y(point.function)) point.y = point.x;
  return point;
}

std::vector<reference::ComplexValue> correctly_rounded_in(FloatType type,
                                                          std::span<const reference::Point> points,
                                                          reference::Proof proof) {
  return rounded_by(
      points, layout_of(type).precision, [type](const BigFloat& x) { return nearest_in(type, x); }, proof);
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
  std::vector<Measurement> results(points.size());
  std::vector<reference::Point> meant;
  std::vector<Observed> judged;
  std::vector<Measurement*> places;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (std::optional<reference::Point> point = point_meant(points[i], values[i])) {
      meant.push_back(std::move(*point));
      judged.push_back(values[i]);
      places.push_back(&results[i]);
    } else {
      results[i].truth = std::nan("");
      results[i].ulp = results[i].envelope_ulp = isnan(values[i].real) ? 0 : infinity;
    }
  }
  std::vector<reference::ComplexValue> truths = complex_true_values(meant, bits, yardstick.proof);
  for (std::size_t k = 0; k < meant.size(); ++k) {
    Observed& value = judged[k];
    reference::ComplexValue& truth = truths[k];
    if (is_complex_infinity(meant[k], value, truth)) value = {.real = truth.real, .imag = truth.imag};
    Measurement& result = *places[k];
    result.ulp =
        yardstick.measure == Measure::parts
            ? std::max(part_error(yardstick.type, value.real, value.allowance, truth.real, truth.real),
                       part_error(yardstick.type, value.imag, value.imag_allowance, truth.imag, truth.imag))
            : detail::error_of(yardstick.type, value, truth, detail::modulus(truth));
    result.truth = std::move(truth.real);
    result.truth_imag = std::move(truth.imag);
  }
  if (yardstick.measure != Measure::parts) add_envelopes(meant, judged, places, yardstick);
  if (yardstick.measure == Measure::envelope) {
    for (Measurement& result : results) result.ulp = result.envelope_ulp;
  }
  return results;
}

std::vector<double> ulp_errors(std::span<const reference::Point> points, std::span<const double> values,
                               const Yardstick& yardstick) {
  if (values.size() != points.size()) throw std::invalid_argument("each point needs one value");
  // With no limit, no time goes on telling one kind of failure from another.
  const CheckOptions options{.yardstick = yardstick, .max_ulp = std::numeric_limits<double>::max()};
  constexpr double unsettled = -1;
  std::vector<double> errors(points.size());
  detail::for_each_in_chunks(points.size(), [&](std::size_t i) {
    const std::optional<detail::Bracket> found = detail::screen(points[i], values[i], options);
    errors[i] = found && found->doubt <= 1e-3 * std::max(found->ulp, 1.0) ? found->ulp : unsettled;
  });
  std::vector<reference::Point> left;
  std::vector<double> left_values;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (errors[i] != unsettled) continue;
    left.push_back(points[i]);
    left_values.push_back(values[i]);
  }
  const std::vector<Measurement> measured = measure(left, left_values, yardstick);
  for (std::size_t next = 0; double& error : errors) {
    if (error == unsettled) error = measured[next++].ulp;
  }
  return errors;
}

BigFloat detail::half_unit(long place) { return pow(BigFloat(10), BigFloat(place)) / 2; }

void detail::check_limit(double limit, std::string_view what) {
  if (!std::isfinite(limit) || limit < 0) {
    throw std::invalid_argument(std::string(what) + " must be a finite number of at least 0");
  }
}

}  // namespace besselcert::verify
