#include "cli/function_setting.hpp"
#include "cli/values.hpp"
#include "io/function_names.hpp"
#include "io/output_file.hpp"

namespace besselcert::cli {
namespace {

Status run(const Arguments& given) {
  Arguments arguments = given;
  if (given.has("order") && !given.has("x") &&
      required(given.parse("function", io::named_function), "FUNCTION").order) {
    arguments.rename("order", "x", "X");
  }
  resolve_function(arguments, "order");
  const ValueSource source(arguments);
  reference::Point point{required(arguments.parse("function", io::parse_function), "FUNCTION"),
                         required(input(arguments, "order", source.inputs()), "ORDER"),
                         required(input(arguments, "x", source.inputs()), "X")};
  if (arguments.has("y") && !takes_y(point.function)) {
    throw std::invalid_argument("only " + io::function_names(takes_y) + " takes a Y");
  }
  point.y = input(arguments, "y", source.inputs()).value_or(point.x);
  io::print(source.values({&point, 1}).front() + "\n");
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
              {"X", "", "The argument, or for a zero its index from 1"},
              {"Y", "", "For " + io::function_names(takes_y) + " (default X)"}} +
          ValueSource::options(),
      .run = run};
}

}  // namespace besselcert::cli
