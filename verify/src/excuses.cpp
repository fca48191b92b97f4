#include <besselcert/verify/excuses.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "complex_values.hpp"

namespace besselcert::verify::detail {
namespace {

using reference::Input;
using reference::Point;

/// A value with fewer digits than this is more likely wrong than printed short.
constexpr int fewest_value_digits = 3;
/// An input with fewer than this is more likely exact than cut.
constexpr int fewest_input_digits = 5;
/// R and spreadsheets print this many, so that 0.30000000000000004 shows as 0.3.
constexpr int tidy_digits = 15;
constexpr int double_digits = std::numeric_limits<double>::max_digits10;

long leading_place(const Printing& number) { return number.last_place + number.digits - 1; }

/// Such as 3, 10.125 or 2⁻²⁰, which are unlikely to be the result of rounding in decimal.
bool is_binary_fraction(double x) {
  if (std::isnan(x)) return true;  // it has no digits to round
  int exponent = 0;
  const double few_bits = std::ldexp(std::frexp(x, &exponent), 12);
  return few_bits == std::floor(few_bits) || std::ldexp(x, 10) == std::floor(std::ldexp(x, 10));
}

Printing shortest_printing(double x) {
  std::array<char, 32> buffer{};
  const std::string_view text(
      buffer.data(),
      std::to_chars(buffer.begin(), buffer.end(), std::abs(x), std::chars_format::scientific).ptr);
  const std::size_t mark = text.find('e');
  const int digits = std::max(static_cast<int>(mark) - 1, 1);
  return {digits, std::stol(std::string(text.substr(mark + 1))) + 1 - digits};
}

enum class Slot { x, order, y, x_imag };

/// Null if the point has no such input.
template <typename AnyPoint>
auto* input_at(AnyPoint& point, Slot slot) {
  if (slot == Slot::x_imag) return point.x_imag ? &*point.x_imag : nullptr;
  if (slot == Slot::y) return takes_y(point.function) ? &point.y : nullptr;
  return slot == Slot::x ? &point.x : &point.order;
}

struct PrintedInput {
  Slot slot;
  Printing printing;
};

/// The inputs that printing may have changed. They are taken to be printed alike.
std::vector<PrintedInput> printed_inputs(const CheckRow& row) {
  std::vector<PrintedInput> inputs;
  if (!row.x_printing) return inputs;
  if (!takes_index(row.point.function)) inputs.push_back({Slot::x, *row.x_printing});
  for (const Slot slot : {Slot::order, Slot::y, Slot::x_imag}) {
    const Input* input = input_at(row.point, slot);
    if (input == nullptr || !input->is_double() || is_binary_fraction(input->nearest())) continue;
    inputs.push_back({slot, shortest_printing(input->nearest())});
  }
  return inputs;
}

bool in_domain(const Point& point) {
  try {
    check_domain(point);
    return true;
  } catch (const std::logic_error&) {
    return false;
  }
}

/// For each row, how far its true value moves if each input moves by up to `rounding`, within `format`.
template <typename Rounding>
std::vector<BigFloat> sensitivities(std::span<const Finding* const> rows, const CheckOptions& options,
                                    Rounding rounding) {
  const FloatType format = options.inputs.value_or(
      fits_in_double(options.yardstick.type) ? FloatType::binary64 : options.yardstick.type);
  std::vector<Point> moved;
  std::vector<std::pair<std::size_t, std::size_t>> owners;  // the row, and a number for the row's input
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const PrintedInput& input : printed_inputs(rows[i]->row)) {
      const BigFloat step = rounding(input.printing);
      const std::size_t label = moved.size();
      for (const int side : {-1, 1}) {
        Point point = rows[i]->row.point;
        Input& moving = *input_at(point, input.slot);
        moving = input_in(format, moving.value() + side * step);
        if (step == 0 || !in_domain(point)) continue;
        moved.push_back(std::move(point));
        owners.emplace_back(i, label);
      }
    }
  }
  const std::vector<ComplexValue> values =
      reference::complex_true_values(moved, layout_of(options.yardstick.type).precision + 16);
  std::vector<BigFloat> sums(rows.size());
  BigFloat larger_side = 0;
  for (std::size_t k = 0; k < moved.size(); ++k) {
    const BigFloat change = distance(values[k], truth_of(*rows[owners[k].first]));
    if (isfinite(change)) larger_side = std::max(larger_side, change);
    if (k + 1 == moved.size() || owners[k + 1] != owners[k]) {
      sums[owners[k].first] += std::exchange(larger_side, 0);
    }
  }
  return sums;
}

}  // namespace

