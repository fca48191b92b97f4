#include "io/tables/point_reader.hpp"
#include "io/text/formula_text.hpp"
#include "io/text/point_text.hpp"
#include "jobs/values/point_source.hpp"
#include "jobs/values/value_source.hpp"

namespace besselcert::jobs {
namespace {

Outcome run_pipe(const Request& given) {
  Request request = given;
  if (!request.has("type") && !request.has("round")) request.set("type", {"double"}, "--type");
  resolve_function(request, "order");
  const std::optional<double> fixed_order = request.number("order");
  const ValueSource source(request);
  const Function function = required(request.parse("function", io::parse_function), "FUNCTION");
  io::PointReader reader(
      request.open("-"),
      {.function = function,
       .order = reference::detail::takes_order(function) ? std::nullopt : std::optional<reference::Input>(0),
       .inputs = source.inputs()});
  for (auto rows = reader.read(batch_rows); !rows.empty(); rows = reader.read(batch_rows)) {
    std::vector<reference::Point> points;
    points.reserve(rows.size());
    for (const verify::CheckRow& row : rows) {
      if (fixed_order && row.point.order != *fixed_order) {
        throw io::InputError(reader.name(), row.line, "the row's order is not the one that the name fixes");
      }
      points.push_back(row.point);
    }
    std::string text;
    for (const reference::ComplexText& value : source.values(points)) {
      text += io::complex_text(value.real, value.imag) + "\n";
    }
    request.door.stream(text);
  }
  return {};
}

}  // namespace

Job pipe_job() {
  return {.name = "pipe",
          .summary = "Be the code under test: read lines of order and x, and print the library's own values",
          .example = "pipe J < inputs.txt",
          .options = Options{{"FUNCTION", "", "As for eval", Role::required}} + ValueSource::format_options(),
          .run = run_pipe};
}

}  // namespace besselcert::jobs
