#include "jobs/values/rows_file.hpp"

#include "io/text/formula_text.hpp"
#include "io/text/point_text.hpp"
#include "report/values/value_text.hpp"

namespace besselcert::jobs {
namespace {

std::string csv_rows(std::span<const verify::Finding> findings, verify::FloatType type) {
  const auto joined = [](const reference::ComplexText& text) {
    return io::complex_text(text.real, text.imag);
  };
  std::string text;
  for (const verify::Finding& finding : findings) {
    const reference::Point& point = finding.row.point;
    text += fmt::format(
        "{},{},{},{},{},{},{:.6g},{}\n", finding.row.line, io::function_and_order_cells(point),
        io::complex_text(point.x.to_string(), io::imag_text(point)),
        takes_y(point.function) ? point.y.to_string() : "", joined(report::value_text(finding.row, type)),
        joined(report::truth_text(finding, type)), finding.ulp, name(finding.failure));
  }
  return text;
}

}  // namespace

Option RowsFile::option() {
  return {"--rows", "FILE", "Write every row with its true value and error, as CSV", Role::output_file};
}

RowsFile::RowsFile(const Request& request, verify::FloatType type)
    : file_(request.text("rows")), type_(type) {
  file_.write("line,function,order,x,y,value,true,ulp,failure\n");
}

void RowsFile::write(std::span<const verify::Finding> findings) {
  if (wanted()) file_.write(csv_rows(findings, type_));
}

}  // namespace besselcert::jobs
