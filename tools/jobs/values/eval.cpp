#include "io/function_names.hpp"
#include "io/output_file.hpp"
#include "io/point_text.hpp"
#include "jobs/values/function_setting.hpp"
#include "jobs/values/value_source.hpp"

namespace besselcert::cli {
namespace {

Status execute_eval(const Arguments& given) {
  Arguments arguments = given;
  if (given.has("order") && !given.has("x") &&
      required(given.parse("function", io::named_function), "FUNCTION").order) {
    arguments.rename("order", "x", "X");
  }
  resolve_function(arguments, "order");
  const ValueSource source(arguments);
  reference::Point point{required(arguments.parse("function", io::parse_function), "FUNCTION"),
                         required(input(arguments, "order", source.inputs()), "ORDER")};
  const io::ComplexNumber x = required(arguments.parse("x", io::parse_argument), "X");
  io::at_line("X", 0, [&] { io::set_argument(point, x, source.inputs()); });
  if (arguments.has("y") && !takes_y(point.function)) {
    throw std::invalid_argument("only " + io::function_names(takes_y) + " takes a Y");
  }
  if (!arguments.has("y")) io::require_y_is_optional(point.function);
  point.y = input(arguments, "y", source.inputs()).value_or(point.x);
  const reference::ComplexText value = source.values({&point, 1}).front();
  io::print(io::complex_text(value.real, value.imag) + "\n");
  return Status::done;
}

}  // namespace

Command eval_command() {
  return {
      .name = "eval",
      .summary = "Print one value",
      .example = "eval I_ratio 1024 0.01 --digits 50",
      .options =
          Options{
              {"FUNCTION", "", io::function_names() + "; or a name from another library", Role::required},
              {"ORDER", "", "A real number; left out after a name that fixes it, such as j0", Role::required},
              {"X", "", "The argument, such as 2.5, inf or 1.5+2j, or for a zero its index from 1"},
              {"Y", "", "For " + io::function_names(takes_y) + " (for IK, default X)"}} +
          ValueSource::options(),
      .run = execute_eval};
}

}  // namespace besselcert::cli
