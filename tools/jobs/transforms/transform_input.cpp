#include "jobs/transforms/transform_input.hpp"

#include <besselcert/detail/arguments.hpp>

#include <cmath>

#include "cli/console.hpp"
#include "io/radial_reader.hpp"

namespace besselcert::cli {
namespace {

using Kind = verify::TransformHint::Kind;

/// More than a double needs, so that a decimal order or radius is as good as exact.
constexpr int checking_bits = 192;

/// A column with long numbers is decimal throughout, its short ones too.
io::InputMode written_mode(int digits) {
  return digits > io::longest_print ? io::InputMode::decimal : io::InputMode::nearest_double;
}

int most_digits(const io::ComplexColumn& column) {
  int digits = 0;
  for (const std::vector<io::Number>* part : {&column.real, &column.imag}) {
    for (const io::Number& number : *part) {
      if (!number.is_zero()) digits = std::max(digits, number.printing ? number.printing->digits : 17);
    }
  }
  return digits;
}

reference::Signal signal_of(const io::ComplexColumn& column, io::InputMode mode) {
  return {io::values_of<BigFloat>(column.real, mode), io::values_of<BigFloat>(column.imag, mode)};
}

reference::TransformNodes nodes_of(const io::TransformTable& table) {
  return {io::values_of<BigFloat>(table.r, written_mode(io::most_digits(table.r))),
          io::values_of<BigFloat>(table.k, written_mode(io::most_digits(table.k)))};
}

/// Those of the shorter column.
int node_digits(const io::TransformTable& table) {
  const int r = io::most_digits(table.r);
  const int k = io::most_digits(table.k);
  return table.r.empty() || table.k.empty() ? std::max(r, k) : std::min(r, k);
}

[[noreturn]] void refuse_nodes(const TransformInput& input, const verify::TransformHint& hint) {
  const bool at_row = hint.kind == Kind::foreign_nodes || hint.kind == Kind::inaccurate_zeros;
  throw io::InputError(input.table.name, at_row ? input.table.lines.at(hint.index - 1) : 0,
                       report::advice(hint, input.transform));
}

}  // namespace

Options transform_options() {
  return {{"--order", "N", "Any real order from 0", Role::required},
          {"--radius", "R", "Where f ends", Role::required},
          {"--convention", "C", "gsl (default), hankel.jl, pyhank or series"},
          {"--inverse", "", "From the transform back to f", Role::flag},
          {"--modes", "M", "The number of rows to expect"},
          inputs_option(),
          column_option()};
}

report::NamedTransform named_transform(const Arguments& arguments) {
  const io::InputMode mode = input_mode(arguments);
  const reference::Input order = required(input(arguments, "order", mode), "the order");
  const reference::Input radius = required(input(arguments, "radius", mode), "the radius");
  const reference::TransformSetting setting{
      order.value(), radius.value(),
      arguments
          .choice<HankelConvention>("convention",
                                    {all_hankel_conventions.begin(), all_hankel_conventions.end()})
          .value_or(HankelConvention::gsl),
      arguments.flag("inverse") ? HankelDirection::inverse : HankelDirection::forward};
  detail::check_order(setting.order);
  detail::check_length(setting.radius, "the radius");
  return {setting, arguments.count("modes").value_or(0), order.to_string(), radius.to_string()};
}

TransformInput read_transform_input(const Arguments& arguments, io::TransformColumns columns) {
  TransformInput input{
      named_transform(arguments),
      io::read_transform_table(required(arguments.text("file"), "FILE"), columns, column_choices(arguments)),
      {}};
  const io::TransformTable& table = input.table;
  const std::size_t rows = table.lines.size();
  if (arguments.has("modes") && input.transform.modes != rows) {
    throw io::InputError(table.name, 0,
                         fmt::format("{} modes need as many rows, but the file has {}. {}",
                                     input.transform.modes, rows, report::nodes_command(input.transform)));
  }
  input.transform.modes = rows;
  const bool forward = input.transform.setting.direction == HankelDirection::forward;
  const io::ComplexColumn& column = forward ? table.f : table.transform;
  input.values =
      signal_of(column, arguments.has("inputs") ? input_mode(arguments) : written_mode(most_digits(column)));
  for (std::size_t i = 0; i < rows; ++i) {
    if (isfinite(input.values.real[i]) && (input.values.imag.empty() || isfinite(input.values.imag[i]))) {
      continue;
    }
    throw io::InputError(
        table.name, table.lines[i],
        fmt::format("{} is not finite, and every node needs a value. {}", forward ? "f" : "the transform",
                    report::nodes_command(input.transform)));
  }
  return input;
}

void require_own_nodes(const TransformInput& input, const reference::TransformNodes& truth) {
  constexpr double coarsest_print = 1e-3;
  constexpr double bearable = 1e-6;
  const double precision = std::min(std::pow(10.0, 1 - node_digits(input.table)), coarsest_print);
  const std::optional<verify::TransformHint> hint =
      verify::explain_nodes(input.transform.setting, nodes_of(input.table), truth, precision);
  if (!hint) return;
  if (hint->kind != Kind::inaccurate_zeros || hint->number > bearable) refuse_nodes(input, *hint);
  warn(fmt::format("the values are taken to be at the true nodes, but {}",
                   report::advice(*hint, input.transform)));
}

Options transform_limit_options() {
  return {{"--max-eps", "E",
           fmt::format("The largest error that passes, in epsilons of the largest value (default {})",
                       verify::default_transform_eps)},
          {"--max-ulp", "U", "The same for r and k, in ULP (default: the larger of that default and E)"}};
}

verify::TransformLimits transform_limits(const Arguments& arguments) {
  verify::TransformLimits limits;
  limits.max_eps = arguments.number("max-eps").value_or(limits.max_eps);
  limits.max_node_ulp = arguments.number("max-ulp").value_or(std::max(limits.max_node_ulp, limits.max_eps));
  verify::detail::check_limit(limits.max_eps, "the limit in eps");
  verify::detail::check_limit(limits.max_node_ulp, "the limit in ULP");
  return limits;
}

report::TransformReport check_transform_file(const Arguments& arguments) {
  const WorkingPrecision precision(checking_bits);
  const verify::TransformLimits limits = transform_limits(arguments);
  const TransformInput input = read_transform_input(arguments, io::TransformColumns::both);
  const io::TransformTable& table = input.table;
  const io::ComplexColumn& output =
      input.transform.setting.direction == HankelDirection::forward ? table.transform : table.f;
  const int digits = most_digits(output);
  verify::TransformCheck check = verify::check_transform(
      input.transform.setting,
      {input.values, signal_of(output, written_mode(digits)), nodes_of(table), digits, node_digits(table)},
      limits);
  // Such a file does not hold this transform, so there is nothing to judge.
  for (const verify::TransformHint& hint : check.hints) {
    const bool rows_lost = hint.kind == Kind::modes && hint.index + 1 != table.lines.size();
    if (rows_lost || hint.kind == Kind::foreign_nodes) refuse_nodes(input, hint);
  }
  return {.file = table.name,
          .transform = input.transform,
          .check = std::move(check),
          .lines = table.lines,
          .is_complex = !table.f.imag.empty() || !table.transform.imag.empty()};
}

}  // namespace besselcert::cli
