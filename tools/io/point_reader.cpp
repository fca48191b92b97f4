#include "io/point_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/input_error.hpp"
#include "io/text.hpp"

namespace besselcert::io {
namespace {

enum Column : std::size_t { function_column, order_column, x_column, y_column, value_column };

const std::vector<Aliases>& aliases() {
  static const std::vector<Aliases> all{{"function", "func", "fn", "fun"},
                                        {"order", "nu", "n", "v", "\u03bd"},
                                        {"x", "z", "arg", "argument", "index"},
                                        {"y"},
                                        {"value", "result", "val", "computed", "output"}};
  return all;
}

}  // namespace

Function parse_function(std::string_view text) {
  if (const std::optional<Function> function = function_named(text)) return *function;
  std::vector<std::string_view> names;
  names.reserve(all_functions.size());
  for (const Function function : all_functions) names.push_back(name(function));
  throw std::invalid_argument(
      fmt::format("{} is not a function; the functions are {}", excerpt(text), fmt::join(names, ", ")));
}

PointReader::PointReader(const std::string& path, PointColumns wanted)
    : table_(path, aliases(), "y"), wanted_(std::move(wanted)) {
  const bool any_known =
      std::ranges::any_of(aliases(), [&](const Aliases& names) { return table_.find(names).has_value(); });
  if (!table_.names().empty() && (any_known || !table_.names_in_comment())) find_named_columns();
}

void PointReader::find_named_columns() {
  function_ = table_.find(aliases()[function_column]);
  order_ = table_.find(aliases()[order_column]);
  x_ = table_.find(aliases()[x_column]);
  y_ = table_.find(aliases()[y_column]);
  value_ = table_.find(aliases()[value_column]);
  if (!x_ && wanted_.function == Function::j_zero) x_ = table_.find({"k", "m", "s"});
  if (!value_ && !function_) {
    // The values may be headed by their function, if there is no doubt which column that is.
    const auto is_function = [&](const std::string& column) {
      const std::optional<Function> named = function_named(column);
      return named && named == wanted_.function.value_or(*named);
    };
    if (std::ranges::count_if(table_.names(), is_function) == 1) {
      const auto column = std::ranges::find_if(table_.names(), is_function);
      value_ = static_cast<std::size_t>(column - table_.names().begin());
      wanted_.function = function_named(*column);
    }
  }
  if (!x_) table_.fail_header("there is no column 'x'");
  if (!value_ && wanted_.values) table_.fail_header("there is no column 'value'");
  if (!order_ && !wanted_.order) table_.fail_header("there is no column 'order', and no --order");
  if (!function_ && !wanted_.function) table_.fail_header("there is no column 'function', and no --function");
}

void PointReader::assign_positions(const Row& first) {
  std::size_t next = 0;
  if (!parse_number(first.cells.front())) function_ = next++;
  if (!function_ && !wanted_.function) table_.fail_header("there is no column 'function', and no --function");
  if (!wanted_.order) order_ = next++;
  x_ = next++;
  const std::size_t value_columns = wanted_.values ? 1 : 0;
  const bool may_have_y = function_ || wanted_.function == Function::ik;
  if (may_have_y && table_.width() > next + value_columns) y_ = next++;
  if (wanted_.values) value_ = next++;
  const bool ignored_value = !wanted_.values && function_ && table_.width() == next + 1;
  if (next != table_.width() && !ignored_value) {
    table_.fail_header(fmt::format("expected the columns {}x{}; add a header to name others",
                                   wanted_.order ? "" : "order, ", wanted_.values ? ", value" : ""));
  }
}

verify::CheckRow PointReader::convert(const Row& row) {
  verify::CheckRow result{.line = row.line};
  reference::Point& point = result.point;
  point.function = function_ ? parse_function(row.cells[*function_]) : wanted_.function.value();
  point.order = order_ ? table_.number(row, *order_).as_input(wanted_.inputs) : wanted_.order.value();
  if (point.function != wanted_.function.value_or(point.function)) {
    table_.fail(row.line, "the row's function is not the one asked for");
  }
  if (wanted_.order && point.order != *wanted_.order) {
    table_.fail(row.line, "the row's order is not the one asked for");
  }
  const Number x = table_.number(row, x_.value());
  point.y = point.x = x.as_input(wanted_.inputs);
  result.x_printing = x.printing;
  if (point.function == Function::ik && y_ && !row.cells[*y_].empty()) {
    point.y = table_.number(row, *y_).as_input(wanted_.inputs);
  }
  check_domain(point);
  if (wanted_.values) {
    const Number value = table_.number(row, value_.value());
    result.value = value.rounded_to(*wanted_.values);
    result.value_printing = value.printing;
  }
  return result;
}

std::vector<verify::CheckRow> PointReader::read(std::size_t count) {
  std::vector<verify::CheckRow> rows;
  while (rows.size() < count) {
    const std::optional<Row> row = table_.next();
    if (!row) break;
    if (!x_) assign_positions(*row);
    rows.push_back(at_line(name(), row->line, [&] { return convert(*row); }));
    any_rows_ = true;
  }
  if (!any_rows_) table_.fail(0, "the file has no rows");
  return rows;
}

}  // namespace besselcert::io
