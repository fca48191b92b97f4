#include <cmath>

#include "io/tables/cell_pairing.hpp"
#include "jobs/options.hpp"
#include "report/json.hpp"

namespace besselcert::jobs {
namespace {

using io::ColumnPair;
using io::Pairing;
using io::TableReader;

/// "4" sets every column, and "4,u=16" makes an exception.
std::vector<std::optional<double>> limits(const Request& request, const std::string& key,
                                          std::span<const ColumnPair> columns) {
  const std::vector<std::optional<double>> none(columns.size());
  return request
      .parse(key,
             [&](const std::string& text) {
               std::vector<std::optional<double>> values = none;
               const std::vector<std::string_view> items = io::split(text, ',');
               for (const std::string_view item : items) {
                 const std::size_t equals = item.rfind('=');
                 if (equals != std::string_view::npos) {
                   values[find_pair(columns, item.substr(0, equals))] =
                       io::finite_number(item.substr(equals + 1)).nearest;
                 } else if (item.data() == items.front().data()) {
                   values.assign(columns.size(), io::finite_number(item).nearest);
                 } else {
                   throw std::invalid_argument("after the first tolerance, each must be COLUMN=VALUE");
                 }
               }
               return values;
             })
      .value_or(none);
}

verify::Differ make_differ(const Request& request, const Pairing& pairing, verify::FloatType type) {
  const auto ulp = limits(request, "max-ulp", pairing.columns);
  const auto absolute = limits(request, "abs", pairing.columns);
  const auto relative = limits(request, "rel", pairing.columns);
  std::vector<verify::ColumnDiff> columns;
  columns.reserve(pairing.columns.size());
  for (std::size_t c = 0; c < pairing.columns.size(); ++c) {
    columns.push_back({pairing.columns[c].name, {ulp[c], absolute[c], relative[c]}});
  }
  verify::Differ differ(
      std::move(columns), type,
      request.choice<verify::Measure>("measure", {verify::Measure::ulp, verify::Measure::parts})
          .value_or(verify::Measure::ulp));
  for (const std::string& mismatch : pairing.mismatches) differ.add_mismatch(mismatch);
  return differ;
}

std::size_t rows_left(TableReader& table, bool holding_one) {
  std::size_t count = holding_one ? 1 : 0;
  while (holding_one && table.next()) ++count;
  return count;
}

void validate_diff(const Request& request) {
  if (required(request.text("file"), request.spelled("FILE")) == "-" &&
      required(request.text("reference"), request.spelled("REFERENCE")) == "-") {
    throw std::invalid_argument("only one file can be standard input");
  }
}

Outcome run_diff(const Request& request) {
  validate_diff(request);
  const verify::FloatType type = float_type(request).value_or(verify::FloatType::binary64);
  TableReader file(request.open(required(request.text("file"), "FILE")));
  TableReader reference(request.open(required(request.text("reference"), "REFERENCE")));
  std::optional<io::Row> row = file.next();
  std::optional<io::Row> other = reference.next();
  if (!row || !other) (row ? reference : file).fail(0, "the file has no rows");

  Pairing pairing = pair_columns(file, reference);
  pairing = request
                .parse("columns",
                       [&](const std::string& text) {
                         Pairing chosen;
                         for (const std::string_view name : io::split(text, ',')) {
                           chosen.columns.push_back(pairing.columns[find_pair(pairing.columns, name)]);
                         }
                         return chosen;
                       })
                .value_or(pairing);
  verify::Differ differ = make_differ(request, pairing, type);

  io::CellPairs cells(file, reference, type);
  std::size_t common = 0;
  for (; row && other; row = file.next(), other = reference.next(), ++common) {
    cells.read(*row, *other, pairing.columns);
    differ.add_row(row->line, cells.values(), cells.references());
    std::erase_if(pairing.lone, [&](const io::LoneColumn& lone) {
      const bool filled = !(lone.in_reference ? other : row)->cells[lone.column].empty();
      if (filled) differ.add_mismatch(lone.mismatch);
      return filled;
    });
  }
  if (request.has("max-ulp") || !(request.has("abs") || request.has("rel"))) cells.remark_on_range();
  if (row || other) {
    differ.add_mismatch(fmt::format("{} has {} rows but {} has {}", file.name(),
                                    common + rows_left(file, row.has_value()), reference.name(),
                                    common + rows_left(reference, other.has_value())));
  }
  const verify::DiffResult result = differ.result();
  const report::Document report = report::describe(result, file.name(), reference.name());
  // Each column has a tolerance of its own, so the whole has no budget.
  return {report,
          report::to_json(result),
          {.measured = {{}, fmt::format("a table in {}", name(type)), result.max_ulp},
           .verdict = result.verdict,
           .budget = HUGE_VAL,
           .unit = "ULP",
           .message = report.headline + "."}};
}

}  // namespace

Job diff_job() {
  return {
      .name = "diff",
      .summary = "Compare two tables of numbers of any precision",
      .example = "diff double.csv mpfr.csv --max-ulp 2",
      .options = {{"FILE", "", "The table under test", Role::input_file},
                  {"REFERENCE", "", "The table that it should match", Role::input_file},
                  {"--max-ulp", "U",
                   "A tolerance in ULP (default 4, if no other is given); U,COLUMN=V sets one column apart"},
                  {"--abs", "A", "An absolute tolerance, likewise"},
                  {"--rel", "R", "A relative tolerance, likewise"},
                  {"--columns", "NAMES", "Compare only these, by name or by position from 1"},
                  type_option("The format whose ULP is meant (default double)"),
                  {"--measure", "ulp|parts", "parts compares those of a complex number apart"},
                  json_option()},
      .run = run_diff,
      .validate = validate_diff};
}

}  // namespace besselcert::jobs
