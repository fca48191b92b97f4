#include "cli/code_under_test.hpp"

#include "cli/judging.hpp"

namespace besselcert::cli {

CodeUnderTest code_under_test(const Arguments& arguments, const verify::CheckOptions& options,
                              const std::filesystem::path& directory) {
  io::Process process = process_under_test(arguments);
  process.directory = directory;
  return [process, options](std::span<verify::CheckRow> rows) {
    std::vector<reference::Point> points;
    points.reserve(rows.size());
    for (const verify::CheckRow& row : rows) points.push_back(row.point);
    const std::vector<io::ComplexNumber> values = ask(process, points, options.yardstick.type);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      io::set_value(rows[i], values[i], options.yardstick.type, options.printed);
    }
  };
}

}  // namespace besselcert::cli
