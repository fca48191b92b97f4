#include "values/other_readings.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/reference/expressions.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <utility>

#include "measure/catalogue.hpp"
#include "measure/complex_values.hpp"
#include "measure/condition.hpp"

namespace besselcert::verify::detail {
namespace {

using reference::Point;

/// What one row says of a reading. A matching zero or infinity is no support, since many faults give those.
enum class Evidence { against, silent, supports };

bool is_supported(std::span<const Finding> failures,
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

/// Empty outside the domain, or where the true value cannot be established.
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

std::optional<ComplexValue> value_under(const OtherReading& reading, const Point& point, FloatType type) {
  std::optional<ComplexValue> value = value_at(reading.instead(point), type);
  if (!value) return std::nullopt;
  BigFloat factor = reading.factor == nullptr ? 1 : reading.factor(point);
  if (reading.change == OtherReading::Change::reciprocal) {
    factor /= modulus(*value) * modulus(*value);
    value->imag = -value->imag;
  }
  return ComplexValue{factor * value->real, factor * value->imag};
}

/// The value must be close to the other one, and far closer than to the truth.
Evidence of_reading(const OtherReading& reading, const Finding& finding, FloatType type) {
  return evidence_for(finding, value_under(reading, finding.row.point, type), type,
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

Point arguments_swapped(Point point) {
  if (point.x_imag) return point;
  std::swap(point.order, point.x);
  if (!takes_y(point.function)) point.y = point.x;
  return point;
}

/// Those of the function, and those of any function.
std::vector<OtherReading> readings_of(Function function) {
  if (!reference::detail::takes_order(function)) return traits(function).readings;
  std::vector<OtherReading> all{{ValueHint::order_above, order_moved<1>},
                                {ValueHint::order_below, order_moved<-1>}};
  all.insert(all.end(), traits(function).readings.begin(), traits(function).readings.end());
  all.push_back({ValueHint::swapped_arguments, arguments_swapped});
  return all;
}

std::optional<ValueHint> first_supported_hint(std::span<const Finding> failures,
                                              const CheckOptions& options) {
  const FloatType type = options.yardstick.type;
  const WorkingPrecision precision(layout_of(type).precision + 32);
  if (std::ranges::all_of(failures, [](const Finding& f) { return f.failure == Failure::near_zero; })) {
    return ValueHint::zero_crossing;
  }
  std::vector<ValueHint> candidates;
  for (const Finding& finding : failures) {
    for (const OtherReading& reading : readings_of(finding.row.point.function)) {
      if (std::ranges::count(candidates, reading.hint) == 0) candidates.push_back(reading.hint);
    }
  }
  for (const ValueHint hint : candidates) {
    const auto evidence = [&](const Finding& finding) {
      Evidence best = Evidence::against;
      for (const OtherReading& reading : readings_of(finding.row.point.function)) {
        if (reading.hint == hint) best = std::max(best, of_reading(reading, finding, type));
      }
      return best;
    };
    if (is_supported(failures, evidence)) return hint;
  }
  const FloatType narrow = narrower_than(type);
  if (narrow != type &&
      is_supported(failures, [&](const Finding& f) { return of_narrow_result(f, narrow); })) {
    return ValueHint::float_results;
  }
  if (is_supported(failures, [&](const Finding& f) { return of_narrow_inputs(f, options); })) {
    return ValueHint::float_inputs;
  }
  if (conditioning_explains(failures, options)) return ValueHint::conditioning;
  return std::nullopt;
}

}  // namespace

std::vector<ValueHint> hints_from_other_readings(std::vector<Finding> failures, const CheckOptions& options) {
  std::vector<ValueHint> hints;
  const auto is_null_for_infinity = [&](const Finding& finding) {
    return finding.row.value_is_missing &&
           isinf(modulus(rounded_in(options.yardstick.type, truth_of(finding))));
  };
  if (std::erase_if(failures, is_null_for_infinity) > 0) hints.push_back(ValueHint::null_for_infinity);
  if (failures.empty()) return hints;
  if (const std::optional<ValueHint> hint = first_supported_hint(failures, options)) hints.push_back(*hint);
  return hints;
}

}  // namespace besselcert::verify::detail
