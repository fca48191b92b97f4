#include "io/tables/point_reader.hpp"

#include <besselcert/errors.hpp>

#include <fmt/format.h>

#include <cmath>

#include "io/text/formula_text.hpp"
#include "io/text/input_error.hpp"
#include "io/text/point_text.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {

void set_value(verify::CheckRow& row, const ComplexNumber& value, verify::FloatType type, bool as_printed) {
  if (value.imag) {
    row.value_imag = as_printed ? value.imag->in_full() : value.imag->nearest_in(type);
    row.imag_printing = value.imag->printing;
  }
  row.value_printing = value.real.printing;
  if (as_printed || !fits_in_double(type)) {
    row.wide_value = as_printed ? value.real.in_full() : value.real.nearest_in(type);
  }
  row.value = row.wide_value ? static_cast<double>(*row.wide_value) : value.real.rounded_to(type);
}

PointReader::PointReader(InputFile file, PointColumns wanted)
    : table_(std::move(file), point_column_names(), "y", wanted.choices),
      wanted_(std::move(wanted)),
      layout_(named_layout(table_, wanted_)) {}

void PointReader::remark_once(Topic topic, std::size_t line, std::string_view text) {
  if (remarked_.insert(topic).second) table_.origin().remark(text, line);
}

reference::Input PointReader::as_input(const Number& number, std::size_t line) {
  reference::Input input = number.as_input(wanted_.inputs);
  if (!wanted_.inputs.format) return input;
  const verify::FloatType format = *wanted_.inputs.format;
  if (is_new(Topic::input_range) && number.is_beyond(format)) {
    remark_once(Topic::input_range, line,
                fmt::format("the input {} is too small for a {}, and is read as 0", excerpt(number.text),
                            io::name(wanted_.inputs)));
  }
  if (std::abs(number.nearest) < 0x1p53 && number.nearest == std::round(number.nearest) &&
      input.nearest() != number.nearest) {
    remark_once(Topic::whole_input, line,
                fmt::format("no {} equals the input {}, which is read as {}", io::name(wanted_.inputs),
                            excerpt(number.text), input.to_string()));
  }
  // To round a double to a narrower input is just what was asked for.
  const verify::FloatType kept = fits_in_double(format) ? verify::FloatType::binary64 : format;
  if (is_new(Topic::input_digits) && number.has_more_digits_than(kept)) {
    remark_once(
        Topic::input_digits, line,
        fmt::format(
            "inputs from here on have more digits than a {} holds, and are rounded; to keep them, use {}",
            io::name(wanted_.inputs), table_.origin().spelled("inputs", "decimal")));
  }
  return input;
}

void PointReader::remark_on_value(const Number& value, std::size_t line) {
  const verify::FloatType type = wanted_.values.value();
  if (wanted_.as_printed) return;
  if (value.is_beyond(type)) {
    remark_once(
        Topic::value_range, line,
        fmt::format(
            "the value {} is beyond the range of a {}, and is judged as {}; to judge it as written, use {}",
            excerpt(value.text), verify::name(type), shortest(value.rounded_to(type)),
            table_.origin().spelled("printed", "true")));
  } else if (is_new(Topic::value_digits) && value.has_more_digits_than(type)) {
    remark_once(
        Topic::value_digits, line,
        fmt::format("values from here on have more digits than a {} holds, and are rounded to one; to judge "
                    "them all, "
                    "use {} or a wider format, such as {}",
                    verify::name(type), table_.origin().spelled("printed", "true"),
                    table_.origin().spelled("type", verify::narrower_than(type) == type ? "double"
                                                    : fits_in_double(type)              ? "long-double"
                                                                                        : "float128")));
  }
}

ComplexNumber PointReader::complex(const Row& row, std::size_t real, std::optional<std::size_t> imag) {
  if (!imag || row.cells[*imag].empty()) return table_.complex(row, real);
  return {table_.number(row, real), table_.number(row, *imag)};
}

bool PointReader::is_off_axis(const Row& row) {
  const PointLayout& layout = layout_.value();
  if (!layout.x) return false;
  const std::optional<Number> imag = complex(row, *layout.x, layout.x_imag).imag;
  return imag && imag->nearest != 0;
}

