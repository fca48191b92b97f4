#include "false_alarms.hpp"

#include <besselcert/errors.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>

#include "catalogue.hpp"
#include "complex_values.hpp"

namespace besselcert::verify::detail {
namespace {

using reference::Point;

/// What one row says of a reading. A zero or an infinity that it predicts says nothing: too much else does.
enum class Evidence { against, silent, supports };

bool is_borne_out(std::span<const Finding> failures,
                  const std::function<Evidence(const Finding&)>& evidence) {
  std::size_t supporting = 0;
  std::size_t against = 0;
  for (const Finding& finding : failures) {
    const Evidence found = evidence(finding);
    supporting += found == Evidence::supports ? 1 : 0;
    against += found == Evidence::against ? 1 : 0;
    if (10 * against > failures.size()) return false;
  }
  return supporting > 0 && supporting >= 9 * against;
}

/// Empty where there is none to be had.
std::optional<ComplexValue> value_at(const Point& point, FloatType type) {
  try {
    return reference::complex_true_values({&point, 1}, layout_of(type).precision + 16).front();
  } catch (const std::logic_error&) {
    return std::nullopt;
  } catch (const Undecided&) {
    return std::nullopt;
  }
}

/// `fits` is asked only about a value that is neither zero nor infinite.
template <typename Fits>
Evidence evidence_for(const Finding& finding, const std::optional<ComplexValue>& other, FloatType type,
                      Fits fits) {
  if (!other) return Evidence::against;
  const ComplexValue value = value_of(finding.row);
  if (!is_regular(value)) {
    return are_equal(value, rounded_in(type, *other)) ? Evidence::silent : Evidence::against;
  }
  return fits(value, *other) ? Evidence::supports : Evidence::against;
}

std::optional<ComplexValue> mixed_up_value(const MixUp& mix_up, const Point& point, FloatType type) {
  std::optional<ComplexValue> value = value_at(mix_up.instead(point), type);
  if (!value) return std::nullopt;
  BigFloat factor = mix_up.factor == nullptr ? 1 : mix_up.factor(point);
  if (mix_up.change == MixUp::Change::reciprocal) {
    factor /= modulus(*value) * modulus(*value);
    value->imag = -value->imag;
  }
  return ComplexValue{factor * value->real, factor * value->imag};
}

/// The value must be close to the other one, and far closer than to the truth.
Evidence of_mix_up(const MixUp& mix_up, const Finding& finding, FloatType type) {
  return evidence_for(finding, mixed_up_value(mix_up, finding.row.point, type), type,
                      [&](const ComplexValue& value, const ComplexValue& instead) {
                        const BigFloat apart = distance(value, instead);
                        return apart <= std::max(1e-4, 4 * epsilon(type)) * modulus(instead) &&
                               !(apart > distance(value, truth_of(finding)) / 16);
                      });
}

Evidence of_narrow_result(const Finding& finding, FloatType narrow) {
  constexpr double plausible_ulp = 256;
  const CheckRow& row = finding.row;
  const ComplexValue truth = truth_of(finding);
  const BigFloat half = printed_rounding(row);
  if (distance(value_of(row), truth) <= half) return Evidence::silent;  // printing alone would do that
  const ComplexValue other = value_at(with_inputs_in(narrow, row.point), narrow).value_or(truth);
  return evidence_for(
      finding, other, narrow, [&](const ComplexValue& value, const ComplexValue& at_narrow_inputs) {
        const bool in_full =
            !row.value_printing || row.value_printing->digits >= round_trip_digits(narrow) - 2;
        const double error =
            std::min(complex_error(narrow, value, truth), complex_error(narrow, value, at_narrow_inputs));
        return in_full && distance(value, rounded_in(narrow, value)) <= half * (1 + 1e-3) &&
               error <= plausible_ulp;
      });
}

Evidence of_narrow_inputs(const Finding& finding, const CheckOptions& options) {
  const FloatType type = options.yardstick.type;
  const Point point = with_inputs_in(narrower_than(type), finding.row.point);
  if (point == finding.row.point) return Evidence::against;
  return evidence_for(finding, value_at(point, type), type,
                      [&](const ComplexValue& value, const ComplexValue& other) {
                        return complex_error(type, value, other) <=
                               std::max(options.max_ulp, std::min(finding.ulp / 16, 4.0));
                      });
}

template <int Step>
Point order_moved(Point point) {
  point.order = point.order.nearest() + Step;
  return point;
}

/// Those of the function, and those of any function.
std::vector<MixUp> mix_ups_of(Function function) {
  std::vector<MixUp> all{{FalseAlarm::order_above, order_moved<1>},
                         {FalseAlarm::order_below, order_moved<-1>}};
  all.insert(all.end(), traits(function).mix_ups.begin(), traits(function).mix_ups.end());
  return all;
}

}  // namespace

std::optional<FalseAlarm> find_false_alarm(std::span<const Finding> failures, const CheckOptions& options) {
  const FloatType type = options.yardstick.type;
  const WorkingPrecision precision(layout_of(type).precision + 32);
  if (std::ranges::all_of(failures, [](const Finding& f) { return f.failure == Failure::near_zero; })) {
    return FalseAlarm::zero_crossing;
  }
  std::vector<FalseAlarm> candidates;
  for (const Finding& finding : failures) {
    for (const MixUp& mix_up : mix_ups_of(finding.row.point.function)) {
      if (std::ranges::count(candidates, mix_up.alarm) == 0) candidates.push_back(mix_up.alarm);
    }
  }
  for (const FalseAlarm alarm : candidates) {
    const auto evidence = [&](const Finding& finding) {
      Evidence best = Evidence::against;
      for (const MixUp& mix_up : mix_ups_of(finding.row.point.function)) {
        if (mix_up.alarm == alarm) best = std::max(best, of_mix_up(mix_up, finding, type));
      }
      return best;
    };
    if (is_borne_out(failures, evidence)) return alarm;
  }
  const FloatType narrow = narrower_than(type);
  if (narrow != type &&
      is_borne_out(failures, [&](const Finding& f) { return of_narrow_result(f, narrow); })) {
    return FalseAlarm::float_results;
  }
  if (is_borne_out(failures, [&](const Finding& f) { return of_narrow_inputs(f, options); })) {
    return FalseAlarm::float_inputs;
  }
  return std::nullopt;
}

}  // namespace besselcert::verify::detail
