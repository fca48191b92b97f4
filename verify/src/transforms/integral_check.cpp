#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/verify/integral_check.hpp>
#include <besselcert/verify/measures.hpp>

#include <algorithm>
#include <cmath>

#include "transforms/integral_hints.hpp"

namespace besselcert::verify {
namespace {

using reference::IntegralOptions;
using reference::IntegralProblem;
using IntegralRow = IntegralCheck::Row;

/// Beyond the digits of any enclosure, so that rounding here cannot decide a row.
constexpr int integral_judging_bits = 1280;

/// The ends of an enclosure of a size.
struct SizeBounds {
  BigFloat low = 0;
  BigFloat high = 0;
};

SizeBounds size_bounds(const BigFloat& size, const BigFloat& radius) {
  return {std::max(size - radius, BigFloat(0)), size + radius};
}

/// Whether the distance is at most max_rel times the unit, for every number in both enclosures, or for none.
void judge_integral_row(IntegralRow& row, const SizeBounds& unit, double max_rel) {
  const BigFloat apart = hypot(row.real - row.truth.value, row.imag);
  if (!isfinite(apart)) {
    row.verdict = Verdict::fail;
    row.error = HUGE_VAL;
    return;
  }
  const SizeBounds distance = size_bounds(apart, row.truth.radius);
  row.verdict = distance.high <= max_rel * unit.low  ? Verdict::pass
                : distance.low > max_rel * unit.high ? Verdict::fail
                                                     : Verdict::undecided;
  row.error = distance.high == 0             ? 0
              : row.verdict == Verdict::fail ? static_cast<double>(distance.low / unit.high)
                                             : static_cast<double>(distance.high / unit.low);
}

void judge_integral_rows(IntegralCheck& check) {
  const auto size_of = [](const IntegralRow& row) {
    return size_bounds(abs(row.truth.value), row.truth.radius);
  };
  SizeBounds peak;
  for (const IntegralRow& row : check.rows) {
    const SizeBounds size = size_of(row);
    peak = {std::max(peak.low, size.low), std::max(peak.high, size.high)};
  }
  check.peak = peak.low;
  check.verdict = Verdict::pass;
  for (IntegralRow& row : check.rows) {
    judge_integral_row(row, check.limits.pointwise ? size_of(row) : peak, check.limits.max_rel);
    check.verdict = worse(check.verdict, row.verdict);
  }
  // A row that is undecided has only an upper bound, which would hide the size of a proven failure.
  check.error_rel = 0;
  for (const IntegralRow& row : check.rows) {
    if (row.verdict == check.verdict) check.error_rel = std::max(check.error_rel, row.error);
  }
}

/// Encloses the rows that are undecided, which at first are all, and judges again.
void settle_integral_rows(const IntegralProblem& problem, const IntegralOptions& options,
                          IntegralCheck& check) {
  std::vector<IntegralRow*> open;
  std::vector<reference::Input> k;
  for (IntegralRow& row : check.rows) {
    if (row.verdict != Verdict::undecided) continue;
    open.push_back(&row);
    k.push_back(row.k);
  }
  if (open.empty()) return;
  const reference::IntegralValues truth = enclose_integral(problem, k, options);
  for (std::size_t i = 0; i < open.size(); ++i) {
    if (truth.values[i].radius < open[i]->truth.radius) open[i]->truth = truth.values[i];
  }
  judge_integral_rows(check);
}

void prove_integral_rows(const IntegralProblem& problem, IntegralCheck& check) {
  constexpr int most = reference::max_integral_digits;
  const int digits = static_cast<int>(std::clamp<double>(6 - std::log10(check.limits.max_rel), 20, most));
  settle_integral_rows(problem, {.digits = digits, .spare_digits = 20}, check);
  try {
    settle_integral_rows(problem, {.digits = std::min(2 * digits, most), .spare_digits = 20}, check);
    // These take seconds, so they are spent only where the verdict hangs on them.
    for (const IntegralOptions options : {IntegralOptions{70, 20}, IntegralOptions{most, 60}}) {
      if (check.verdict != Verdict::undecided || check.limits.max_rel >= 1) return;
      settle_integral_rows(problem, options, check);
    }
  } catch (const Undecided&) {
    return;  // The wider enclosures still hold.
  }
}

std::optional<IntegralCheck::Run> longest_passing_run(const IntegralCheck& check) {
  const std::vector<IntegralRow>& rows = check.rows;
  IntegralCheck::Run longest;
  // Rows that repeat a k pass or fail together.
  for (std::size_t first = 0, end = 0; end < rows.size();) {
    bool passes = true;
    for (const std::size_t from = end; end < rows.size() && rows[end].k == rows[from].k; ++end) {
      passes = passes && rows[end].verdict == Verdict::pass;
    }
    if (!passes) first = end;
    if (end - first > longest.count) longest = {first, end - first};
  }
  if (longest.count == 0) return std::nullopt;
  longest.is_negligible =
      std::ranges::all_of(std::span(rows).subspan(longest.first, longest.count), [&](const IntegralRow& row) {
        return abs(row.truth.value) <= (check.limits.pointwise ? 0 : check.limits.max_rel) * check.peak;
      });
  return longest;
}

IntegralCheck::Parts parts_of_error(const IntegralCheck& check, const reference::Signal& sum) {
  IntegralCheck::Parts parts;
  const auto include = [&](double& worst, const BigFloat& distance) {
    if (distance == 0) return;
    worst = std::max(worst, isfinite(distance) ? static_cast<double>(distance / check.peak) : HUGE_VAL);
  };
  for (const IntegralRow& row : check.rows) {
    const BigFloat imag = sum.imag.empty() ? BigFloat(0) : sum.imag[row.index];
    include(parts.rounding, hypot(row.real - sum.real[row.index], row.imag - imag));
    include(parts.discretisation, hypot(sum.real[row.index] - row.truth.value, imag));
  }
  return parts;
}

}  // namespace

std::string_view name(IntegralHint::Kind kind) {
  using enum IntegralHint::Kind;
  switch (kind) {
    case factor:
      return "factor";
    case convention:
      return "convention";
    case kernel:
      return "kernel";
    case power_of_k:
      return "power_of_k";
    case order:
      return "order";
    case frequency:
      return "frequency";
    case shifted_grid:
      return "shifted_grid";
    case range_end:
    case range_start:
      return "truncated";
    case discretisation:
      return "discretisation";
    case empty:
      return "empty";
    case unproven:
      return "unproven";
  }
  return {};
}

IntegralCheck check_integral(const IntegralProblem& problem, std::span<const reference::Input> k,
                             const reference::Signal& values, const IntegralLimits& limits,
                             const reference::Signal* exact_sum) {
  const besselcert::detail::DefaultModes default_modes;
  detail::check_limit(limits.max_rel, "the relative limit");
  besselcert::detail::require(values.size() == k.size() &&
                                  (values.imag.empty() || values.imag.size() == k.size()) &&
                                  (exact_sum == nullptr || exact_sum->size() == k.size()),
                              "the columns of a transform differ in length");
  const WorkingPrecision precision(integral_judging_bits);
  IntegralCheck check{.limits = limits};
  for (std::size_t i = 0; i < k.size(); ++i) {
    besselcert::detail::require(k[i].nearest() >= 0, "k must be at least 0");
    if (k[i].nearest() < limits.least_k || k[i].nearest() > limits.greatest_k) continue;
    check.rows.push_back({i, k[i], values.real[i], values.imag.empty() ? 0 : values.imag[i], {0, HUGE_VAL}});
  }
  std::ranges::stable_sort(check.rows, std::less<>(), &IntegralRow::k);
  prove_integral_rows(problem, check);
  if (exact_sum != nullptr) check.parts = parts_of_error(check, *exact_sum);

  const bool says_nothing = check.peak == 0 || limits.max_rel >= 1;
  if (!says_nothing) check.trusted = longest_passing_run(check);
  if (check.verdict == Verdict::fail) {
    const bool sum_is_right = check.parts && check.parts->rounding < check.parts->discretisation / 1000;
    const std::optional<IntegralHint> hint = sum_is_right ? IntegralHint{IntegralHint::Kind::discretisation}
                                                          : detail::explain_integral(problem, check);
    if (hint) check.hints.push_back(*hint);
  } else if (const auto open = std::ranges::find(check.rows, Verdict::undecided, &IntegralRow::verdict);
             open != check.rows.end() && limits.max_rel < 1) {
    check.hints.push_back({.kind = IntegralHint::Kind::unproven, .number = open->k.nearest()});
  } else if (says_nothing) {
    check.verdict = Verdict::undecided;
    check.hints.push_back({IntegralHint::Kind::empty});
  }
  return check;
}

}  // namespace besselcert::verify
