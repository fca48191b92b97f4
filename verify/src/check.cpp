#include <besselcert/verify/check.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <queue>

#include "complex_values.hpp"
#include "screen.hpp"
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
  const FloatType type = options.yardstick.type;
  if (envelope_ulp > 0 &&
      detail::is_at_zero(detail::complex_error(type, value, truth) / envelope_ulp, epsilon(type)))
    return Failure::inaccurate;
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

using Brackets = std::vector<std::optional<detail::Bracket>>;

/// Forgets the brackets of the rows that may join the worst, whose figures are printed in full.
void forget_contenders(Brackets& brackets, std::span<const Finding> worst) {
  std::priority_queue<double, std::vector<double>, std::greater<>> leaders;
  for (const Finding& finding : worst) leaders.push(finding.ulp);
  std::vector<std::pair<double, std::size_t>> entrants;
  for (std::size_t i = 0; i < brackets.size(); ++i) {
    const std::optional<detail::Bracket>& bracket = brackets[i];
    const bool full = leaders.size() == detail::worst_list_length;
    if (!bracket || (full && bracket->ulp + bracket->doubt <= leaders.top())) continue;
    entrants.emplace_back(bracket->ulp + bracket->doubt, i);
    leaders.push(bracket->ulp - bracket->doubt);
    if (full) leaders.pop();
  }
  for (const auto& [at_most, i] : entrants) {
    if (at_most >= leaders.top()) brackets[i].reset();
  }
}

}  // namespace

std::string_view name(Failure failure) {
  constexpr std::array<std::string_view, 8> names{
      "none",       "NaN",         "early overflow", "early underflow",
      "wrong sign", "near a zero", "inaccurate",     "no real value"};
  return names.at(static_cast<std::size_t>(failure));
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

std::vector<Finding> detail::findings_for(std::span<const CheckRow> rows, const CheckOptions& options) {
  std::vector<reference::Point> points;
  std::vector<Observed> values;
  points.reserve(rows.size());
  values.reserve(rows.size());
  const WorkingPrecision precision(192);
  for (const CheckRow& row : rows) {
    points.push_back(row.point);
    values.push_back(detail::observed(row, options.printed));
  }
  std::vector<Measurement> measured = measure_observed(points, values, options.yardstick);
  std::vector<Finding> findings;
  findings.reserve(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Finding& finding = findings.emplace_back(Finding{rows[i], std::move(measured[i].truth), measured[i].ulp,
                                                     Failure::none, std::move(measured[i].truth_imag)});
    finding.failure = classify(finding, measured[i].envelope_ulp, options);
  }
  return findings;
}

Checker::Checker(const CheckOptions& options) : totals_{.options = options}, hints_(options) {
  detail::check_limit(options.max_ulp, "the limit in ULP");
}

std::vector<Finding> Checker::add(std::span<const CheckRow> rows) {
  const WorkingPrecision precision(192);
  std::vector<Finding> findings = detail::findings_for(rows, totals_.options);
  for (const Finding& finding : findings) record(finding);
  return findings;
}

void Checker::tally(std::span<const CheckRow> rows) {
  // So few take no time, and their median and RMS are then exact too.
  constexpr std::size_t few_rows = 256;
  Brackets brackets(rows.size());
  detail::for_each_in_chunks(totals_.rows + rows.size() <= few_rows ? 0 : rows.size(), [&](std::size_t i) {
    const CheckRow& row = rows[i];
    if (!row.wide_value && !row.value_imag) {
      brackets[i] = detail::screen(row.point, row.value, totals_.options);
    }
  });
  forget_contenders(brackets, totals_.worst);
  std::vector<CheckRow> doubtful;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!brackets[i]) doubtful.push_back(rows[i]);
  }
  const WorkingPrecision precision(192);
  const std::vector<Finding> findings = detail::findings_for(doubtful, totals_.options);
  for (std::size_t i = 0, next = 0; i < rows.size(); ++i) {
    if (const std::optional<detail::Bracket>& bracket = brackets[i]) {
      count(rows[i], bracket->ulp, bracket->failure, bracket->correctly_rounded);
    } else {
      record(findings[next++]);
    }
  }
}

void Checker::record(const Finding& finding) {
  totals_.max_ulp = std::max(totals_.max_ulp, finding.ulp);
  const std::optional<Printing>& printing = finding.row.value_printing;
  if (totals_.options.printed && printing && printing->digits < 3 && finding.failure == Failure::none &&
      finding.row.real() != finding.truth) {
    ++totals_.coarse;
  }
  hints_.inspect_parts(finding);
  detail::offer(totals_.worst, finding.ulp, &Finding::ulp, [&] { return finding; });
  count(finding.row, finding.ulp, finding.failure, is_correctly_rounded(finding, totals_.options));
}

void Checker::count(const CheckRow& row, double ulp, Failure failure, bool correctly_rounded) {
  ++totals_.rows;
  totals_.correctly_rounded += correctly_rounded ? 1 : 0;
  if (ulp == 0 || (ulp > 1e-100 && ulp < 1e100)) {
    sum_of_squares_ += ulp * ulp;
  } else {
    sum_of_extreme_squares_ += BigFloat(ulp) * ulp;
  }
  constexpr unsigned dropped_bits = 52 - 8;
  Bucket& bucket = histogram_[detail::ordinal(ulp) >> dropped_bits];
  bucket = {bucket.count + 1, std::max(bucket.largest, ulp)};

  const ErrorPoint point{row.point.order.nearest(), row.point.x.nearest(), ulp};
  if (totals_.options.plots && std::isfinite(point.x) && !std::isnan(point.order)) {
    by_x_.add(point);
    by_order_and_x_.add(point);
  }
  hints_.add(row, failure != Failure::none);
  if (failure == Failure::none) return;

  ++totals_.failures[failure];
  if (totals_.failed++ % sample_stride_ == 0) sample_.push_back(row);
  if (sample_.size() == sampled_failures) {
    for (std::size_t i = 1; i < sampled_failures / 2; ++i) sample_[i] = sample_[2 * i];
    sample_.resize(sampled_failures / 2);
    sample_stride_ *= 2;
  }
}

double Checker::median() const {
  const std::map<std::uint64_t, Bucket> ascending(histogram_.begin(), histogram_.end());
  const auto ranked = [&](std::size_t rank) {
    for (const auto& [key, bucket] : ascending) {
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
  result.most_digits = hints_.most_value_digits();
  result.median_ulp = median();
  result.rms_ulp = static_cast<double>(sqrt((sum_of_extreme_squares_ + sum_of_squares_) / result.rows));
  result.by_x = by_x_.points();
  result.by_order_and_x = by_order_and_x_.points();
  result.verdict = result.failed == 0 ? Verdict::pass : Verdict::fail;
  hints_.add_hints_to(result, sample_);
  return result;
}

CheckResult check(std::span<const CheckRow> rows, const CheckOptions& options) {
  Checker checker(options);
  checker.tally(rows);
  return checker.result();
}

}  // namespace besselcert::verify
