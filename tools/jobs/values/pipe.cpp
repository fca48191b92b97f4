#include "io/output_file.hpp"
#include "io/point_text.hpp"
#include "jobs/values/function_setting.hpp"
#include "jobs/values/judging.hpp"
#include "jobs/values/value_source.hpp"

namespace besselcert::cli {
namespace {

Status execute_pipe(const Arguments& given) {
  Arguments arguments = given;
  if (!arguments.has("type") && !arguments.has("round")) arguments.set("type", "double", "--type");
  resolve_function(arguments, "order");
  const std::optional<double> fixed_order = arguments.number("order");
  const ValueSource source(arguments);
  io::PointReader reader(
      "-", {.function = arguments.parse("function", io::parse_function), .inputs = source.inputs()});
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
    io::print(text);
  }
  return Status::done;
}

}  // namespace

Command pipe_command() {
  return {.name = "pipe",
          .summary = "Be the code under test: read lines of order and x, and print the library's own values",
          .example = "pipe J < inputs.txt",
          .options = Options{{"FUNCTION", "", "As for eval", Role::required}} + ValueSource::format_options(),
          .run = execute_pipe};
}

}  // namespace besselcert::cli
