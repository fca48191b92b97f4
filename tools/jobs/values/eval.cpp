#include "io/text/function_names.hpp"
#include "io/text/point_text.hpp"
#include "jobs/values/point_source.hpp"
#include "jobs/values/value_source.hpp"

namespace besselcert::jobs {
namespace {

Outcome run_eval(const Request& given) {
  Request request = given;
  if (given.has("order") && !given.has("x") &&
      required(given.parse("function", io::named_function), "FUNCTION").order) {
    request.set("x", given.words("order"), "X");
    request.erase("order");
  }
  resolve_function(request, "order");
  const ValueSource source(request);
  reference::Point point{required(request.parse("function", io::parse_function), "FUNCTION"),
                         required(input(request, "order", source.inputs()), "ORDER")};
  const io::ComplexNumber x = required(request.parse("x", io::parse_argument), "X");
  io::at_line("X", 0, [&] { io::set_argument(point, x, source.inputs()); });
  if (request.has("y") && !takes_y(point.function)) {
    throw std::invalid_argument("only " + io::function_names(takes_y) + " takes a Y");
  }
  if (!request.has("y")) io::require_y_is_optional(point.function);
  point.y = input(request, "y", source.inputs()).value_or(point.x);
  const reference::ComplexText value = source.values({&point, 1}).front();
  request.door.stream(io::complex_text(value.real, value.imag) + "\n");
  return {};
}

}  // namespace

Job eval_job() {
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
      .run = run_eval};
}

}  // namespace besselcert::jobs
