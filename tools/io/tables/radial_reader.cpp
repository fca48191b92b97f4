#include "io/tables/radial_reader.hpp"

#include <besselcert/limits.hpp>

#include <array>
#include <cmath>
#include <numeric>

namespace besselcert::io {
namespace {

struct RadialColumn {
  Aliases names;
  std::vector<Number> RadialTable::*values;
  std::optional<std::size_t> place{};
};

const std::array<RadialColumn, 4> known_columns{
    {{{"r", "radius", "rho", "x"}, &RadialTable::r},
     {{"f", "source", "rhs", "forcing"}, &RadialTable::f},
     {{"u", "solution", "phi"}, &RadialTable::u},
     {{"du_dr", "dudr", "du/dr", "u'"}, &RadialTable::derivative}}};

std::vector<RadialColumn> find_columns(TableReader& reader, RadialColumns wanted) {
  const auto& [r, f, u, derivative] = known_columns;
  std::vector<RadialColumn> columns{r};
  if (wanted == RadialColumns::source || wanted == RadialColumns::source_and_solution) columns.push_back(f);
  if (wanted == RadialColumns::solution || wanted == RadialColumns::source_and_solution) columns.push_back(u);
  for (RadialColumn& column : columns) column.place = reader.find(column.names);
  const auto is_found = [](const RadialColumn& column) { return column.place.has_value(); };
  if (reader.names().empty() || (reader.names_in_comment() && std::ranges::none_of(columns, is_found))) {
    std::string expected;
    for (const RadialColumn& column : columns) {
      expected += (expected.empty() ? "" : ", ") + std::string(column.names.front());
    }
    if (reader.width() != columns.size()) reader.fail_header("expected the columns " + expected);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      columns[i].place = i;
      reader.assign(i, columns[i].names.front());
    }
    return columns;
  }
  for (const RadialColumn& column : columns) {
    if (!column.place) reader.fail_header("there is no column '" + std::string(column.names.front()) + "'");
  }
  if (wanted == RadialColumns::solution) {
    columns.push_back({derivative.names, derivative.values, reader.find(derivative.names)});
  }
  return columns;
}

/// Throws unless r runs one way, with no value more than twice. True if it descends.
bool check_direction(const TableReader& reader, const RadialTable& table) {
  double direction = 0;
  for (std::size_t i = 1; i < table.r.size(); ++i) {
    const double step = table.r[i].nearest - table.r[i - 1].nearest;
    if (direction == 0) direction = step;
    if (step != 0 && (step < 0) != (direction < 0)) {
      reader.fail(table.lines[i], "r must increase from each row to the next, or decrease throughout");
    }
    if (i > 1 && table.r[i].nearest == table.r[i - 2].nearest) {
      reader.fail(table.lines[i], "this r is given a third time; twice marks a jump in f");
    }
  }
  return direction < 0;
}

/// At a jump the two rows of a descending table change places too.
void sort_rows(RadialTable& table, bool descending) {
  std::vector<std::size_t> rows(table.r.size());
  std::iota(rows.begin(), rows.end(), 0);
  if (descending) std::ranges::reverse(rows);
  std::ranges::stable_sort(rows, {}, [&](std::size_t row) { return table.r[row].nearest; });
  table.file_order.resize(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) table.file_order[rows[i]] = i;
  const auto rearrange = [&]<typename Value>(std::vector<Value>& values) {
    std::vector<Value> sorted;
    sorted.reserve(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) sorted.push_back(std::move(values[rows[i]]));
    values = std::move(sorted);
  };
  rearrange(table.lines);
  for (const RadialColumn& column : known_columns) rearrange(table.*column.values);
}

}  // namespace

RadialTable read_radial_table(InputFile file, RadialColumns columns, const ColumnChoices& choices) {
  std::vector<Aliases> aliases(known_columns.size());
  std::ranges::transform(known_columns, aliases.begin(), &RadialColumn::names);
  TableReader reader(std::move(file), aliases, {}, choices);
  const std::vector<RadialColumn> found = find_columns(reader, columns);

  RadialTable table{reader.name()};
  while (const std::optional<Row> row = reader.next()) {
    table.lines.push_back(row->line);
    for (const RadialColumn& column : found) {
      if (column.place) (table.*column.values).push_back(reader.number(*row, *column.place));
    }
    if (!std::isfinite(table.r.back().nearest) || table.r.back().nearest < 0) {
      reader.fail(row->line, "r must be a finite number of at least 0");
    }
    if (!table.f.empty() && !std::isfinite(table.f.back().nearest)) {
      reader.fail(row->line, "f must be finite");
    }
    constexpr double bytes_per_row = 2000;  // with what the solvers hold
    detail::require_memory(bytes_per_row * static_cast<double>(table.r.size()), "a table of this many rows");
  }
  if (table.r.empty()) reader.fail(0, "the file has no rows");
  const bool any_order = columns == RadialColumns::points || columns == RadialColumns::solution;
  sort_rows(table, !any_order && check_direction(reader, table));
  return table;
}

std::vector<double> nearest_doubles(const std::vector<Number>& numbers) {
  std::vector<double> values;
  values.reserve(numbers.size());
  for (const Number& number : numbers) values.push_back(number.nearest);
  return values;
}

int most_digits(const std::vector<Number>& numbers) {
  int digits = 0;
  for (const Number& number : numbers) {
    digits = std::max(digits,
                      number.printing ? number.printing->digits : std::numeric_limits<double>::max_digits10);
  }
  return digits;
}

}  // namespace besselcert::io
