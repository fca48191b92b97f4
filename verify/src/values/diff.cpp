#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/diff.hpp>

#include <algorithm>
#include <stdexcept>

#include "measure/complex_values.hpp"
#include "measure/worst_list.hpp"

namespace besselcert::verify {
namespace {

constexpr double default_ulp = 4;

struct Comparison {
  double ulp;
  bool passed;
};

using reference::ComplexValue;

/// A cell's number, and what its text says.
struct Readings {
  ComplexValue meant;
  ComplexValue written;
};

Readings readings(const DiffCell& cell) {
  const ComplexValue meant{cell.number.value(), cell.imag.value_or(0)};
  return {meant, {cell.written.value_or(meant.real), cell.written_imag.value_or(meant.imag)}};
}

/// Whether the numbers as written are within the absolute and relative tolerances.
bool compare_written(const ComplexValue& value, const ComplexValue& reference, ColumnDiff& column) {
  const BigFloat difference = detail::distance(value, reference);
  if (!isfinite(difference) || difference == 0) return detail::are_equal(value, reference);
  column.max_absolute = std::max(column.max_absolute, difference);
  column.max_relative = std::max(column.max_relative, difference / detail::modulus(reference));
  // A tolerance of 0.3 has become a double just below that.
  const BigFloat allowed = column.tolerance.absolute.value_or(0) +
                           column.tolerance.relative.value_or(0) * detail::modulus(reference);
  return difference <= allowed + ldexp(allowed, -52);
}

Comparison compare(FloatType type, const Readings& value, const Readings& reference, ColumnDiff& column) {
  const BigFloat size = detail::modulus(reference.meant);
  const double ulp = std::hypot(ulp_error(type, value.meant.real, reference.meant.real, size),
                                ulp_error(type, value.meant.imag, reference.meant.imag, size));
  column.max_ulp = std::max(column.max_ulp, ulp);
  const std::optional<double>& limit = column.tolerance.ulp;
  const BigFloat difference = detail::distance(value.meant, reference.meant);
  const bool in_ulps =
      limit && (isfinite(difference) ? difference <= *limit * spacing(type, size) : ulp <= *limit);
  return {ulp, compare_written(value.written, reference.written, column) || in_ulps};
}

Comparison compare(FloatType type, Measure measure, const DiffCell& value_cell,
                   const DiffCell& reference_cell, ColumnDiff& column) {
  ++column.numbers;
  const Readings value = readings(value_cell);
  const Readings reference = readings(reference_cell);
  if (measure != Measure::parts) return compare(type, value, reference, column);
  const auto compare_part = [&](BigFloat ComplexValue::*part) {
    const auto alone = [part](const Readings& z) {
      return Readings{{z.meant.*part, 0}, {z.written.*part, 0}};
    };
    return compare(type, alone(value), alone(reference), column);
  };
  const Comparison real = compare_part(&ComplexValue::real);
  const Comparison imag = compare_part(&ComplexValue::imag);
  return {std::max(real.ulp, imag.ulp), real.passed && imag.passed};
}

}  // namespace

Differ::Differ(std::vector<ColumnDiff> columns, FloatType type, Measure measure)
    : totals_{.columns = std::move(columns)}, type_(type), measure_(measure) {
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
  const besselcert::detail::DefaultModes default_modes;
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
    const Comparison found = numeric ? compare(type_, measure_, value, reference, column)
                                     : Comparison{std::numeric_limits<double>::infinity(), false};
    if (numeric && totals_.zeros_would_pass) {
      ColumnDiff uncounted = column;
      totals_.zeros_would_pass = compare(type_, measure_, {"0", BigFloat(0)}, reference, uncounted).passed;
    }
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
  const besselcert::detail::DefaultModes default_modes;
  DiffResult result = totals_;
  if (std::ranges::any_of(result.columns, [](const ColumnDiff& column) { return column.numbers > 0; })) {
    result.verdict = Verdict::pass;
  }
  if (result.failed > 0 || !result.mismatches.empty()) result.verdict = Verdict::fail;
  return result;
}

}  // namespace besselcert::verify
