#include "io/tables/point_layout.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/verify/measures.hpp>

#include <fmt/format.h>

#include <algorithm>

#include "io/text/formula_text.hpp"
#include "io/text/function_names.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

enum Role : std::size_t {
  function_role,
  order_role,
  x_role,
  x_imag_role,
  y_role,
  value_role,
  value_imag_role
};

const Aliases& aliases(Role role) { return point_column_names()[role]; }

/// Without the argument of "I0(x)".
std::string_view bare(std::string_view heading) {
  return trimmed(heading.substr(0, heading.find_first_of("([")));
}

/// What a heading such as "K", "I0", "J_1/2(x)", "n=2" or "2" says of the values under it.
std::optional<ValueColumn> described_by(std::string_view heading) {
  std::string text(bare(heading));
  std::erase_if(text, [](char c) { return c == '{' || c == '}' || c == ' '; });
  if (const std::optional<NamedFunction> named = find_function(text)) {
    return ValueColumn{.function = named->function,
                       .order = named->order ? std::optional(Number::exactly(*named->order)) : std::nullopt};
  }
  const std::size_t digits = std::min(text.find_first_of("-.0123456789"), text.size());
  std::optional<Number> number = parse_number(std::string_view(text).substr(digits));
  if (!number) return std::nullopt;
  text.resize(digits);
  const bool equation = text.ends_with('=') || lowercase(text).starts_with("order");
  if (text.ends_with('=') || text.ends_with('_')) text.pop_back();
  if (text.empty() || (equation && std::ranges::count(aliases(order_role), lowercase(text)) > 0)) {
    return ValueColumn{.order = std::move(number)};
  }
  const std::optional<NamedFunction> named = find_function(text);
  if (!named || named->order) return std::nullopt;
  return ValueColumn{.function = named->function, .order = std::move(number)};
}

/// A lone i, j, k or y is more likely a variable than a function.
bool may_be_variable(std::string_view heading) {
  return heading.size() == 1 && heading[0] >= 'a' && heading[0] <= 'z';
}

class HeaderParser {
 public:
  HeaderParser(TableReader& table, const PointColumns& wanted) : table_(table), wanted_(wanted) {}

  PointLayout layout() && {
    layout_.function = table_.find(aliases(function_role));
    find_order_and_x();
    layout_.x_imag = table_.find(aliases(x_imag_role));
    find_values();
    if (!wanted_.function || takes_y(*wanted_.function) || layout_.function) {
      layout_.y = table_.find(aliases(y_role));
    }
    const auto all_have = [&](auto member) {
      return std::ranges::all_of(layout_.values,
                                 [&](const ValueColumn& column) { return (column.*member).has_value(); });
    };
    if (!layout_.x && !all_have(&ValueColumn::x)) fail_missing("x");
    const bool needs_order = !wanted_.function || reference::detail::takes_order(*wanted_.function);
    if (needs_order && !layout_.order && !wanted_.order && !layout_.function &&
        !all_have(&ValueColumn::order)) {
      table_.fail_header("there is no column 'order', and no " + table_.origin().spelled("order", "N"));
    }
    if (!layout_.function && !wanted_.function && !all_have(&ValueColumn::function)) {
      table_.fail_header("there is no column 'function', and no " +
                         table_.origin().spelled("function", "NAME"));
    }
    if (!note_.empty()) table_.origin().remark(note_);
    return std::move(layout_);
  }

 private:
  void find_order_and_x() {
    layout_.x = table_.find(aliases(x_role));
    const bool may_count_zeros =
        wanted_.function ? takes_index(*wanted_.function) : layout_.function.has_value();
    if (!layout_.x && may_count_zeros) {
      layout_.x = table_.find({"x", "index", "k", "m", "s"});
      // Then n is the index, if something else gives the order.
      const auto other_order = [&] { return wanted_.order || table_.find({"order", "nu", "v", "\u03bd"}); };
      if (!layout_.x && other_order()) layout_.x = table_.find({"x", "n"});
      layout_.x_is_index = layout_.x.has_value();
    }
    layout_.order = table_.find(aliases(order_role));
  }

  /// The free columns whose headings make values of them.
  std::vector<ValueColumn> described_columns() {
    std::vector<ValueColumn> columns;
    for (std::size_t c = 0; c < table_.width(); ++c) {
      const std::string& heading = table_.names()[c];
      std::optional<ValueColumn> column = table_.is_free(c) ? described_by(heading) : std::nullopt;
      if (!column || (column->function && layout_.function)) continue;
      if (column->function && wanted_.function && column->function != wanted_.function) continue;
      if (bare(heading) == "y" && wanted_.function != column->function) continue;
      // With a row for each order, the bare numbers are x.
      if (!layout_.x && layout_.order && !column->function) std::swap(column->order, column->x);
      if (column->order && layout_.order) continue;
      if (column->order && wanted_.order && column->order->as_input(wanted_.inputs) != *wanted_.order) {
        continue;
      }
      column->real = c;
      columns.push_back(std::move(*column));
    }
    return columns;
  }

  /// The one column that is left, unless its heading says that it holds another function or order.
  std::optional<std::size_t> remaining_column() {
    std::vector<std::size_t> left;
    for (std::size_t c = 0; c < table_.width(); ++c) {
      if (table_.is_free(c) && !column_key(table_.names()[c]).ends_with("_imag")) left.push_back(c);
    }
    const auto is_y = [&](std::size_t c) { return column_key(table_.names()[c]) == "y"; };
    const bool y_is_argument = wanted_.function ? takes_y(*wanted_.function) : left.size() > 1;
    if (y_is_argument) std::erase_if(left, is_y);
    if (left.size() != 1) return std::nullopt;
    const std::string& heading = table_.names()[left.front()];
    const bool is_axis = is_y(left.front()) && layout_.x && table_.names()[*layout_.x].starts_with('X');
    if (described_by(heading) && !may_be_variable(bare(heading)) && !is_axis) return std::nullopt;
    note_ = fmt::format("took the column {} for the values, as no other is left", table_.label(left.front()));
    return left.front();
  }