void PrintedColumn::add(const Printing& number) {
  most_digits_ = std::max(most_digits_, number.digits);
  if (!number.has_exponent) {
    int& fewest = last_places_.try_emplace(number.last_place, number.digits).first->second;
    fewest = std::min(fewest, number.digits);
    if (number.digits >= fewest_input_digits && number.digits < double_digits) {
      ++long_last_places_[number.last_place];
    }
  } else if (number.digits > 0) {
    most_digits_with_exponent_ = std::max(most_digits_with_exponent_, number.digits);
    highest_with_exponent_ =
        std::max(highest_with_exponent_.value_or(leading_place(number)), leading_place(number));
  }
}

std::optional<long> PrintedColumn::fixed_place() const {
  if (last_places_.empty()) return std::nullopt;
  const long finest = last_places_.begin()->first;
  // pandas turns to an exponent only for numbers too small for its decimals; %g does so far sooner.
  if (finest > -fewest_value_digits || highest_with_exponent_.value_or(finest) > finest) return std::nullopt;
  if (last_places_.size() == 1) return finest;
  std::size_t long_numbers = 0;
  for (const auto& [place, count] : long_last_places_) long_numbers += count;
  const auto at_finest = long_last_places_.find(finest);
  const bool most_end_there =
      at_finest != long_last_places_.end() && 3 * at_finest->second >= 2 * long_numbers;
  return finest >= -tidy_digits && most_end_there ? std::optional(finest) : std::nullopt;
}

int PrintedColumn::digits_kept() const { return fixed_place() ? last_places_.begin()->second : most_digits_; }

BigFloat PrintedColumn::rounding_of(const Printing& number, int enough) const {
  const std::optional<long> fixed = fixed_place();
  const long leading = leading_place(number);
  if (number.digits == 0) return fixed ? half_unit(*fixed) : 0;
  long place = leading + 1 - most_digits_;
  if (fixed) place = std::max(place, number.has_exponent ? leading + 1 - most_digits_with_exponent_ : *fixed);
  const bool credible = fixed || most_digits_ >= fewest_value_digits;
  return credible && leading + 1 - place < enough ? half_unit(place) : 0;
}

Excuses::Excuses(const CheckOptions& options) : options_(options) {
  const FloatType type = options.yardstick.type;
  standing_.narrow_inputs = !options.inputs && narrower_than(type) == type;
}

void Excuses::add(const CheckRow& row, bool failed) {
  constexpr std::size_t most_pending = 1U << 14U;
  if (row.value_printing) values_.add(*row.value_printing);
  if (row.imag_printing) values_.add(*row.imag_printing);
  if (!standing_.printing && !standing_.narrow_inputs) return;
  int digits = 0;
  for (const PrintedInput& input : printed_inputs(row)) {
    inputs_.add(input.printing);
    if (is_binary_fraction(input_at(row.point, input.slot)->nearest())) continue;
    digits = std::max(digits, input.printing.digits - input.printing.zeros);
  }
  ++rows_by_input_digits_[digits];
  if (!failed) return;
  pending_.push_back(row);
  if (pending_.size() < most_pending) return;
  weigh_pending(standing_);
  pending_.clear();
}

bool Excuses::values_are_short() const {
  const int digits = values_.digits_kept();
  return (digits >= fewest_value_digits || values_.fixed_place()) &&
         digits < round_trip_digits(options_.yardstick.type);
}

bool Excuses::inputs_may_be_cut() const {
  if (rows_by_input_digits_.empty()) return false;
  // The shortest digits of a double are often 16, but not many times running.
  constexpr std::size_t too_many_for_chance = 10;
  const auto [digits, rows] = *rows_by_input_digits_.rbegin();
  return digits >= fewest_input_digits &&
         (digits != double_digits - 1 || (rows >= too_many_for_chance && values_are_short()));
}

bool Excuses::inputs_were_cut(const Standing& standing) const {
  const bool same_decimals = values_.fixed_place() && values_.fixed_place() == inputs_.fixed_place();
  if (values_are_short() && (same_decimals || inputs_.most_digits() + 1 >= values_.most_digits())) {
    return true;
  }
  // Otherwise it must show: rounding moves most long inputs, and some by a good part of half a unit.
  constexpr double telling_shift = 0.05;
  return 2 * standing.needed_input >= rows_by_input_digits_.rbegin()->second &&
         standing.largest_shift >= telling_shift;
}

