#include "io/radial_reader.hpp"

#include <besselcert/limits.hpp>

#include <cmath>

#include "io/table_reader.hpp"

namespace besselcert::io {

RadialTable read_radial_table(const std::string& path, RadialColumns columns) {
  std::vector<Aliases> aliases{
      {"r", "radius", "rho", "x"}, {"f", "source", "rhs", "forcing"}, {"u", "solution", "phi"}};
  TableReader reader(path, aliases);
  if (columns == RadialColumns::source) aliases.pop_back();
  const bool by_position = reader.names().empty() || (reader.names_in_comment() && !reader.find(aliases[0]) &&
                                                      !reader.find(aliases[1]));
  if (by_position && reader.width() != aliases.size()) {
    reader.fail_header(columns == RadialColumns::source ? "expected the columns r, f"
                                                        : "expected the columns r, f, u");
  }
  std::vector<std::size_t> places;
  for (const Aliases& names : aliases) {
    const std::optional<std::size_t> place = by_position ? places.size() : reader.find(names);
    if (!place) reader.fail_header("there is no column '" + std::string(names.front()) + "'");
    places.push_back(*place);
  }

  RadialTable table{reader.name()};
  while (const std::optional<Row> row = reader.next()) {
    Number r = reader.number(*row, places[0]);
    Number f = reader.number(*row, places[1]);
    if (!std::isfinite(r.nearest) || r.nearest < 0) {
      reader.fail(row->line, "r must be a finite number of at least 0");
    }
    if (!table.r.empty() && r.nearest <= table.r.back().nearest) {
      reader.fail(row->line, "r must increase from each row to the next");
    }
    if (!std::isfinite(f.nearest)) reader.fail(row->line, "f must be finite");
    table.lines.push_back(row->line);
    table.r.push_back(std::move(r));
    table.f.push_back(std::move(f));
    if (columns == RadialColumns::source_and_solution) table.u.push_back(reader.number(*row, places[2]));
    constexpr double bytes_per_row = 2000;  // with what the solvers hold
    detail::require_memory(bytes_per_row * static_cast<double>(table.r.size()), "a table of this many rows");
  }
  if (table.r.empty()) reader.fail(0, "the file has no rows");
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
