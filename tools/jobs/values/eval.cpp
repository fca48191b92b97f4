#include "io/text/formula_text.hpp"
#include "io/text/function_names.hpp"
#include "io/text/point_text.hpp"
#include "jobs/values/point_source.hpp"
#include "jobs/values/value_source.hpp"

namespace besselcert::jobs {
namespace {

Outcome run_eval(const Request& given) {
  Request request = given;
  const io::NamedFunction named = required(given.parse("function", io::named_function), "FUNCTION");
  const bool lacks_order = takes_y(named.function) ? !given.has("y") : !given.has("x");
  if (given.has("order") && lacks_order && named.order) {
    if (given.has("x")) request.set("y", given.words("x"), "Y");
    request.set("x", given.words("order"), "X");
    request.erase("order");
  }
  resolve_function(request, "order");
  const ValueSource source(request);
  reference::Point point{io::with_numbers_as(source.inputs(), named.function),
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
          Options{{"FUNCTION", "",
                   io::function_names() +
                       "; a name from another library; or a formula in n, x and y, such as 'diff(K(n,x), n)'",
                   Role::required},
                  {"ORDER", "",
                   "A real number; left out after a name that fixes it, such as j0, or a function that takes "
                   "none",
                   Role::required},
                  {"X", "", "The argument, such as 2.5, inf or 1.5+2j, or for a zero its index from 1"},
                  {"Y", "", "For " + io::function_names(takes_y) + " (for IK, default X)"}} +
          ValueSource::options(),
      .run = run_eval};
}

}  // namespace besselcert::jobs
