#include <besselcert/verify/check.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include "false_alarms.hpp"
#include "worst_list.hpp"

namespace besselcert::verify {
namespace {

constexpr std::size_t sampled_failures = 64;
/// A value with fewer digits than this is more likely wrong than printed short.
constexpr int fewest_credible_digits = 3;

Failure classify(double value, const Measurement& measured, const CheckOptions& options) {
  if (measured.ulp <= options.max_ulp) return Failure::none;
  if (std::isnan(value)) return Failure::nan;
  if (measured.envelope_ulp > 0 && measured.envelope_ulp <= options.max_ulp) return Failure::near_zero;
  if (value == 0) return Failure::early_underflow;
  if (std::isinf(value) && std::isfinite(round_to(options.yardstick.type, measured.truth))) {
    return Failure::early_overflow;
  }
  return measured.truth != 0 && (value < 0) != (measured.truth < 0) ? Failure::wrong_sign
                                                                    : Failure::inaccurate;
}

/// The digits with which any number of the type reads back exactly.
int round_trip_digits(FloatType type) {
  return type == FloatType::binary32 ? std::numeric_limits<float>::max_digits10
                                     : std::numeric_limits<double>::max_digits10;
}

}  // namespace

std::string_view name(Failure failure) {
  constexpr std::array<std::string_view, 7> names{
      "none", "NaN", "early overflow", "early underflow", "wrong sign", "near a zero", "inaccurate"};
  return names.at(static_cast<std::size_t>(failure));
}

std::string_view name(FalseAlarm alarm) {
  constexpr std::array<std::string_view, 12> names{
      "few_digits",  "rounded_x",   "float_results", "float_inputs", "order_above",    "order_below",
      "index_above", "index_below", "scaled",        "unscaled",     "inverted_ratio", "zero_crossing"};
  return names.at(static_cast<std::size_t>(alarm));
}

Checker::Checker(const CheckOptions& options) : totals_{.options = options} {
  detail::check_limit(options.max_ulp, "the limit in ULP");
}

std::vector<Finding> Checker::add(std::span<const CheckRow> rows) {
  std::vector<reference::Point> points;
  std::vector<double> values;
  for (const CheckRow& row : rows) {
    points.push_back(row.point);
    values.push_back(row.value);
  }
  std::vector<Measurement> measured = measure(points, values, totals_.options.yardstick);
  const WorkingPrecision precision(128);
  std::vector<Finding> findings;
  findings.reserve(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Failure failure = classify(values[i], measured[i], totals_.options);
    record(findings.emplace_back(Finding{rows[i], std::move(measured[i].truth), measured[i].ulp, failure}));
  }
  return findings;
}

void Checker::record(const Finding& finding) {
  ++totals_.rows;
  totals_.max_ulp = std::max(totals_.max_ulp, finding.ulp);
  if (finding.row.value == round_to(totals_.options.yardstick.type, finding.truth)) {
    ++totals_.correctly_rounded;
  }
  sum_of_squares_ += BigFloat(finding.ulp) * finding.ulp;
  constexpr unsigned dropped_bits = 52 - 8;
  Bucket& bucket = histogram_[detail::ordinal(finding.ulp) >> dropped_bits];
  bucket = {bucket.count + 1, std::max(bucket.largest, finding.ulp)};

  const ErrorPoint point{finding.row.point.order.nearest(), finding.row.point.x.nearest(), finding.ulp};
  by_x_.add(point);
  by_order_and_x_.add(point);
  detail::offer(totals_.worst, finding.ulp, &Finding::ulp, [&] { return finding; });
  record_printing(finding);
  if (finding.failure == Failure::none) return;

  ++totals_.failures[finding.failure];
  if (totals_.failed++ % sample_stride_ == 0) sample_.push_back(finding);
  if (sample_.size() == sampled_failures) {
    for (std::size_t i = 1; i < sampled_failures / 2; ++i) sample_[i] = sample_[2 * i];
    sample_.resize(sampled_failures / 2);
    sample_stride_ *= 2;
  }
}

void Checker::record_printing(const Finding& finding) {
  const CheckRow& row = finding.row;
  if (row.x_printing) most_x_digits_ = std::max(most_x_digits_, row.x_printing->digits);
  if (row.value_printing) {
    totals_.most_digits = std::max(totals_.most_digits, row.value_printing->digits);
    if (last_place_.value_or(row.value_printing->last_place) != row.value_printing->last_place) {
      excusing_place_ = false;
    }
    last_place_ = row.value_printing->last_place;
  }
  if (finding.failure == Failure::none) return;
  const FloatType type = totals_.options.yardstick.type;
  if (!row.value_printing || !std::isfinite(finding.ulp) ||
      row.value_printing->digits >= round_trip_digits(type)) {
    excusing_digits_ = 0;
    excusing_place_ = false;
    return;
  }
  // The decimal place at which rounding would cause the part of the error that is over the limit.
  const BigFloat excess = abs(row.value - finding.truth) * (1 - totals_.options.max_ulp / finding.ulp);
  const auto place =
      static_cast<long>(std::ceil(static_cast<double>(BigFloat::from(mpfr_log10, (2 * excess).get()))));
  const auto [digits, last_place] = *row.value_printing;
  if (place > last_place) excusing_place_ = false;
  excusing_digits_ =
      row.value == 0 ? 0
                     : static_cast<int>(std::clamp<long>(last_place + digits - place, 0, excusing_digits_));
}

bool Checker::printing_explains_failures() const {
  const bool by_digits =
      totals_.most_digits >= fewest_credible_digits && totals_.most_digits <= excusing_digits_;
  return by_digits || (excusing_place_ && last_place_.value_or(0) <= -fewest_credible_digits);
}

double Checker::median() const {
  const auto ranked = [&](std::size_t rank) {
    for (const auto& [key, bucket] : histogram_) {
      if (rank < bucket.count) return bucket.largest;
      rank -= bucket.count;
    }
    return 0.0;
  };
  return ranked((totals_.rows - 1) / 2) / 2 + ranked(totals_.rows / 2) / 2;
}

CheckResult Checker::result() const {
  CheckResult result = totals_;
  if (result.rows == 0) return result;
  result.median_ulp = median();
  result.rms_ulp = static_cast<double>(sqrt(sum_of_squares_ / result.rows));
  result.by_x = by_x_.points();
  result.by_order_and_x = by_order_and_x_.points();
  result.verdict = result.failed == 0 ? Verdict::pass : Verdict::fail;
  if (result.failed == 0) return result;
  result.false_alarms = detail::find_false_alarms(sample_, result.options, most_x_digits_);
  if (printing_explains_failures()) {
    result.verdict = Verdict::undecided;
    std::erase(result.false_alarms, FalseAlarm::rounded_x);
    result.false_alarms.insert(result.false_alarms.begin(), FalseAlarm::few_digits);
  }
  return result;
}

CheckResult check(std::span<const CheckRow> rows, const CheckOptions& options) {
  Checker checker(options);
  checker.add(rows);
  return checker.result();
}

}  // namespace besselcert::verify
