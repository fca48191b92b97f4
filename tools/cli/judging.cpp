#include "cli/judging.hpp"

#include <besselcert/errors.hpp>

#include "cli/console.hpp"
#include "io/radial_reader.hpp"

namespace besselcert::cli {
namespace {

/// A true value that cannot be established is past our limits too.
std::vector<verify::Finding> add_or_skip(verify::Checker& checker, std::span<const verify::CheckRow> rows) {
  try {
    return checker.add(rows);
  } catch (const Undecided& error) {
    if (rows.size() == 1) {
      note(fmt::format("skipped line {}: {}", rows.front().line, error.what()));
      checker.skip(1);
      return {};
    }
  }
  // Many pieces rather than two, since each retry waits for the slow row again.
  constexpr std::size_t pieces = 128;
  const std::size_t size = (rows.size() + pieces - 1) / pieces;
  std::vector<verify::Finding> findings;
  for (std::size_t first = 0; first < rows.size(); first += size) {
    std::ranges::move(add_or_skip(checker, rows.subspan(first, std::min(size, rows.size() - first))),
                      std::back_inserter(findings));
  }
  return findings;
}

}  // namespace

verify::CheckResult check_file(const Arguments& arguments,
                               const std::function<void(std::span<const verify::Finding>)>& observe) {
  const verify::CheckOptions options = check_options(arguments, verify::Measure::ulp);
  io::PointColumns columns = point_columns(arguments);
  columns.values = options.yardstick.type;
  io::PointReader reader(required(arguments.text("file"), "a file"), columns);
  verify::Checker checker(options);
  Progress progress("rows");
  for (auto rows = reader.read(batch_rows); !rows.empty(); rows = reader.read(batch_rows)) {
    observe(columns.skip_unsupported ? add_or_skip(checker, rows) : checker.add(rows));
    progress.advance(rows.size());
  }
  checker.skip(reader.skipped());
  return checker.result();
}

Option max_eps_option() {
  return {"--max-eps", "E",
          fmt::format("The largest error that passes, in epsilons of max|u| (default {})",
                      verify::default_solution_eps)};
}

double solution_limit(const Arguments& arguments) {
  const double limit = arguments.number("max-eps").value_or(verify::default_solution_eps);
  verify::detail::check_limit(limit, "the limit in eps");
  return limit;
}

report::SolutionReport check_solution_file(const Arguments& arguments) {
  const verify::SampledOptions options = sampled_options(arguments);
  const double limit = solution_limit(arguments);
  const io::RadialTable table =
      io::read_radial_table(required(arguments.text("file"), "a file"),
                            io::RadialColumns::source_and_solution, column_choices(arguments));
  const verify::SolutionCheck check = io::at_line(table.name, 0, [&] {
    return check_solution(nearest_doubles(table.r), nearest_doubles(table.f), nearest_doubles(table.u),
                          options, limit);
  });
  return {table.name, check, table.lines, most_digits(table.u)};
}

Option timeout_option() { return {"--timeout", "SECONDS", "For each run of the command (default 60)"}; }

io::Process process_under_test(const Arguments& arguments) {
  io::Process process{arguments.command};
  process.timeout_seconds = arguments.number("timeout").value_or(process.timeout_seconds);
  if (process.arguments.empty()) throw std::invalid_argument("the command under test is missing");
  if (process.timeout_seconds <= 0) throw std::invalid_argument("the time-out must be positive");
  return process;
}

}  // namespace besselcert::cli
