#include <besselcert/verify/check.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include "complex_values.hpp"
#include "false_alarms.hpp"
#include "worst_list.hpp"

namespace besselcert::verify {
namespace {

constexpr std::size_t sampled_failures = 64;

Failure classify(const Finding& finding, double envelope_ulp, const CheckOptions& options) {
  if (finding.ulp <= options.max_ulp) return Failure::none;
  const reference::ComplexValue value = detail::value_of(finding.row);
  const reference::ComplexValue truth = detail::truth_of(finding);
  if (isnan(truth.real)) return Failure::not_real;
  if (isnan(value.real) || isnan(value.imag)) return Failure::nan;
  if (envelope_ulp > 0 && envelope_ulp <= options.max_ulp) return Failure::near_zero;
  if (detail::modulus(value) == 0) return Failure::early_underflow;
  if (isinf(detail::modulus(value)) &&
      isfinite(detail::modulus(detail::rounded_in(options.yardstick.type, truth)))) {
    return Failure::early_overflow;
  }
  const BigFloat alignment = value.real * truth.real + (value.imag == 0 ? 0 : value.imag * truth.imag);
  return alignment < 0 ? Failure::wrong_sign : Failure::inaccurate;
}

bool is_correctly_rounded(const Finding& finding, const CheckOptions& options) {
  if (isnan(finding.truth) || (options.printed && finding.row.value_printing)) return finding.ulp == 0;
  return detail::are_equal(detail::value_of(finding.row),
                           detail::rounded_in(options.yardstick.type, detail::truth_of(finding)));
}

}  // namespace

std::string_view name(Failure failure) {
  constexpr std::array<std::string_view, 8> names{
      "none",       "NaN",         "early overflow", "early underflow",
      "wrong sign", "near a zero", "inaccurate",     "no real value"};
  return names.at(static_cast<std::size_t>(failure));
}

std::string_view name(FalseAlarm alarm) {
  constexpr std::array<std::string_view, 19> names{
      "few_digits",     "rounded_x",     "float_results",     "float_inputs",   "order_above",
      "order_below",    "index_above",   "index_below",       "scaled",         "unscaled",
      "inverted_ratio", "zero_crossing", "opposite_sign",     "unsigned_order", "spherical",
      "cylindrical",    "other_scaling", "other_side_of_cut", "swapped_hankel"};
  return names.at(static_cast<std::size_t>(alarm));
}

FloatType narrower_than(FloatType type) {
  return type == FloatType::binary64 ? FloatType::binary32
         : fits_in_double(type)      ? type
                                     : FloatType::binary64;
}

Observed detail::observed(const CheckRow& row, bool printed) {
  Observed value{row.real()};
  if (printed && row.value_printing) value.allowance = detail::half_unit(row.value_printing->last_place);
  if (row.value_imag) value.imag = *row.value_imag;
  if (printed && row.imag_printing) value.imag_allowance = detail::half_unit(row.imag_printing->last_place);
  return value;
}

Checker::Checker(const CheckOptions& options) : totals_{.options = options}, excuses_(options) {
  detail::check_limit(options.max_ulp, "the limit in ULP");
}

std::vector<Finding> Checker::add(std::span<const CheckRow> rows) {
  std::vector<reference::Point> points;
  std::vector<Observed> values;
  points.reserve(rows.size());
  values.reserve(rows.size());
  const WorkingPrecision precision(192);
  for (const CheckRow& row : rows) {
    points.push_back(row.point);
    values.push_back(detail::observed(row, totals_.options.printed));
  }
  std::vector<Measurement> measured = measure_observed(points, values, totals_.options.yardstick);
  std::vector<Finding> findings;
  findings.reserve(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Finding& finding = findings.emplace_back(Finding{rows[i], std::move(measured[i].truth), measured[i].ulp,
                                                     Failure::none, std::move(measured[i].truth_imag)});
    finding.failure = classify(finding, measured[i].envelope_ulp, totals_.options);
    record(finding);
  }
  return findings;
}

void Checker::record(const Finding& finding) {
  ++totals_.rows;
  totals_.max_ulp = std::max(totals_.max_ulp, finding.ulp);
  const std::optional<Printing>& printing = finding.row.value_printing;
  const bool as_printed = totals_.options.printed && printing;
  if (is_correctly_rounded(finding, totals_.options)) ++totals_.correctly_rounded;
  if (as_printed && printing->digits < 3 && finding.failure == Failure::none &&
      finding.row.real() != finding.truth) {
    ++totals_.coarse;
  }
  sum_of_squares_ += BigFloat(finding.ulp) * finding.ulp;
  constexpr unsigned dropped_bits = 52 - 8;
  Bucket& bucket = histogram_[detail::ordinal(finding.ulp) >> dropped_bits];
  bucket = {bucket.count + 1, std::max(bucket.largest, finding.ulp)};

  const ErrorPoint point{finding.row.point.order.nearest(), finding.row.point.x.nearest(), finding.ulp};
  if (std::isfinite(point.x)) {
    by_x_.add(point);
    by_order_and_x_.add(point);
  }
  detail::offer(totals_.worst, finding.ulp, &Finding::ulp, [&] { return finding; });
  excuses_.add(finding);
  if (finding.failure == Failure::none) return;

  ++totals_.failures[finding.failure];
  if (totals_.failed++ % sample_stride_ == 0) sample_.push_back(finding);
  if (sample_.size() == sampled_failures) {
    for (std::size_t i = 1; i < sampled_failures / 2; ++i) sample_[i] = sample_[2 * i];
    sample_.resize(sampled_failures / 2);
    sample_stride_ *= 2;
  }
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
  result.most_digits = excuses_.most_value_digits();
  result.median_ulp = median();
  result.rms_ulp = static_cast<double>(sqrt(sum_of_squares_ / result.rows));
  result.by_x = by_x_.points();
  result.by_order_and_x = by_order_and_x_.points();
  result.verdict = result.failed == 0 ? Verdict::pass : Verdict::fail;
  if (result.failed == 0) return result;
  result.false_alarms = excuses_.found();
  if (!result.false_alarms.empty()) {
    result.verdict = Verdict::undecided;
  } else if (const std::optional<FalseAlarm> alarm = detail::find_false_alarm(sample_, result.options)) {
    result.false_alarms = {*alarm};
  }
  return result;
}

CheckResult check(std::span<const CheckRow> rows, const CheckOptions& options) {
  Checker checker(options);
  checker.add(rows);
  return checker.result();
}

}  // namespace besselcert::verify
