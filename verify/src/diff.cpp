#include <besselcert/verify/diff.hpp>

#include <algorithm>
#include <stdexcept>

#include "worst_list.hpp"

namespace besselcert::verify {
namespace {

constexpr double default_ulp = 4;

struct Comparison {
  double ulp;
  bool passed;
};

/// Whether the numbers as written are within the absolute and relative tolerances.
bool compare_written(const BigFloat& value, const BigFloat& reference, ColumnDiff& column) {
  if (!isfinite(value) || !isfinite(reference)) return value == reference;
  const BigFloat difference = abs(value - reference);
  if (difference == 0) return true;
  column.max_absolute = std::max(column.max_absolute, difference);
  column.max_relative = std::max(column.max_relative, difference / abs(reference));
  // A tolerance of 0.3 has become a double just below that.
  const BigFloat allowed =
      column.tolerance.absolute.value_or(0) + column.tolerance.relative.value_or(0) * abs(reference);
  return difference <= allowed + ldexp(allowed, -52);
}

Comparison compare(FloatType type, const DiffCell& value_cell, const DiffCell& reference_cell,
                   ColumnDiff& column) {
  const BigFloat& value = value_cell.number.value();
  const BigFloat& reference = reference_cell.number.value();
  const double ulp = ulp_error(type, value, reference);
  ++column.numbers;
  column.max_ulp = std::max(column.max_ulp, ulp);
  const std::optional<double>& limit = column.tolerance.ulp;
  const bool in_ulps = limit && (isfinite(value) && isfinite(reference)
                                     ? abs(value - reference) <= *limit * spacing(type, reference)
                                     : ulp == 0);
  return {ulp, compare_written(value_cell.written.value_or(value), reference_cell.written.value_or(reference),
                               column) ||
                   in_ulps};
}

}  // namespace

Differ::Differ(std::vector<ColumnDiff> columns, FloatType type)
    : totals_{.columns = std::move(columns)}, type_(type) {
  for (ColumnDiff& column : totals_.columns) {
    Tolerance& tolerance = column.tolerance;
    if (!tolerance.ulp && !tolerance.absolute && !tolerance.relative) tolerance.ulp = default_ulp;
    for (const auto& limit : {tolerance.ulp, tolerance.absolute, tolerance.relative}) {
      detail::check_limit(limit.value_or(0), "every tolerance");
    }
  }
}

void Differ::add_row(std::size_t line, std::span<const DiffCell> values,
                     std::span<const DiffCell> references) {
  if (values.size() != totals_.columns.size() || references.size() != values.size()) {
    throw std::invalid_argument("a row needs one cell for each column");
  }
  const WorkingPrecision precision(192);
  bool row_failed = false;
  for (std::size_t c = 0; c < values.size(); ++c) {
    ColumnDiff& column = totals_.columns[c];
    const DiffCell& value = values[c];
    const DiffCell& reference = references[c];
    const bool numeric = value.number && reference.number;
    if (!numeric && value.text == reference.text) continue;
    const Comparison found = numeric ? compare(type_, value, reference, column)
                                     : Comparison{std::numeric_limits<double>::infinity(), false};
    totals_.max_ulp = std::max(totals_.max_ulp, found.ulp);
    if (!found.passed) ++column.failed;
    row_failed = row_failed || !found.passed;
    const auto rank = [](const CellDiff& cell) { return std::pair(cell.failed, cell.ulp); };
    detail::offer(totals_.worst, std::pair(!found.passed, found.ulp), rank, [&] {
      return CellDiff{line,      column.name,  std::string(value.text), std::string(reference.text),
                      found.ulp, !found.passed};
    });
  }
  ++totals_.rows;
  if (row_failed) ++totals_.failed;
}

DiffResult Differ::result() const {
  DiffResult result = totals_;
  if (std::ranges::any_of(result.columns, [](const ColumnDiff& column) { return column.numbers > 0; })) {
    result.verdict = Verdict::pass;
  }
  if (result.failed > 0 || !result.mismatches.empty()) result.verdict = Verdict::fail;
  return result;
}

}  // namespace besselcert::verify
