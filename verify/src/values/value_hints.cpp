#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/value_hints.hpp>

#include <besselcert/verify/check.hpp>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "measure/complex_values.hpp"
#include "measure/condition.hpp"
#include "measure/worst_list.hpp"
#include "values/other_readings.hpp"

namespace besselcert::verify::detail {
namespace {

using reference::Input;
using reference::Point;

constexpr int double_digits = std::numeric_limits<double>::max_digits10;
/// The shortest text of a float mostly has this many digits, or one fewer.
constexpr int usual_float_digits = 8;

/// Such as 3, 10.125 or 2⁻²⁰, which are unlikely to be the result of rounding in decimal.
bool is_binary_fraction(double x) {
  if (std::isnan(x)) return true;  // it has no digits to round
  int exponent = 0;
  const double few_bits = std::ldexp(std::frexp(x, &exponent), 12);
  return few_bits == std::floor(few_bits) || std::ldexp(x, 10) == std::floor(std::ldexp(x, 10));
}

template <std::floating_point T>
Printing shortest_printing(T x) {
  std::array<char, 32> buffer{};
  const std::string_view text(
      buffer.data(),
      std::to_chars(buffer.begin(), buffer.end(), std::abs(x), std::chars_format::scientific).ptr);
  const std::size_t mark = text.find('e');
  const int digits = std::max(static_cast<int>(mark) - 1, 1);
  return {digits, std::stol(std::string(text.substr(mark + 1))) + 1 - digits};
}

bool is_shortest_float(const Printing& printing, double x) {
  const auto number = static_cast<float>(x);
  const int digits = printing.digits - printing.zeros;
  return digits <= std::numeric_limits<float>::digits10 || !std::isfinite(number) ||
         digits <= shortest_printing(number).digits;
}

/// The keys of a row in the series by order and by x.
std::array<std::pair<Function, std::uint64_t>, 2> series_keys(const Point& point) {
  return {{{point.function, std::bit_cast<std::uint64_t>(point.order.nearest())},
           {point.function, std::bit_cast<std::uint64_t>(point.x.nearest())}}};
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
std::vector<PrintedInput> printed_inputs(const CheckRow& row, const CheckOptions& options) {
  std::vector<PrintedInput> inputs;
  if (!row.x_printing) return inputs;
  if (!takes_index(row.point.function)) inputs.push_back({Slot::x, *row.x_printing});
  for (const Slot slot : {Slot::order, Slot::y, Slot::x_imag}) {
    const Input* input = input_at(row.point, slot);
    if (input == nullptr || !input->is_double() || is_binary_fraction(input->nearest())) continue;
    const double x = input->nearest();
    inputs.push_back({slot, options.inputs == FloatType::binary32 ? shortest_printing(static_cast<float>(x))
                                                                  : shortest_printing(x)});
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
    for (const PrintedInput& input : printed_inputs(rows[i]->row, options)) {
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

HintFinder::HintFinder(const CheckOptions& options)
    : options_(options),
      values_look_shortest_(options.yardstick.type == FloatType::binary32 && !options.printed),
      inputs_look_shortest_(options.inputs == FloatType::binary32) {
  const FloatType type = options.yardstick.type;
  causes_.all_pass_with_narrow_inputs = !options.inputs && narrower_than(type) == type;
}

void HintFinder::add_value(const CheckRow& row, const Printing& printing, double value) {
  values_.add(printing);
  if (!causes_.tries_printing) return;
  values_look_shortest_ = values_look_shortest_ && is_shortest_float(printing, value);
  constexpr std::size_t most_series = 128;  // more than a printed page has columns
  const auto keys = series_keys(row.point);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto found =
        series_[i].size() < most_series ? series_[i].try_emplace(keys[i]).first : series_[i].find(keys[i]);
    if (found != series_[i].end()) found->second.add(printing);
  }
}

void HintFinder::add(const CheckRow& row, bool failed) {
  const besselcert::detail::DefaultModes default_modes;
  constexpr std::size_t most_pending = 1U << 14U;
  if (row.value_printing) add_value(row, *row.value_printing, row.value);
  if (row.imag_printing) add_value(row, *row.imag_printing, static_cast<double>(row.value_imag.value_or(0)));
  if (!causes_.tries_printing && !causes_.all_pass_with_narrow_inputs) return;
  int digits = 0;
  for (const PrintedInput& input : printed_inputs(row, options_)) {
    const double x = input_at(row.point, input.slot)->nearest();
    inputs_.add(input.printing);
    inputs_look_shortest_ = inputs_look_shortest_ && is_shortest_float(input.printing, x);
    if (!is_binary_fraction(x)) digits = std::max(digits, input.printing.digits - input.printing.zeros);
  }
  ++rows_by_input_digits_[digits];
  if (!failed) return;
  pending_.push_back(row);
  if (pending_.size() < most_pending) return;
  examine_pending(causes_);
  pending_.clear();
}

void HintFinder::inspect_parts(const Finding& finding) {
  const besselcert::detail::DefaultModes default_modes;
  if (finding.failure != Failure::none || !finding.row.value_imag) return;
  const Observed value = observed(finding.row, options_.printed);
  if (value.imag == 0 && finding.truth_imag == 0) return;
  const auto has_no_right_digit = [&](const BigFloat& part, const BigFloat& allowance,
                                      const BigFloat& truth) {
    return isfinite(part) && 10 * (abs(part - truth) - allowance) > abs(truth) &&
           ulp_error(options_.yardstick.type, part, truth) > std::max(options_.max_ulp, 1.0);
  };
  if (has_no_right_digit(value.real, value.allowance, finding.truth)) {
    lost_parts_.insert(ValueHint::lost_real_part);
  }
  if (has_no_right_digit(value.imag, value.imag_allowance, finding.truth_imag)) {
    lost_parts_.insert(ValueHint::lost_imaginary_part);
  }
}

bool HintFinder::values_are_shortest_floats() const {
  return values_look_shortest_ && values_.digits_kept() >= usual_float_digits;
}

bool HintFinder::values_are_short() const {
  const int digits = values_.digits_kept();
  return (digits >= PrintedColumn::fewest_value_digits || values_.fixed_place()) &&
         digits < round_trip_digits(options_.yardstick.type) && !values_are_shortest_floats();
}

BigFloat HintFinder::value_rounding(const CheckRow& row, const std::optional<Printing>& part) const {
  if (!part) return 0;
  const FloatType type = options_.yardstick.type;
  const int enough = round_trip_digits(type);
  BigFloat rounding = values_are_shortest_floats() ? 0 : values_.rounding_of(*part, enough);
  // A series may be printed shorter than the rest. It takes a few numbers to tell that from dropped zeros,
  // and fewer digits than the shortest text of a number of the format often has.
  const auto short_digits = static_cast<int>(-std::log10(epsilon(type)));
  const auto keys = series_keys(row.point);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto found = series_[i].find(keys[i]);
    if (found == series_[i].end()) continue;
    const PrintedColumn& series = found->second;
    const bool is_far_shorter = series.most_digits() + 3 < values_.most_digits();
    if (series.informative_numbers() >= (is_far_shorter ? 2U : 3U) && series.digits_kept() <= short_digits) {
      rounding = std::max(rounding, series.rounding_of(*part, enough));
    }
  }
  return rounding;
}

bool HintFinder::inputs_may_be_cut() const {
  if (rows_by_input_digits_.empty()) return false;
  if (inputs_look_shortest_ && inputs_.digits_kept() >= usual_float_digits - (values_are_short() ? 0 : 1)) {
    return false;
  }
  // The shortest digits of a double are often 16, but not many times running.
  constexpr std::size_t too_many_for_chance = 10;
  const auto [digits, rows] = *rows_by_input_digits_.rbegin();
  return digits >= PrintedColumn::fewest_input_digits &&
         (digits != double_digits - 1 || (rows >= too_many_for_chance && values_are_short()));
}

bool HintFinder::inputs_were_cut(const Causes& causes) const {
  const bool same_decimals = values_.fixed_place() && values_.fixed_place() == inputs_.fixed_place();
  if (values_are_short() && (same_decimals || inputs_.most_digits() + 1 >= values_.most_digits())) {
    return true;
  }
  // Otherwise the errors must show it: rounding moves most long inputs, and some by a good part of half a
  // unit.
  constexpr double least_shift = 0.05;
  return 2 * causes.by_short_inputs >= rows_by_input_digits_.rbegin()->second &&
         causes.largest_shift >= least_shift;
}

void HintFinder::examine_printing(std::span<const Finding> failures, Causes& causes) const {
  const FloatType type = options_.yardstick.type;
  const auto count_unexplained = [&](const Finding& finding) {
    ++causes.unexplained[finding.failure];
    if (std::isfinite(finding.ulp)) ++causes.unexplained_numbers;
    offer(causes.worst_unexplained, finding.error, &Finding::error, [&] { return finding; });
    causes.all_unexplained.push_back(finding);
  };
  std::vector<const Finding*> left;
  std::vector<BigFloat> excess;
  for (const Finding& finding : failures) {
    const CheckRow& row = finding.row;
    const BigFloat rounding = options_.printed ? 0
                                               : modulus(value_rounding(row, row.value_printing),
                                                         value_rounding(row, row.imag_printing));
    const BigFloat allowed = options_.printed ? printed_rounding(row) : 0;
    // The part of the error that is over the limit, and that the printing of the value does not explain.
    BigFloat over =
        (distance(value_of(row), truth_of(finding)) - allowed) * (1 - options_.limit() / finding.error) -
        rounding;
    causes.by_short_values = causes.by_short_values || rounding > 0;
    if (!isfinite(over) || (over > 0 && !row.x_printing)) {
      count_unexplained(finding);
    } else if (over <= 0) {
      ++causes.explained;
    } else {
      left.push_back(&finding);
      excess.push_back(std::move(over));
    }
  }
  constexpr int tidy_digits = PrintedColumn::tidy_digits;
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
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (excess[i] <= noise[i]) {
      ++causes.explained;
      causes.by_tidied_inputs = true;
    } else if (excess[i] <= curvature * cut[i]) {
      ++causes.explained;
      ++causes.by_short_inputs;
      causes.largest_shift = std::max(causes.largest_shift, static_cast<double>(excess[i] / cut[i]));
    } else {
      count_unexplained(*left[i]);
    }
  }
}

bool HintFinder::pass_with_narrow_inputs(std::span<const Finding> failures) const {
  std::vector<CheckRow> rows;
  for (const Finding& finding : failures) {
    Point& point = rows.emplace_back(finding.row).point;
    point = with_inputs_in(options_.yardstick.type, point);
    if (point == finding.row.point || !in_domain(point)) return false;
  }
  return std::ranges::all_of(findings_for(rows, options_),
                             [](const Finding& finding) { return finding.failure == Failure::none; });
}

void HintFinder::examine_pending(Causes& causes) const {
  // One unexplained failure settles the verdict. The rest are examined only to sort them, so time is limited.
  constexpr std::size_t most_sorted = 1024;
  constexpr std::size_t many_unexplained = 16;
  const WorkingPrecision precision(192);
  // In growing batches: a file that is simply wrong shows it at once.
  std::span<const CheckRow> rest = pending_;
  std::size_t count = 4;
  while (!rest.empty()) {
    if (causes.examined_since_unexplained >= most_sorted ||
        causes.unexplained_numbers > causes.explained + many_unexplained) {
      causes.tries_printing = false;
    }
    if (!causes.tries_printing && !causes.all_pass_with_narrow_inputs) return;
    const std::vector<Finding> batch = findings_for(rest.first(std::min(count, rest.size())), options_);
    rest = rest.subspan(batch.size());
    if (!causes.unexplained.empty()) causes.examined_since_unexplained += batch.size();
    if (causes.tries_printing) examine_printing(batch, causes);
    causes.all_pass_with_narrow_inputs = causes.all_pass_with_narrow_inputs && pass_with_narrow_inputs(batch);
    count = std::min(8 * count, causes.unexplained.empty() ? pending_.size() : most_sorted / 4);
  }
}

/// Empty unless printing explains most of the failures that are numbers. A few small errors can fit it by
/// chance.
std::vector<ValueHint> HintFinder::printing_hints(const Causes& causes) const {
  std::vector<ValueHint> hints;
  if (causes.explained <= causes.unexplained_numbers ||
      (causes.by_short_inputs > 0 && !inputs_were_cut(causes))) {
    return hints;
  }
  if (causes.by_short_values) hints.push_back(ValueHint::few_digits);
  if (causes.by_short_inputs > 0 || causes.by_tidied_inputs) hints.push_back(ValueHint::rounded_x);
  return hints;
}

std::optional<std::vector<Finding>> HintFinder::explain_failures(CheckResult& result,
                                                                 std::span<const CheckRow> failures) const {
  Causes causes = causes_;
  examine_pending(causes);
  std::vector<ValueHint>& hints = result.false_alarms;
  hints = causes.all_pass_with_narrow_inputs ? std::vector{ValueHint::float_inputs} : printing_hints(causes);
  if (causes.all_pass_with_narrow_inputs || (!hints.empty() && causes.unexplained.empty())) {
    result.verdict = Verdict::undecided;
    return std::vector<Finding>();
  }
  std::optional<std::vector<Finding>> unexplained;
  if (!hints.empty() && causes.tries_printing) {
    result.explained = causes.explained;
    result.failed -= causes.explained;
    result.failures = causes.unexplained;
    result.worst = causes.worst_unexplained;
    unexplained = std::move(causes.all_unexplained);
  }
  if (hints.empty()) {
    hints = hints_from_other_readings(findings_for(failures, options_), options_);
    if (std::ranges::count(hints, ValueHint::conditioning) > 0 &&
        !conditioning_explains(result.worst, options_)) {
      std::erase(hints, ValueHint::conditioning);
    }
    return unexplained;
  }
  std::vector<ValueHint> others = hints_from_other_readings(causes.worst_unexplained, options_);
  // Any short value looks like a float, and the worst rows do not show that all lie near a zero.
  std::erase(others, ValueHint::float_results);
  std::erase(others, ValueHint::conditioning);
  if (causes.unexplained.size() > 1) std::erase(others, ValueHint::zero_crossing);
  hints.insert(hints.end(), others.begin(), others.end());
  return unexplained;
}

bool HintFinder::printing_explains(const Finding& failure) const {
  const besselcert::detail::DefaultModes default_modes;
  const WorkingPrecision precision(192);
  Causes causes;
  examine_printing({&failure, 1}, causes);
  return causes.explained > 0;
}

std::optional<std::vector<Finding>> HintFinder::add_hints_to(CheckResult& result,
                                                             std::span<const CheckRow> failures) const {
  const besselcert::detail::DefaultModes default_modes;
  std::optional<std::vector<Finding>> unexplained;
  if (result.failed > 0) unexplained = explain_failures(result, failures);
  result.false_alarms.insert(result.false_alarms.end(), lost_parts_.begin(), lost_parts_.end());
  return unexplained;
}

}  // namespace besselcert::verify::detail

std::string_view besselcert::verify::name(ValueHint hint) {
  constexpr auto names = std::to_array<std::string_view>(
      {"few_digits",        "rounded_x",      "float_results",       "float_inputs",   "order_above",
       "order_below",       "index_above",    "index_below",         "scaled",         "unscaled",
       "inverted_ratio",    "zero_crossing",  "opposite_sign",       "unsigned_order", "spherical",
       "cylindrical",       "other_scaling",  "other_side_of_cut",   "swapped_hankel", "swapped_arguments",
       "null_for_infinity", "lost_real_part", "lost_imaginary_part", "conditioning"});
  return names.at(static_cast<std::size_t>(hint));
}