void PointReader::read_function_and_order(const Row& row, const ValueColumn& column,
                                          reference::Point& point) {
  const PointLayout& layout = layout_.value();
  std::optional<reference::Input> named_order;
  if (layout.function) {
    const NamedFunction named = named_function(row.cells[*layout.function]);
    point.function = named.function;
    if (named.order) named_order = *named.order;
  } else {
    point.function = column.function ? *column.function : wanted_.function.value();
  }
  if (point.function != wanted_.function.value_or(point.function)) {
    table_.fail(row.line, "the row's function is not the one asked for");
  }
  if (!reference::detail::takes_order(point.function)) named_order = 0;
  point.function = with_numbers_as(wanted_.inputs, point.function);
  const bool in_row = layout.order && !(named_order && row.cells[*layout.order].empty());
  if (!in_row && !column.order && !named_order && !wanted_.order) {
    table_.fail_header("there is no column 'order', and no " + table_.origin().spelled("order", "N"));
  }
  point.order = in_row         ? as_input(table_.number(row, *layout.order), row.line)
                : column.order ? column.order->as_input(wanted_.inputs)
                : named_order  ? *named_order
                               : *wanted_.order;
  if (named_order && point.order != *named_order) {
    table_.fail(row.line, reference::detail::takes_order(point.function)
                              ? "the row's order is not that of its function's name"
                              : "the row has an order, but its function takes none");
  }
  if (wanted_.order && point.order != *wanted_.order) {
    table_.fail(row.line, "the row's order is not the one asked for");
  }
}

void PointReader::read_arguments(const Row& row, const ValueColumn& column, verify::CheckRow& result) {
  const PointLayout& layout = layout_.value();
  reference::Point& point = result.point;
  if (layout.x_is_index && !takes_index(point.function)) {
    table_.fail_header("there is no column 'x', and only a zero has an index");
  }
  const ComplexNumber x = column.x ? ComplexNumber{*column.x} : complex(row, layout.x.value(), layout.x_imag);
  set_argument(point, as_input(x.real, row.line),
               x.imag ? std::optional(as_input(*x.imag, row.line)) : std::nullopt);
  if (wanted_.inputs.format) result.x_printing = x.real.printing;
  if (!layout.y || row.cells[*layout.y].empty()) return require_y_is_optional(point.function);
  const Number y = table_.number(row, *layout.y);
  if (takes_y(point.function)) {
    point.y = as_input(y, row.line);
  } else if (y.nearest != x.real.nearest && !std::isnan(y.nearest)) {
    remark_once(Topic::unused_y, row.line,
                fmt::format("ignored the column y where the function, such as {}, takes none",
                            besselcert::name(point.function)));
  }
}

void PointReader::add(const Row& row, const ValueColumn& column, std::vector<verify::CheckRow>& rows) {
  verify::CheckRow result{.line = row.line};
  // The value comes first, so that a damaged one is an error even in a row that is skipped.
  if (wanted_.values) {
    const bool blank = row.cells[column.real.value()].empty();  // which is how pandas writes NaN
    const Number nan = Number::exactly(std::nan(""));
    ComplexNumber value = blank ? ComplexNumber{nan} : complex(row, column.real.value(), column.imag);
    // On the real axis, an empty imaginary part only says that there is none.
    if (column.imag && !value.imag && is_off_axis(row)) value.imag = nan;
    set_value(result, value, *wanted_.values, wanted_.as_printed);
    result.value_is_missing = blank;
    remark_on_value(value.real, row.line);
    if (value.imag) remark_on_value(*value.imag, row.line);
  }
  const auto unsupported = [&](const std::string& cause) {
    if (!wanted_.skip_unsupported) {
      table_.fail(row.line, cause + (wanted_.values ? "; to leave out such rows, use " +
                                                          table_.origin().spelled("skip-unsupported", "true")
                                                    : ""));
    }
    remark_once(Topic::skipped, row.line, "the first row that is skipped: " + cause);
    ++skipped_;
  };
  try {
    read_function_and_order(row, column, result.point);
    read_arguments(row, column, result);
    // Where a real x has no real value, there is still a right answer to judge by.
    if (value_kind(result.point) == reference::ValueKind::not_real && !wanted_.values &&
        !wanted_.to_be_judged) {
      check_domain(result.point);
    }
    rows.push_back(std::move(result));
  } catch (const std::domain_error& error) {
    unsupported(error.what());
  } catch (const LimitExceeded& error) {
    unsupported(error.what());
  }
}

