#include "false_alarms.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace besselcert::verify::detail {
namespace {

using reference::Point;

/// Empty outside the function's domain.
std::optional<BigFloat> value_at(const Point& point) {
  try {
    return evaluate(point.function, point.order.value(), point.x.value(), point.y.value());
  } catch (const std::logic_error&) {
    return std::nullopt;
  }
}

/// Whether the row's value is close to `other`, and far closer than to the truth.
bool matches(const Finding& finding, const std::optional<BigFloat>& other) {
  if (!other || !isfinite(*other) || *other == 0) return false;
  const BigFloat distance = abs(finding.row.value - *other);
  return distance <= 1e-4 * abs(*other) && distance <= abs(finding.row.value - finding.truth) / 16;
}

Point with_float_inputs(Point point) {
  for (reference::Input* input : {&point.order, &point.x, &point.y}) {
    *input = round_to(FloatType::binary32, input->nearest());
  }
  return point;
}

bool is_float_result(const Finding& finding) {
  constexpr int float_digits = 9;
  constexpr double plausible_ulp = 256;
  const CheckRow& row = finding.row;
  const bool short_text = row.value_printing && row.value_printing->digits <= float_digits &&
                          row.value_printing->digits >= float_digits - 2;
  if (!short_text && round_to(FloatType::binary32, row.value) != row.value) return false;
  if (row.value == 0 || !std::isfinite(row.value)) return false;
  const BigFloat other = value_at(with_float_inputs(row.point)).value_or(finding.truth);
  return std::min(ulp_error(FloatType::binary32, row.value, finding.truth),
                  ulp_error(FloatType::binary32, row.value, other)) <= plausible_ulp;
}

/// Whether the value belongs to some x that would have been printed the same.
bool fits_rounded_x(const Finding& finding, int x_digits) {
  const CheckRow& row = finding.row;
  if (!row.x_printing || row.point.function == Function::j_zero || x_digits < 5 || x_digits > 15) {
    return false;
  }
  const double half_unit =
      0.5 *
      std::pow(10.0, static_cast<double>(row.x_printing->last_place + row.x_printing->digits - x_digits));
  Point moved = row.point;
  moved.x = row.point.x.nearest() + half_unit;
  const std::optional<BigFloat> other = value_at(moved);
  return other && abs(row.value - finding.truth) <= 1.5 * abs(*other - finding.truth);
}

std::optional<BigFloat> in_other_form(Point point, Function from_i, Function to_i, Function from_k,
                                      Function to_k) {
  if (point.function != from_i && point.function != from_k) return std::nullopt;
  point.function = point.function == from_i ? to_i : to_k;
  return value_at(point);
}

bool explains(FalseAlarm alarm, const Finding& finding, FloatType type, int x_digits) {
  Point point = finding.row.point;
  switch (alarm) {
    case FalseAlarm::rounded_x:
      return fits_rounded_x(finding, x_digits);
    case FalseAlarm::float_results:
      return type == FloatType::binary64 && is_float_result(finding);
    case FalseAlarm::float_inputs: {
      const std::optional<BigFloat> other = value_at(with_float_inputs(point));
      return other && ulp_error(type, finding.row.value, *other) <= std::min(finding.ulp / 2, 4.0);
    }
    case FalseAlarm::order_above:
    case FalseAlarm::order_below:
      point.order = point.order.nearest() + (alarm == FalseAlarm::order_above ? 1 : -1);
      return matches(finding, value_at(point));
    case FalseAlarm::index_above:
    case FalseAlarm::index_below:
      point.x = point.x.nearest() + (alarm == FalseAlarm::index_above ? 1 : -1);
      return point.function == Function::j_zero && matches(finding, value_at(point));
    case FalseAlarm::scaled:
      return matches(finding,
                     in_other_form(point, Function::i, Function::i_scaled, Function::k, Function::k_scaled));
    case FalseAlarm::unscaled:
      return matches(finding,
                     in_other_form(point, Function::i_scaled, Function::i, Function::k_scaled, Function::k));
    case FalseAlarm::inverted_ratio:
      return (point.function == Function::i_ratio || point.function == Function::k_ratio) &&
             matches(finding, 1 / finding.truth);
    case FalseAlarm::zero_crossing:
      return finding.failure == Failure::near_zero;
    case FalseAlarm::few_digits:  // this one is judged on every row, not on a sample
      break;
  }
  return false;
}

}  // namespace

std::vector<FalseAlarm> find_false_alarms(std::span<const Finding> failures, const CheckOptions& options,
                                          int x_digits) {
  const WorkingPrecision precision(80);
  // The most specific first: the looser ones would fit much of what those explain.
  for (const FalseAlarm alarm :
       {FalseAlarm::zero_crossing, FalseAlarm::order_above, FalseAlarm::order_below, FalseAlarm::index_above,
        FalseAlarm::index_below, FalseAlarm::scaled, FalseAlarm::unscaled, FalseAlarm::inverted_ratio,
        FalseAlarm::float_results, FalseAlarm::float_inputs, FalseAlarm::rounded_x}) {
    const auto explained = std::ranges::count_if(
        failures, [&](const Finding& f) { return explains(alarm, f, options.yardstick.type, x_digits); });
    if (explained > 0 && 3 * explained >= 2 * std::ssize(failures)) return {alarm};
  }
  return {};
}

}  // namespace besselcert::verify::detail
