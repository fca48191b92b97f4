#include "io/tables/radial_reader.hpp"

#include <besselcert/limits.hpp>

#include <array>
#include <cmath>
#include <iterator>
#include <numeric>

namespace besselcert::io {
namespace {

struct RadialColumn {
  Aliases names;
  std::vector<Number> RadialTable::*values;
  Aliases imag_names{};
  std::vector<Number> RadialTable::*imag = nullptr;
  std::optional<std::size_t> place{};
  std::optional<std::size_t> imag_place{};
};

const std::array<RadialColumn, 4> known_columns{{{{"r", "radius", "rho", "x"}, &RadialTable::r},
                                                 {{"f", "f_real", "source", "rhs", "forcing"},
                                                  &RadialTable::f,
                                                  {"f_imag", "source_imag", "rhs_imag", "forcing_imag"},
                                                  &RadialTable::f_imag},
                                                 {{"u", "u_real", "solution", "phi"},
                                                  &RadialTable::u,
                                                  {"u_imag", "solution_imag", "phi_imag"},
                                                  &RadialTable::u_imag},
                                                 {{"du_dr", "du_dr_real", "dudr", "du/dr", "u'"},
                                                  &RadialTable::derivative,
                                                  {"du_dr_imag", "dudr_imag"},
                                                  &RadialTable::derivative_imag}}};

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
    columns.push_back(derivative);
    columns.back().place = reader.find(derivative.names);
  }
  for (RadialColumn& column : columns) {
    if (column.place && column.imag != nullptr) column.imag_place = reader.find(column.imag_names);
  }
  return columns;
}

void read_cell(TableReader& reader, const Row& row, const RadialColumn& column, RadialTable& table) {
  if (!column.place) return;
  std::vector<Number>& values = table.*column.values;
  if (column.imag == nullptr) return values.push_back(reader.number(row, *column.place));
  ComplexNumber cell = reader.complex(row, *column.place);
  if (column.imag_place) {
    if (cell.imag) reader.fail(row.line, "the imaginary part is given twice");
    cell.imag = reader.number(row, *column.imag_place);
  }
  values.push_back(std::move(cell.real));
  std::vector<Number>& imag = table.*column.imag;
  if (imag.empty() && (!cell.imag || cell.imag->is_zero())) return;
  imag.resize(values.size(), Number::exactly(0.0));
  if (cell.imag) imag.back() = std::move(*cell.imag);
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
  for (const RadialColumn& column : known_columns) {
    rearrange(table.*column.values);
    if (column.imag != nullptr) rearrange(table.*column.imag);
  }
}

}  // namespace

RadialTable read_radial_table(InputFile file, RadialColumns columns, const ColumnChoices& choices) {
  std::vector<Aliases> aliases;
  for (const RadialColumn& column : known_columns) {
    aliases.push_back(column.names);
    if (column.imag != nullptr) aliases.push_back(column.imag_names);
  }
  TableReader reader(std::move(file), aliases, {}, choices);
  const std::vector<RadialColumn> found = find_columns(reader, columns);

  RadialTable table{reader.name()};
  while (const std::optional<Row> row = reader.next()) {
    table.lines.push_back(row->line);
    for (const RadialColumn& column : found) read_cell(reader, *row, column, table);
    if (!std::isfinite(table.r.back().nearest) || table.r.back().nearest < 0) {
      reader.fail(row->line, "r must be a finite number of at least 0");
    }
    for (const std::vector<Number>* part : {&table.f, &table.f_imag}) {
      if (!part->empty() && !std::isfinite(part->back().nearest)) reader.fail(row->line, "f must be finite");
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

int most_digits(const std::vector<Number>& real, const std::vector<Number>& imag) {
  if (imag.empty()) return most_digits(real);
  std::vector<Number> written;
  for (const std::vector<Number>* part : {&real, &imag}) {
    std::ranges::copy_if(*part, std::back_inserter(written), [](const Number& x) { return x.nearest != 0; });
  }
  return most_digits(written);
}

}  // namespace besselcert::io
