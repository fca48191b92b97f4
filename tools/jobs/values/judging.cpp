#include "jobs/values/judging.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/reference/comparison.hpp>

#include "cli/console.hpp"

namespace besselcert::cli {
namespace {

using Judge = std::function<void(std::span<const verify::CheckRow>)>;

/// A true value that cannot be established is past our limits too.
void judge_or_skip(verify::Checker& checker, std::span<const verify::CheckRow> rows, const Judge& judge) {
  try {
    return judge(rows);
  } catch (const reference::detail::Disagreement&) {
    throw;
  } catch (const Undecided& error) {
    if (rows.size() == 1) {
      note(fmt::format("skipped line {}: {}", rows.front().line, error.what()));
      return checker.skip(1);
    }
  }
  // Many pieces rather than two, since each retry waits for the slow row again.
  constexpr std::size_t pieces = 128;
  const std::size_t size = (rows.size() + pieces - 1) / pieces;
  for (std::size_t first = 0; first < rows.size(); first += size) {
    judge_or_skip(checker, rows.subspan(first, std::min(size, rows.size() - first)), judge);
  }
}

}  // namespace

verify::CheckResult check_file(const Arguments& arguments, const CheckObservers& observers) {
  verify::CheckOptions options = check_options(arguments, verify::Measure::ulp);
  options.plots = arguments.has("html");
  io::PointColumns columns = point_columns(arguments);
  columns.values = options.yardstick.type;
  io::PointReader reader(required(arguments.text("file"), "a file"), columns);
  verify::Checker checker(options);
  Progress progress("rows");
  const Judge judge = [&](std::span<const verify::CheckRow> rows) {
    observers.findings ? observers.findings(checker.add(rows)) : checker.tally(rows);
    if (observers.rows) observers.rows(rows);
  };
  std::vector<verify::CheckRow> rows;
  while (reader.read(batch_rows, rows)) {
    columns.skip_unsupported ? judge_or_skip(checker, rows, judge) : judge(rows);
    progress.advance(rows.size());
  }
  checker.skip(reader.skipped());
  return checker.result();
}

}  // namespace besselcert::cli
