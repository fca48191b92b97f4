#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/check.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <queue>

#include "measure/complex_values.hpp"
#include "measure/ulp.hpp"
#include "measure/worst_list.hpp"
#include "values/accuracy_table.hpp"
#include "values/failure.hpp"
#include "values/known.hpp"
#include "values/region_limits.hpp"
#include "values/screen.hpp"
#include "values/tolerance.hpp"

namespace besselcert::verify {
namespace {

constexpr std::size_t sampled_failures = 64;
/// What judging a row takes, on the small side, by a quick value and by MPFR.
constexpr double quick_microseconds = 1;
constexpr double mpfr_microseconds = 10;

Failure classify(const Finding& finding, const detail::RowMeasurement& measured,
                 const CheckOptions& options) {
  if (finding.row.crashed) return Failure::crash;
  if (finding.error <= options.limit()) return Failure::none;
  const FloatType type = options.yardstick.type;
  const reference::ComplexValue value = detail::value_of(finding.row);
  const reference::ComplexValue truth = detail::truth_of(finding);
  if (isnan(truth.real)) return Failure::not_real;
  if (isnan(value.real) || isnan(value.imag)) return Failure::nan;
  const BigFloat size = detail::modulus(value);
  const BigFloat alignment = value.real * truth.real + (value.imag == 0 ? 0 : value.imag * truth.imag);
  return detail::kind_of_failure(
      {.passes_by_envelope =
           !options.tolerance && measured.envelope_ulp > 0 && measured.envelope_ulp <= options.max_ulp,
       .envelope_ratio = measured.envelope_ulp > 0 ? measured.own_ulp / measured.envelope_ulp : 1,
       .is_zero = size == 0,
       .overflowed_early = isinf(size) && isfinite(detail::modulus(detail::rounded_in(type, truth))),
       .has_opposite_sign = alignment < 0},
      epsilon(type));
}

IfZero outcome_of_zero(const Finding& finding, double zero_error, const CheckOptions& options) {
  if (finding.failure != Failure::none || zero_error > options.limit()) return IfZero::fails;
  const bool is_right =
      detail::modulus(detail::rounded_in(options.yardstick.type, detail::truth_of(finding))) == 0;
  return is_right ? IfZero::right : IfZero::passes;
}

std::vector<CheckRow> rows_of(std::span<const Finding> findings) {
  std::vector<CheckRow> rows;
  rows.reserve(findings.size());
  for (const Finding& finding : findings) rows.push_back(finding.row);
  return rows;
}

using Brackets = std::vector<std::optional<detail::Bracket>>;

/// The rows for MPFR: those without a bracket, and those that may join the worst, whose figures are printed
/// in full.
std::vector<bool> rows_for_mpfr(std::span<const CheckRow> rows, const Brackets& brackets,
                                std::span<const Finding> worst, const CheckOptions& options) {
  std::vector<bool> chosen(brackets.size());
  std::priority_queue<double, std::vector<double>, std::greater<>> lower_bounds;  // of the worst so far
  for (const Finding& finding : worst) lower_bounds.push(finding.error);
  std::vector<std::pair<double, std::size_t>> upper_bounds;
  for (std::size_t i = 0; i < brackets.size(); ++i) {
    const std::optional<detail::Bracket>& bracket = brackets[i];
    chosen[i] = !bracket;
    const bool full = lower_bounds.size() == detail::worst_list_length;
    if (!bracket || (full && bracket->error + bracket->error_bound <= lower_bounds.top())) continue;
    if (detail::is_known(rows[i].point, options)) continue;
    upper_bounds.emplace_back(bracket->error + bracket->error_bound, i);
    lower_bounds.push(bracket->error - bracket->error_bound);
    if (full) lower_bounds.pop();
  }
  for (const auto& [at_most, i] : upper_bounds) chosen[i] = at_most >= lower_bounds.top();
  return chosen;
}

/// Into a region of the same fault that it touches, or else as a new one.
void join_region(std::vector<Region>& regions, const Region& added) {
  const auto same = std::ranges::find_if(regions, [&](const Region& region) {
    return detail::fails_like(region, added.failure, added.worst.error, added.known) &&
           region.x.overlaps(added.x) && region.orders.overlaps(added.orders);
  });
  if (same == regions.end()) return regions.push_back(added);
  same->count += added.count;
  same->x.include(added.x);
  same->orders.include(added.orders);
  if (added.worst.error > same->worst.error) same->worst = added.worst;
}

/// Adds a row's error to the table, which grows to take it in.
void join_table(AccuracyTable& table, const Finding& finding) {
  const double order = finding.row.point.order.nearest();
  const double x = finding.row.point.x.nearest();
  if (table.columns.empty() || std::isnan(x) || std::isnan(order)) return;
  auto row = std::ranges::find_if(table.rows, [&](const auto& other) { return other.orders.high >= order; });
  if (row == table.rows.end() || !row->orders.contains(order)) {
    row = table.rows.insert(row, {finding.row.point.function,
                                  {order, order},
                                  std::vector<std::optional<double>>(table.columns.size())});
  }
  const std::size_t column = detail::column_of(table.columns, x);
  table.columns[column].include({x, x});
  row->errors[column] = std::max(row->errors[column].value_or(0), finding.error);
}

}  // namespace

std::string_view name(Failure failure) {
  constexpr std::array<std::string_view, 9> names{
      "none",       "NaN",           "early overflow", "early underflow", "wrong sign", "near a zero",
      "inaccurate", "no real value", "crash"};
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

bool detail::is_correctly_rounded(const Finding& finding, const CheckOptions& options) {
  if (finding.row.crashed) return false;
  if (isnan(finding.truth) || (options.printed && finding.row.value_printing)) return finding.ulp == 0;
  return are_equal(value_of(finding.row), rounded_in(options.yardstick.type, truth_of(finding)));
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
  const auto& [type, kind, proof] = options.yardstick;
  std::vector<RowMeasurement> measured = measure_rows(
      points, values,
      {layout_of(type), kind, proof, options.max_ulp, options.tolerance.value_or(ValueTolerance{}).absolute});
  std::vector<Finding> findings;
  findings.reserve(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Finding& finding = findings.emplace_back(Finding{rows[i], std::move(measured[i].truth), measured[i].ulp,
                                                     Failure::none, std::move(measured[i].truth_imag)});
    if (rows[i].crashed) finding.ulp = HUGE_VAL;
    const ToleranceErrors errors = options.tolerance
                                       ? errors_by_tolerance(finding, measured[i].zero_ulp, options)
                                       : ToleranceErrors{finding.ulp, measured[i].zero_ulp};
    finding.error = errors.of_value;
    finding.failure = classify(finding, measured[i], options);
    finding.if_zero = outcome_of_zero(finding, errors.of_zero, options);
  }
  return findings;
}

Checker::Checker(const CheckOptions& options)
    : totals_{.options = options, .if_zero = IfZero::right}, hints_(options), confirmed_sample_(options) {
  const besselcert::detail::DefaultModes default_modes;
  detail::check_limits(options);
  totals_.failed_by_known_range.resize(options.known.size());
}

std::vector<Finding> Checker::add(std::span<const CheckRow> rows) {
  const WorkingPrecision precision(192);
  std::vector<Finding> findings = detail::findings_for(rows, totals_.options);
  for (const Finding& finding : findings) record(finding, mpfr_microseconds);
  confirmed_sample_.confirm_if_due(rows_of(totals_.worst));
  return findings;
}

void Checker::tally(std::span<const CheckRow> rows) {
  const besselcert::detail::DefaultModes default_modes;
  // So few take no time, and their median and RMS are then exact too.
  constexpr std::size_t few_rows = 256;
  Brackets brackets(rows.size());
  detail::for_each_in_chunks(totals_.rows + rows.size() <= few_rows ? 0 : rows.size(), [&](std::size_t i) {
    const CheckRow& row = rows[i];
    if (!row.wide_value && !row.value_imag && !row.crashed) {
      brackets[i] = detail::screen(row.point, row.value, totals_.options);
    }
  });
  const std::vector<bool> for_mpfr = rows_for_mpfr(rows, brackets, totals_.worst, totals_.options);
  std::vector<CheckRow> unsettled;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (for_mpfr[i]) unsettled.push_back(rows[i]);
  }
  const WorkingPrecision precision(192);
  const std::vector<Finding> findings = detail::findings_for(unsettled, totals_.options);
  for (std::size_t i = 0, next = 0; i < rows.size(); ++i) {
    const std::optional<detail::Bracket>& bracket = brackets[i];
    if (bracket && !for_mpfr[i]) {
      ++totals_.filtered;
      if (!locate(rows[i], bracket->error, bracket->failure)) continue;
      // Under a tolerance, the worst rows need not be those with the most ULP.
      if (totals_.options.tolerance) totals_.max_ulp = std::max(totals_.max_ulp, bracket->ulp);
      count(rows[i], bracket->ulp, bracket->failure, bracket->correctly_rounded, bracket->if_zero);
      draw(rows[i], bracket->claim(), quick_microseconds);
      continue;
    }
    if (bracket) detail::require_agreement(bracket->claim(), findings[next], totals_.options);
    record(findings[next++], mpfr_microseconds);
  }
  confirmed_sample_.confirm_if_due(rows_of(totals_.worst));
}

void Checker::record(const Finding& finding, double microseconds) {
  if (!locate(finding.row, finding.error, finding.failure)) return;
  totals_.max_ulp = std::max(totals_.max_ulp, finding.ulp);
  totals_.max_error = std::max(totals_.max_error, finding.error);
  const std::optional<Printing>& printing = finding.row.value_printing;
  if (totals_.options.printed && printing && printing->digits < 3 && finding.failure == Failure::none &&
      finding.row.real() != finding.truth) {
    ++totals_.coarse;
  }
  hints_.inspect_parts(finding);
  detail::offer(totals_.worst, finding.error, &Finding::error, [&] { return finding; });
  count(finding.row, finding.ulp, finding.failure, detail::is_correctly_rounded(finding, totals_.options),
        finding.if_zero);
  if (isnan(finding.truth)) return;
  if (totals_.options.yardstick.proof == reference::Proof::arb || finding.truth_imag != 0) {
    ++totals_.confirmed;
  } else {
    draw(finding.row, {finding.error, 0, finding.failure != Failure::none}, microseconds);
  }
}

void Checker::draw(const CheckRow& row, const detail::Claim& claim, double microseconds) {
  const double ticket =
      detail::seeded_fraction(totals_.rows) / detail::chance_of_draw(row.point, microseconds);
  if (confirmed_sample_.wants(ticket)) confirmed_sample_.add(ticket, row, claim);
}

bool Checker::locate(const CheckRow& row, double error, Failure failure) {
  ++totals_.rows;
  const ErrorPoint point{row.point.order.nearest(), row.point.x.nearest(), error};
  if (totals_.options.plots && std::isfinite(point.x) && !std::isnan(point.order)) {
    by_x_.add(point);
    by_order_and_x_.add(point);
  }
  accuracy_.add(row.point.function, point.order, point.x, error);
  const bool known = detail::is_known(row.point, totals_.options);
  regions_.add(row, error, failure, known);
  if (!known) return true;
  ++totals_.known_rows;
  if (failure == Failure::none) return false;
  ++totals_.known_failed;
  for (std::size_t i = 0; i < totals_.options.known.size(); ++i) {
    if (totals_.options.known[i].contains(row.point)) ++totals_.failed_by_known_range[i];
  }
  return false;
}

void Checker::count(const CheckRow& row, double ulp, Failure failure, bool correctly_rounded,
                    IfZero if_zero) {
  totals_.if_zero = std::max(totals_.if_zero, if_zero);
  totals_.correctly_rounded += correctly_rounded ? 1 : 0;
  if (ulp == 0 || (ulp > 1e-100 && ulp < 1e100)) {
    sum_of_squares_ += ulp * ulp;
  } else {
    sum_of_extreme_squares_ += BigFloat(ulp) * ulp;
  }
  constexpr unsigned dropped_bits = 52 - 8;
  Bucket& bucket = histogram_[detail::ordinal(ulp) >> dropped_bits];
  bucket = {bucket.count + 1, std::max(bucket.largest, ulp)};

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
  const std::size_t rows = totals_.rows - totals_.known_rows;
  return ranked((rows - 1) / 2) / 2 + ranked(rows / 2) / 2;
}

/// Adds the hints, and the regions of the failures that they leave.
void Checker::explain(CheckResult& result) const {
  if (const std::optional<std::vector<Finding>> unexplained = hints_.add_hints_to(result, sample_)) {
    detail::RegionFinder finder = regions_;
    finder.forgive_failures();
    for (const Finding& finding : *unexplained) {
      finder.add(finding.row, finding.error, finding.failure, false);
    }
    result.regions = finder.regions(result.options);
    return;
  }
  result.regions = regions_.regions(result.options);
  const auto is_printing = [](ValueHint hint) {
    return hint == ValueHint::few_digits || hint == ValueHint::rounded_x;
  };
  if (std::ranges::none_of(result.false_alarms, is_printing)) return;
  // The rows were too many to sort one by one, so the worst of each region speaks for it.
  std::erase_if(result.regions, [&](const Region& region) {
    return !region.known && hints_.printing_explains(region.worst);
  });
}

CheckResult Checker::result() const {
  const besselcert::detail::DefaultModes default_modes;
  CheckResult result = totals_;
  result.by_x = by_x_.points();
  result.by_order_and_x = by_order_and_x_.points();
  result.accuracy = accuracy_.table();
  if (result.rows == result.known_rows) {
    result.regions = regions_.regions(result.options);
    return result;
  }
  result.most_digits = hints_.most_value_digits();
  result.median_ulp = median();
  result.rms_ulp = static_cast<double>(
      sqrt((sum_of_extreme_squares_ + sum_of_squares_) / (result.rows - result.known_rows)));
  result.verdict = result.failed == 0 ? Verdict::pass : Verdict::fail;
  explain(result);
  if (result.options.yardstick.proof != reference::Proof::arb) {
    result.confirmed +=
        detail::confirm_worst(result.worst, result.options) + confirmed_sample_.finish(rows_of(result.worst));
  }
  return result;
}

CheckResult check(std::span<const CheckRow> rows, const CheckOptions& options) {
  const besselcert::detail::DefaultModes default_modes;
  Checker checker(options);
  checker.tally(rows);
  return checker.result();
}

Verdict detail::verdict_as_gate(const CheckResult& result) {
  return worse(result.verdict, result.if_zero == IfZero::passes ? Verdict::undecided : Verdict::pass);
}

CheckResult detail::combined(const CheckResult& first, const CheckResult& second) {
  const besselcert::detail::DefaultModes default_modes;
  CheckResult result = first;
  // A run that lay wholly in known ranges has no verdict to add.
  if (first.rows == first.known_rows) result.verdict = Verdict::pass;
  if (second.rows > second.known_rows) result.verdict = worse(result.verdict, second.verdict);
  result.max_ulp = std::max(first.max_ulp, second.max_ulp);
  result.max_error = std::max(first.max_error, second.max_error);
  if (first.failed == 0 && second.failed > 0) result.false_alarms = second.false_alarms;
  result.if_zero = std::max(result.if_zero, second.if_zero);
  for (const auto count :
       {&CheckResult::rows, &CheckResult::failed, &CheckResult::correctly_rounded, &CheckResult::skipped,
        &CheckResult::coarse, &CheckResult::explained, &CheckResult::confirmed, &CheckResult::filtered,
        &CheckResult::known_rows, &CheckResult::known_failed}) {
    result.*count += second.*count;
  }
  for (const auto& [failure, count] : second.failures) result.failures[failure] += count;
  if (result.rows == result.known_rows) result.verdict = Verdict::undecided;
  for (std::size_t i = 0; i < second.failed_by_known_range.size(); ++i) {
    result.failed_by_known_range.at(i) += second.failed_by_known_range[i];
  }
  for (const Finding& finding : second.worst) {
    const auto is_same = [&](const Finding& other) {
      return other.row.point == finding.row.point && other.error == finding.error;
    };
    if (std::ranges::none_of(result.worst, is_same)) {
      offer(result.worst, finding.error, &Finding::error, [&] { return finding; });
    }
    join_table(result.accuracy, finding);
  }
  for (const Region& region : second.regions) join_region(result.regions, region);
  sort_regions(result.regions);
  for (const auto points : {&CheckResult::by_x, &CheckResult::by_order_and_x}) {
    (result.*points).insert((result.*points).end(), (second.*points).begin(), (second.*points).end());
  }
  return result;
}

}  // namespace besselcert::verify
