#include <besselcert/detail/default_modes.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/reference/expressions.hpp>
#include <besselcert/verify/measures.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <stdexcept>

#include "measure/catalogue.hpp"
#include "measure/complex_values.hpp"
#include "measure/condition.hpp"
#include "measure/ulp.hpp"
#include "values/screen.hpp"

namespace besselcert::verify {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// A table may be printed with more digits than the format has.
int truth_bits(const Format& format, std::span<const Observed> values) {
  long printed = 0;
  const auto allow_for = [&](const BigFloat& part, const BigFloat& allowance) {
    if (allowance != 0 && mpfr_regular_p(part.get())) {
      printed = std::max(printed, mpfr_get_exp(part.get()) - mpfr_get_exp(allowance.get()));
    }
  };
  for (const Observed& value : values) {
    allow_for(value.real, value.allowance);
    allow_for(value.imag, value.imag_allowance);
  }
  return std::max({format.precision, std::numeric_limits<double>::digits,
                   static_cast<int>(std::min<long>(printed, digits_to_bits(max_digits)))}) +
         detail::extra_truth_bits;
}

/// The point whose value a result is held against, or nothing if the right result is NaN.
std::optional<reference::Point> point_meant(reference::Point point, const Observed& value) {
  // On the positive axis the library is quicker than Arb, and there is an envelope.
  if (point.x_imag && point.x_imag->sign() == 0 && point.x.sign() > 0 &&
      !reference::detail::is_formula(point.function)) {
    point.x_imag.reset();
  }
  if (value_kind(point) != reference::ValueKind::not_real) return point;
  if (value.imag == 0 || isnan(value.imag) || !takes_complex(point.function)) return std::nullopt;
  point.x_imag = 0.0;  // a complex result on the cut is the principal value
  return value_kind(point) == reference::ValueKind::complex ? std::optional(point) : std::nullopt;
}

/// C's complex infinity, such as inf + i·NaN: at a pole in the plane, the other part has no limit.
bool is_complex_infinity(const reference::Point& point, const Observed& value,
                         const reference::ComplexValue& truth) {
  // At a real x it can only be Mathematica's ComplexInfinity, which has no sign.
  if (!point.x_imag) {
    return point.x.sign() == 0 && isinf(detail::modulus(truth)) && value.real == infinity &&
           isnan(value.imag);
  }
  if (point.x_imag->sign() != 0 || point.x.sign() != 0) return false;
  return (isinf(truth.real) && value.real == truth.real && isnan(value.imag)) ||
         (isinf(truth.imag) && value.imag == truth.imag && isnan(value.real));
}

/// A row that has a true value, while it is measured.
struct OpenRow {
  const reference::Point& point;
  Observed value;
  reference::ComplexValue truth;
  detail::RowMeasurement& result;
};

struct ScaledErrors {
  double of_value;
  double of_zero;
};

ScaledErrors errors_at(const detail::UlpRule& rule, const OpenRow& row, const BigFloat& scale) {
  const Observed zero{0, row.value.allowance, 0, row.value.imag_allowance};
  return {detail::as_figure(detail::ulps(rule.format, row.value, row.truth, scale), rule.limit),
          static_cast<double>(detail::ulps(rule.format, zero, row.truth, scale))};
}

/// The same where the scale is the modulus of the values at `points`, and is right to `bits` bits.
ScaledErrors errors_at_modulus(const detail::UlpRule& rule, const OpenRow& row,
                               std::span<const reference::Point> points, const BigFloat& modulus, int bits) {
  const ScaledErrors errors = errors_at(rule, row, modulus);
  if (errors.of_value < detail::ulp_resolution || std::isinf(errors.of_value)) return errors;
  const std::optional<BigFloat> scale = detail::settled_scale(points, modulus, bits);
  return scale ? errors_at(rule, row, *scale) : errors;
}

ScaledErrors errors_by_parts(const detail::UlpRule& rule, const OpenRow& row) {
  const auto worse_part = [&](const BigFloat& real, const BigFloat& imag) {
    const auto& [true_real, true_imag] = row.truth;
    return detail::as_figure(
        std::max(detail::ulps(rule.format, real, true_real, true_real, row.value.allowance),
                 detail::ulps(rule.format, imag, true_imag, true_imag, row.value.imag_allowance)),
        rule.limit);
  };
  return {worse_part(row.value.real, row.value.imag), worse_part(0, 0)};
}

void measure_at_truth(const detail::UlpRule& rule, OpenRow& row, int bits) {
  using reference::detail::Part;
  auto& [real, imag] = row.truth;
  if (is_complex_infinity(row.point, row.value, row.truth)) row.value = {.real = real, .imag = imag};
  real = detail::settled_truth(rule, row.point, Part::real, row.value.real, std::move(real), bits);
  imag = detail::settled_truth(rule, row.point, Part::imag, row.value.imag, std::move(imag), bits);
  const ScaledErrors errors = rule.measure == Measure::parts ? errors_by_parts(rule, row)
                              : imag == 0
                                  ? errors_at(rule, row, real)
                                  : errors_at_modulus(rule, row, {&row.point, 1}, hypot(real, imag), bits);
  row.result.ulp = row.result.own_ulp = errors.of_value;
  row.result.zero_ulp = errors.of_zero;
}

void measure_by_condition(const detail::UlpRule& rule, OpenRow& row) {
  if (!isfinite(detail::modulus(row.truth))) return;
  const BigFloat factor = detail::condition_factor(rule.format, row.point, row.truth);
  if (factor == 1) return;
  const auto error = [&](const Observed& value) {
    return detail::ulps(rule.format, value, row.truth, detail::modulus(row.truth)) / factor;
  };
  row.result.ulp = detail::as_figure(error(row.value), rule.limit);
  row.result.zero_ulp = static_cast<double>(error({0, row.value.allowance, 0, row.value.imag_allowance}));
}

/// Below this power of two, a true value is as good as 0 both for the tolerance and for the error in ULP.
std::optional<long> negligible_twos(const detail::UlpRule& rule) {
  if (rule.absolute <= 0) return std::nullopt;
  constexpr long deepest = -2200;  // the subnormals of the wide formats would take too many bits
  return std::max(rule.format.min_exponent - rule.format.precision, deepest) - 2L * detail::extra_truth_bits;
}

/// Measures the rows again, now against the envelope.
void measure_at_envelopes(const detail::UlpRule& rule, std::span<OpenRow> rows) {
  const bool by_envelope = rule.measure == Measure::envelope;
  const auto store = [by_envelope](detail::RowMeasurement& result, const ScaledErrors& errors) {
    result.envelope_ulp = errors.of_value;
    if (!by_envelope) return;
    result.ulp = errors.of_value;
    result.zero_ulp = errors.of_zero;
  };
  std::vector<OpenRow*> oscillating;
  std::vector<reference::Point> companions;
  for (OpenRow& row : rows) {
    if ((!by_envelope && row.result.ulp <= 1) || isnan(row.truth.real)) continue;
    row.result.envelope_ulp = row.result.ulp;
    if (const double least = detail::traits(row.point.function).least_envelope; abs(row.truth.real) < least) {
      store(row.result, errors_at(rule, row, least));
    }
    if (std::optional<reference::Point> companion = detail::envelope_companion(row.point)) {
      oscillating.push_back(&row);
      companions.push_back(std::move(*companion));
    }
  }
  constexpr int envelope_bits = 24;  // only its exponent matters
  const std::vector<BigFloat> others = reference::true_values(companions, envelope_bits);
  detail::for_each_in_chunks(oscillating.size(), [&](std::size_t k) {
    OpenRow& row = *oscillating[k];
    store(row.result, errors_at_modulus(rule, row, std::array{row.point, companions[k]},
                                        hypot(row.truth.real, others[k]), envelope_bits));
  });
}

}  // namespace