bool PointReader::suits_plain_rows() const {
  if (!any_rows_ || !layout_ || !wanted_.values || wanted_.as_printed || layout_->values.size() != 1) {
    return false;
  }
  const ValueColumn& column = layout_->values.front();
  return layout_->x && !layout_->x_imag && !layout_->x_is_index && column.real && !column.imag &&
         !column.order && !column.x;
}

/// Empty unless the cell names a function, and no order with it.
std::optional<Function> PointReader::plain_function(std::string_view cell) {
  constexpr std::size_t most_remembered = 256;
  if (const auto known = plain_functions_.find(cell); known != plain_functions_.end()) return known->second;
  const std::optional<NamedFunction> named = find_function(cell);
  const std::optional<Function> function =
      named && !named->order ? std::optional(named->function) : std::nullopt;
  if (plain_functions_.size() < most_remembered) plain_functions_.emplace(cell, function);
  return function;
}

bool PointReader::add_plain(const PlainRow& row, std::vector<verify::CheckRow>& rows) {
  if (!layout_ || !wanted_.inputs.format || !wanted_.values) return false;
  const PointLayout& layout = *layout_;
  const ValueColumn& column = layout.values.front();
  const verify::FloatType inputs = *wanted_.inputs.format;
  const PlainCell& x_cell = row.cells[layout.x.value()];
  const PlainCell& value_cell = row.cells[column.real.value()];
  const std::optional<Function> function = layout.function ? plain_function(row.cells[*layout.function].text)
                                           : column.function ? column.function
                                                             : wanted_.function;
  const std::optional<double> given_order =
      wanted_.order && wanted_.order->is_double() ? std::optional(wanted_.order->nearest()) : std::nullopt;
  const std::optional<double> order = layout.order ? row.cells[*layout.order].number_in(inputs) : given_order;
  const std::optional<double> x = x_cell.number_in(inputs);
  const bool has_y = layout.y && (row.cells[*layout.y].number || !row.cells[*layout.y].text.empty());
  const std::optional<double> y = has_y ? row.cells[*layout.y].number_in(inputs) : x;
  const std::optional<double> value = value_cell.number_in(*wanted_.values);
  if (!function || !order || !x || !y || !value) return false;
  if (!reference::detail::takes_order(*function) && *order != 0) return false;
  if (*function != wanted_.function.value_or(*function) || (wanted_.order && order != given_order) ||
      (has_y && !takes_y(*function) && y != x)) {
    return false;
  }

  verify::CheckRow& result = rows.emplace_back();
  result.line = row.line;
  result.point.function = with_numbers_as(wanted_.inputs, *function);
  result.point.order = *order;
  result.point.x = *x;
  result.point.y = *y;
  result.value = *value;
  result.value_printing = value_cell.printing;
  result.x_printing = x_cell.printing;
  try {
    static_cast<void>(value_kind(result.point));
  } catch (const std::logic_error&) {
    rows.pop_back();
    return false;
  }
  return true;
}

std::vector<verify::CheckRow> PointReader::read(std::size_t count) {
  std::vector<verify::CheckRow> rows;
  read(count, rows);
  return rows;
}

bool PointReader::read(std::size_t count, std::vector<verify::CheckRow>& rows) {
  rows.clear();
  const PlainRowTaker take = [&](const PlainRow& row) {
    return rows.size() + 1 < count && add_plain(row, rows);
  };
  while (rows.size() < count) {
    if (suits_plain_rows()) table_.offer_plain(take);
    const std::optional<Row> row = table_.next();
    if (!row) break;
    if (!layout_) layout_ = positional_layout(table_, *row, wanted_);
    at_line(name(), row->line, [&] {
      for (const ValueColumn& column : layout_->values) add(*row, column, rows);
    });
    any_rows_ = true;
  }
  if (!any_rows_) table_.fail(0, "the file has no rows");
  return !rows.empty();
}

}  // namespace besselcert::io