void Excuses::weigh_printing(std::span<const Finding> failures, Standing& standing) const {
  const FloatType type = options_.yardstick.type;
  std::vector<const Finding*> left;
  std::vector<BigFloat> excess;
  for (const Finding& finding : failures) {
    const CheckRow& row = finding.row;
    const auto rounding_of = [&](const std::optional<Printing>& part) {
      return part ? values_.rounding_of(*part, round_trip_digits(type)) : 0;
    };
    const BigFloat rounding = modulus(rounding_of(row.value_printing), rounding_of(row.imag_printing));
    const BigFloat allowed = options_.printed ? printed_rounding(row) : 0;
    // The part of the error that is over the limit.
    BigFloat over =
        (distance(value_of(row), truth_of(finding)) - allowed) * (1 - options_.max_ulp / finding.ulp);
    if (!options_.printed) over -= rounding;
    standing.needed_value = standing.needed_value || (!options_.printed && rounding > 0);
    if (!isfinite(over) || (over > 0 && !row.x_printing)) standing.printing = false;
    if (!standing.printing) return;
    if (over <= 0) continue;
    left.push_back(&finding);
    excess.push_back(std::move(over));
  }
  const bool tidied = values_are_short() && !options_.printed &&
                      std::max(values_.digits_kept(), inputs_.most_digits()) <= tidy_digits;
  const std::vector<BigFloat> noise = sensitivities(left, options_, [&](const Printing& input) {
    return tidied && input.digits > 0 ? half_unit(leading_place(input) + 1 - tidy_digits) : 0;
  });
  const int enough =
      round_trip_digits(options_.inputs.value_or(fits_in_double(type) ? FloatType::binary64 : type));
  const std::vector<BigFloat> cut = sensitivities(left, options_, [&](const Printing& input) {
    return inputs_may_be_cut() ? inputs_.rounding_of(input, enough) : 0;
  });
  constexpr double curvature = 1.25;  // an extremum between the three points lies this far beyond them
  for (std::size_t i = 0; i < left.size() && standing.printing; ++i) {
    if (excess[i] <= noise[i]) {
      standing.needed_noise = true;
    } else if (excess[i] <= curvature * cut[i]) {
      ++standing.needed_input;
      standing.largest_shift = std::max(standing.largest_shift, static_cast<double>(excess[i] / cut[i]));
    } else {
      standing.printing = false;
    }
  }
}

bool Excuses::pass_with_narrow_inputs(std::span<const Finding> failures) const {
  std::vector<Point> points;
  std::vector<Observed> values;
  for (const Finding& finding : failures) {
    points.push_back(with_inputs_in(options_.yardstick.type, finding.row.point));
    values.push_back(observed(finding.row, options_.printed));
    if (points.back() == finding.row.point || !in_domain(points.back())) return false;
  }
  return std::ranges::all_of(
      measure_observed(points, values, {options_.yardstick.type, options_.yardstick.measure}),
      [&](const Measurement& measured) { return measured.ulp <= options_.max_ulp; });
}

void Excuses::weigh_pending(Standing& standing) const {
  const WorkingPrecision precision(192);
  // In growing batches: a file that is simply wrong shows it at once.
  std::span<const CheckRow> rest = pending_;
  for (std::size_t count = 4; !rest.empty() && (standing.printing || standing.narrow_inputs); count *= 8) {
    const std::vector<Finding> batch = findings_for(rest.first(std::min(count, rest.size())), options_);
    rest = rest.subspan(batch.size());
    if (standing.printing) weigh_printing(batch, standing);
    standing.narrow_inputs = standing.narrow_inputs && pass_with_narrow_inputs(batch);
  }
}

std::vector<FalseAlarm> Excuses::found() const {
  Standing standing = standing_;
  weigh_pending(standing);
  if (standing.narrow_inputs) return {FalseAlarm::float_inputs};
  std::vector<FalseAlarm> alarms;
  if (!standing.printing || (standing.needed_input > 0 && !inputs_were_cut(standing))) return alarms;
  if (standing.needed_value) alarms.push_back(FalseAlarm::few_digits);
  if (standing.needed_input > 0 || standing.needed_noise) alarms.push_back(FalseAlarm::rounded_x);
  return alarms;
}

}  // namespace besselcert::verify::detail