std::vector<detail::RowMeasurement> detail::measure_rows(std::span<const reference::Point> points,
                                                         std::span<const Observed> values,
                                                         const UlpRule& rule) {
  if (values.size() != points.size()) throw std::invalid_argument("each point needs one value");
  const int bits = truth_bits(rule.format, values);
  const WorkingPrecision precision(bits + 2 * extra_truth_bits);
  std::vector<RowMeasurement> results(points.size());
  std::vector<reference::Point> meant;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (std::optional<reference::Point> point = point_meant(points[i], values[i])) {
      meant.push_back(std::move(*point));
      places.push_back(i);
    } else {
      results[i].truth = std::nan("");
      results[i].ulp = results[i].envelope_ulp = results[i].own_ulp = isnan(values[i].real) ? 0 : infinity;
      results[i].zero_ulp = infinity;
    }
  }
  std::vector<reference::ComplexValue> truths =
      reference::detail::values_to_judge_by(meant, bits, rule.proof, negligible_twos(rule));
  std::vector<OpenRow> rows;
  rows.reserve(meant.size());
  for (std::size_t k = 0; k < meant.size(); ++k) {
    rows.push_back({meant[k], values[places[k]], std::move(truths[k]), results[places[k]]});
  }
  for_each_in_chunks(rows.size(), [&](std::size_t k) { measure_at_truth(rule, rows[k], bits); });
  if (rule.measure == Measure::condition) {
    for_each_in_chunks(rows.size(), [&](std::size_t k) { measure_by_condition(rule, rows[k]); });
  } else if (rule.measure != Measure::parts) {
    measure_at_envelopes(rule, rows);
  }
  for (OpenRow& row : rows) {
    row.result.truth = std::move(row.truth.real);
    row.result.truth_imag = std::move(row.truth.imag);
  }
  return results;
}

