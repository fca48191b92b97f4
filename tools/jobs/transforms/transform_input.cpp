#include "jobs/transforms/transform_input.hpp"

#include <besselcert/detail/arguments.hpp>

#include <cmath>

#include "io/tables/radial_reader.hpp"

namespace besselcert::jobs {
namespace {

using Kind = verify::TransformHint::Kind;

io::InputMode written_mode(int digits) {
  return digits > io::longest_print ? io::InputMode::decimal : io::InputMode::nearest_double;
}

reference::Signal signal_of(const io::ComplexColumn& column, io::InputMode mode) {
  return {io::values_of<BigFloat>(column.real, mode), io::values_of<BigFloat>(column.imag, mode)};
}

}  // namespace

reference::Signal written_signal(const io::ComplexColumn& column) {
  return signal_of(column, written_mode(most_digits(column)));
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

reference::TransformNodes written_nodes(const io::TransformTable& table) {
  return {io::values_of<BigFloat>(table.r, written_mode(io::most_digits(table.r))),
          io::values_of<BigFloat>(table.k, written_mode(io::most_digits(table.k)))};
}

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

Options transform_options() {
  return {
      {"--order", "N", "Any real order from 0", Role::required},
      {"--radius", "R", "Where f ends. With a formula, the default is infinity"},
      {"--source", "FORMULA", "f as a formula in r, n and R, for the integral in place of the discrete sum"},
      {"--convention", "C",
       "gsl (default), hankel.jl or pyhank; for the sum also series; for the integral also scipy.fht, plain "
       "or spherical"},
      {"--inverse", "", "From the transform back to f", Role::flag},
      {"--modes", "M", "The number of rows to expect"},
      inputs_option(),
      column_option()};
}

report::NamedTransform named_transform(const Request& request) {
  const io::InputMode mode = input_mode(request);
  const reference::Input order = required(input(request, "order", mode), "the order");
  const reference::Input radius = required(input(request, "radius", mode), request.spelled("radius"));
  const reference::TransformSetting setting{
      order.value(), radius.value(),
      request
          .choice<HankelConvention>("convention",
                                    {all_hankel_conventions.begin(), all_hankel_conventions.end()})
          .value_or(HankelConvention::gsl),
      request.flag("inverse") ? HankelDirection::inverse : HankelDirection::forward};
  detail::check_order(setting.order);
  detail::check_length(setting.radius, "the radius");
  return {setting, request.count("modes").value_or(0), order.to_string(), radius.to_string(),
          request.door.spelling};
}

io::TransformTable read_transform_file(const Request& request, io::TransformColumns columns) {
  return io::read_transform_table(request.open(required(request.text("file"), request.spelled("FILE"))),
                                  columns, column_choices(request));
}

void refuse_without_source(const Request& request, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    if (!request.has(key) || request.has("source")) continue;
    throw std::invalid_argument(fmt::format("{} needs {}", request.spelled(key), request.spelled("source")));
  }
}

TransformInput transform_input(const Request& request, report::NamedTransform transform,
                               io::TransformTable read) {
  TransformInput input{std::move(transform), std::move(read), {}};
  const io::TransformTable& table = input.table;
  const std::size_t rows = table.lines.size();
  if (request.has("modes") && input.transform.modes != rows) {
    throw io::InputError(table.name, 0,
                         fmt::format("{} modes need as many rows, but the file has {}. {}",
                                     input.transform.modes, rows, report::nodes_command(input.transform)));
  }
  input.transform.modes = rows;
  const bool forward = input.transform.setting.direction == HankelDirection::forward;
  const io::ComplexColumn& column = forward ? table.f : table.transform;
  input.values = request.has("inputs") ? signal_of(column, input_mode(request)) : written_signal(column);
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

report::TransformReport judge_sum(const TransformInput& input, const verify::TransformLimits& limits) {
  const io::TransformTable& table = input.table;
  const io::ComplexColumn& output =
      input.transform.setting.direction == HankelDirection::forward ? table.transform : table.f;
  return {.file = table.name,
          .transform = input.transform,
          .check = verify::check_transform(input.transform.setting,
                                           {input.values, written_signal(output), written_nodes(table),
                                            most_digits(output), node_digits(table)},
                                           limits),
          .lines = table.lines,
          .is_complex = !table.f.imag.empty() || !table.transform.imag.empty()};
}

verify::TransformLimits transform_limits(const Request& request) {
  verify::TransformLimits limits;
  limits.max_eps = request.number("max-eps").value_or(limits.max_eps);
  limits.max_node_ulp = request.number("max-ulp").value_or(std::max(limits.max_node_ulp, limits.max_eps));
  verify::detail::check_limit(limits.max_eps, "the limit in eps");
  verify::detail::check_limit(limits.max_node_ulp, "the limit in ULP");
  return limits;
}

double finite_double(const BigFloat& x) {
  const auto nearest = static_cast<double>(x);
  if (!std::isfinite(nearest)) {
    throw std::invalid_argument("the result overflows a double; scale the input down, or pass --digits");
  }
  return nearest;
}

}  // namespace besselcert::jobs
