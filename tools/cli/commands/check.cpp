#include "cli/console.hpp"
#include "cli/function_setting.hpp"
#include "cli/judging.hpp"
#include "report/json.hpp"

namespace besselcert::cli {
namespace {

std::string csv_rows(std::span<const verify::Finding> findings) {
  std::string text;
  for (const auto& [row, truth, ulp, failure] : findings) {
    const reference::Point& point = row.point;
    text += fmt::format("{},{},{},{},{},{},{},{:.6g},{}\n", row.line, name(point.function),
                        point.order.to_string(), point.x.to_string(),
                        takes_y(point.function) ? point.y.to_string() : "", report::value_text(row),
                        reference::decimal_text(truth, 22), ulp, name(failure));
  }
  return text;
}

Status run(const Arguments& given) {
  Arguments arguments = given;
  resolve_function(arguments, "order");
  Reporter reporter(arguments);
  OptionalOutput rows(arguments, "rows");
  rows.write("line,function,order,x,y,value,true,ulp,failure\n");
  const verify::CheckResult result = check_file(arguments, [&](std::span<const verify::Finding> findings) {
    if (rows.wanted()) rows.write(csv_rows(findings));
  });
  rows.commit();
  return reporter.deliver(report::describe(result, arguments.text("file").value_or("")),
                          report::to_json(result));
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .summary = "Judge a file of your own function values",
          .example = "check results.csv --function K_scaled --max-ulp 8 --html report.html",
          .options = Options{{"FILE", "", "A table of function, order, x, y and value; - is standard input",
                              Role::input_file},
                             {"--function", "NAME", "If the file has no such column"},
                             {"--order", "N", "If the file has no such column"}} +
                     judging_options(verify::Measure::ulp) + table_judging_options() +
                     Options{inputs_option(),
                             {"--rows", "FILE", "Write every row with its true value and error, as CSV",
                              Role::output_file},
                             json_option(),
                             html_option()},
          .run = run};
}

}  // namespace besselcert::cli