double detail::error_of(FloatType type, const Observed& value, const reference::ComplexValue& truth,
                        const BigFloat& scale) {
  return static_cast<double>(ulps(layout_of(type), value, truth, scale));
}

std::string_view name(Measure measure) {
  constexpr auto names = std::to_array<std::string_view>({"ulp", "envelope", "parts", "condition"});
  return names.at(static_cast<std::size_t>(measure));
}

reference::Input input_in(FloatType type, const BigFloat& x) {
  const besselcert::detail::DefaultModes default_modes;
  if (fits_in_double(type)) return round_to(type, x);
  const BigFloat nearest = nearest_in(type, x);
  return reference::Input::exact(nearest, round_trip_text(type, nearest));
}

reference::Point with_inputs_in(FloatType type, reference::Point point) {
  const besselcert::detail::DefaultModes default_modes;
  const WorkingPrecision precision(256);
  const auto round = [type](reference::Input& input) { input = input_in(type, input.value()); };
  if (!fits_in_double(type)) {
    point.function = reference::detail::with_numbers_in(point.function, layout_of(type).precision);
  }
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
  const besselcert::detail::DefaultModes default_modes;
  return rounded_by(
      points, layout_of(type).precision, [type](const BigFloat& x) { return nearest_in(type, x); }, proof);
}

double evaluate_in(FloatType type, const reference::Point& point) {
  const besselcert::detail::DefaultModes default_modes;
  if (reference::detail::is_added(point.function) &&
      (type == FloatType::binary32 || type == FloatType::binary64)) {
    const reference::Point rounded = with_inputs_in(type, point);
    return static_cast<double>(correctly_rounded_in(type, {&rounded, 1}).front().real);
  }
  if (type == FloatType::binary32) return reference::evaluate_in<float>(point);
  if (type == FloatType::binary64) return reference::evaluate_in<double>(point);
  throw std::invalid_argument("the library's own values are given in float or double");
}

double ulp_error(FloatType type, const BigFloat& value, const BigFloat& truth, const BigFloat& scale) {
  const besselcert::detail::DefaultModes default_modes;
  return isnan(truth) ? infinity : static_cast<double>(detail::ulps(layout_of(type), value, truth, scale));
}

BigFloat peak(std::span<const BigFloat> values) {
  const besselcert::detail::DefaultModes default_modes;
  BigFloat largest = 0;
  for (const BigFloat& value : values) {
    if (abs(value) > largest) largest = abs(value);
  }
  return largest;
}

double eps_error(FloatType type, std::span<const BigFloat> values, std::span<const BigFloat> truth,
                 const BigFloat& scale) {
  const besselcert::detail::DefaultModes default_modes;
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
  const besselcert::detail::DefaultModes default_modes;
  std::vector<Observed> observed;
  observed.reserve(values.size());
  for (const double value : values) observed.push_back({value});
  return measure_observed(points, observed, yardstick);
}

std::vector<Measurement> measure_observed(std::span<const reference::Point> points,
                                          std::span<const Observed> values, const Yardstick& yardstick) {
  const besselcert::detail::DefaultModes default_modes;
  std::vector<detail::RowMeasurement> rows =
      detail::measure_rows(points, values, {layout_of(yardstick.type), yardstick.measure, yardstick.proof});
  return {std::make_move_iterator(rows.begin()), std::make_move_iterator(rows.end())};
}

std::vector<double> ulp_errors(std::span<const reference::Point> points, std::span<const double> values,
                               const Yardstick& yardstick) {
  const besselcert::detail::DefaultModes default_modes;
  if (values.size() != points.size()) throw std::invalid_argument("each point needs one value");
  // With no limit, no time goes on telling one kind of failure from another.
  const CheckOptions options{.yardstick = yardstick, .max_ulp = std::numeric_limits<double>::max()};
  constexpr double unsettled = -1;
  std::vector<double> errors(points.size());
  detail::for_each_in_chunks(points.size(), [&](std::size_t i) {
    const std::optional<detail::Bracket> found = detail::screen(points[i], values[i], options);
    errors[i] = found && found->error_bound <= 1e-3 * std::max(found->ulp, 1.0) ? found->ulp : unsettled;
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