  /// A column that was chosen for the values, or is headed "value". Its heading gives way to the flags.
  ValueColumn named_column(std::size_t place) {
    const std::string& heading = table_.names()[place];
    ValueColumn column = bare(heading) == "y" ? ValueColumn() : described_by(heading).value_or(ValueColumn());
    if (column.function && wanted_.function && column.function != wanted_.function) {
      note_ = fmt::format("took the column {} for values of {}, though it is headed like {}",
                          table_.label(place), name(*wanted_.function), name(*column.function));
      column = {};
    }
    column.real = place;
    if (layout_.order) column.order.reset();
    return column;
  }

  void find_values() {
    const std::optional<std::size_t> named = table_.find(aliases(value_role));
    std::vector<ValueColumn> described =
        table_.was_chosen("value") ? std::vector<ValueColumn>() : described_columns();
    const auto is_variable = [&](const ValueColumn& column) {
      return may_be_variable(table_.names()[*column.real]);
    };
    if (named || !std::ranges::all_of(described, is_variable)) std::erase_if(described, is_variable);
    if (named && !described.empty() && wanted_.values) {
      table_.fail_two_columns("value", *named, described.front().real.value());
    }
    if (named) described = {named_column(*named)};
    if (described.empty() && wanted_.values) {
      described = {{.real = remaining_column()}};
      if (!described.front().real) fail_missing("value");
    }
    if (described.empty()) described.emplace_back();
    for (ValueColumn& column : described) {
      if (!column.real) continue;
      table_.assign(*column.real, "value");
      const std::string own_part = column_key(table_.names()[*column.real]) + "_imag";
      column.imag = described.size() == 1 ? table_.find(aliases(value_imag_role)) : std::nullopt;
      if (!column.imag) column.imag = table_.find({own_part});
    }
    if (named && !wanted_.values) table_.assign(*named, "");  // so that it is named as ignored
    layout_.values = std::move(described);
  }

  [[noreturn]] void fail_missing(std::string_view role) const {
    table_.fail_header(fmt::format("there is no column '{}' (rename one, or choose it with {})", role,
                                   table_.origin().spelled("column", fmt::format("{}=NAME", role))));
  }

  TableReader& table_;
  const PointColumns& wanted_;
  PointLayout layout_;
  std::string note_;  ///< on how the column of values was picked
};

/// Whether "0,1" could be a row: the value 1 at x = 0.
bool is_one_at_zero(const PointColumns& wanted) {
  try {
    return verify::evaluate_in(verify::FloatType::binary64,
                               {wanted.function.value(), wanted.order.value(), 0}) == 1;
  } catch (const Undecided&) {
    return false;
  } catch (const std::logic_error&) {
    return false;
  }
}

}  // namespace

std::span<const Aliases> point_column_names() {
  static const std::vector<Aliases> all{
      {"function", "func", "fn", "fun"},
      {"order", "nu", "n", "v", "\u03bd"},
      {"x", "z", "arg", "argument"},
      {"x_imag", "z_imag", "arg_imag", "argument_imag"},
      {"y"},
      {"value", "result", "val", "computed", "output", "zero", "root"},
      {"value_imag", "result_imag", "val_imag", "computed_imag", "output_imag"}};
  return all;
}

std::optional<PointLayout> named_layout(TableReader& table, const PointColumns& wanted) {
  const auto is_known = [](const std::string& heading) {
    return std::ranges::any_of(point_column_names(), [key = column_key(heading)](const Aliases& names) {
      return std::ranges::count(names, key) > 0;
    });
  };
  if (table.names().empty() || (table.names_in_comment() && std::ranges::none_of(table.names(), is_known))) {
    return std::nullopt;
  }
  return HeaderParser(table, wanted).layout();
}

PointLayout positional_layout(const TableReader& table, const Row& first, const PointColumns& wanted) {
  PointLayout layout{.values = {{}}};
  std::size_t next = 0;
  const std::string& lead = first.cells.front();
  if (!parse_complex(lead) && (!wanted.function || find_function(lead))) layout.function = next++;
  if (!layout.function && !wanted.function) {
    table.fail_header("there is no column 'function', and no " + table.origin().spelled("function", "NAME"));
  }
  const std::size_t value_columns = wanted.values ? 1 : 0;
  const bool named_order = layout.function && find_function(lead).value_or(NamedFunction{}).order &&
                           table.width() == 2 + value_columns;
  if (!wanted.order && !named_order) layout.order = next++;
  layout.x = next++;
  const bool may_have_y = layout.function || takes_y(*wanted.function);
  if (may_have_y && table.width() > next + value_columns) layout.y = next++;
  if (wanted.values) layout.values.front().real = next++;
  const bool ignored_value = !wanted.values && layout.function && table.width() == next + 1;
  if (next != table.width() && !ignored_value) {
    table.fail_header(fmt::format("expected the columns {}x{}; add a header to name others",
                                  wanted.order ? "" : "order, ", wanted.values ? ", value" : ""));
  }
  if (wanted.values && are_default_labels(first.cells) &&
      !(table.width() == 2 && wanted.order && is_one_at_zero(wanted))) {
    table.fail(first.line,
               "this could be a row, or the header that pandas gives to columns without names; name "
               "the columns, or save with header=False");
  }
  return layout;
}

}  // namespace besselcert::io
