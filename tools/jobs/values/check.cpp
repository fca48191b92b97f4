#include "cli/console.hpp"
#include "io/point_text.hpp"
#include "jobs/values/function_setting.hpp"
#include "jobs/values/judging.hpp"
#include "report/json.hpp"
#include "report/value_text.hpp"

namespace besselcert::cli {
namespace {

std::string csv_rows(std::span<const verify::Finding> findings, verify::FloatType type) {
  const auto joined = [](const reference::ComplexText& text) {
    return io::complex_text(text.real, text.imag);
  };
  std::string text;
  for (const verify::Finding& finding : findings) {
    const reference::Point& point = finding.row.point;
    text += fmt::format("{},{},{},{},{},{},{},{:.6g},{}\n", finding.row.line, name(point.function),
                        point.order.to_string(), io::complex_text(point.x.to_string(), io::imag_text(point)),
                        takes_y(point.function) ? point.y.to_string() : "",
                        joined(report::value_text(finding.row, type)),
                        joined(report::truth_text(finding, type)), finding.ulp, name(finding.failure));
  }
  return text;
}

Status execute_check(const Arguments& given) {
  Arguments arguments = given;
  resolve_function(arguments, "order");
  Reporter reporter(arguments);
  const verify::FloatType type = float_type(arguments).value_or(verify::FloatType::binary64);
  OptionalOutput rows(arguments, "rows");
  rows.write("line,function,order,x,y,value,true,ulp,failure\n");
  CheckObservers observers;
  if (rows.wanted()) {
    observers.findings = [&](std::span<const verify::Finding> findings) {
      rows.write(csv_rows(findings, type));
    };
  }
  const verify::CheckResult result = check_file(arguments, observers);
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
          .run = execute_check};
}

}  // namespace besselcert::cli
