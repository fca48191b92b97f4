#include <besselcert/errors.hpp>
#include <besselcert/reference/comparison.hpp>

#include "io/tables/point_reader.hpp"
#include "jobs/values/exhaustive_run.hpp"
#include "jobs/values/judging.hpp"
#include "jobs/values/point_source.hpp"
#include "jobs/values/rows_file.hpp"
#include "report/json.hpp"

namespace besselcert::jobs {
namespace {

io::PointColumns point_columns(const Request& request) {
  const io::InputMode mode = names_subject(request) ? subject_inputs(request) : input_mode(request);
  return {.function = request.parse("function", io::parse_function),
          .order = input(request, "order", mode),
          .inputs = mode,
          .as_printed = request.flag("printed"),
          .skip_unsupported = request.flag("skip-unsupported"),
          .choices = column_choices(request)};
}

bool has_grid(const Request& request) {
  return std::ranges::any_of(point_options(),
                             [&](const Option& option) { return request.has(option.key()); });
}

/// The request with its function resolved. Throws unless it has one source of values, and nothing for
/// another.
Request checked_request(const Request& given) {
  if ((given.has("file") || given.values) == names_subject(given)) {
    throw std::invalid_argument(fmt::format("give either {0} or {1}, or {2} in place of {0}",
                                            given.spelled("COMMAND"), given.spelled("FILE"),
                                            given.spelled("library")));
  }
  const Options table_only{{"--order", "", ""}, {"--skip-unsupported", "", ""}};
  for (const Option& option : names_subject(given) ? table_only : point_options() + subject_options()) {
    if (!given.has(option.key()) || option.name == "--timeout") continue;
    throw std::invalid_argument(fmt::format("{} is for {}", given.spelled(option.key()),
                                            names_subject(given) ? "a table of values" : "code under test"));
  }
  Request request = given;
  resolve_function(request, given.has("x") ? "orders" : "order");
  return request;
}

void validate_check(const Request& given) {
  const Request request = checked_request(given);
  const verify::CheckOptions options = check_options(request, verify::Measure::ulp);
  const io::PointColumns columns = point_columns(request);
  if (!names_subject(request)) return;
  const std::shared_ptr<io::Subject> subject = subject_of(request, options);
  const bool has_cases = !extra_points(request, options).empty();
  if (request.flag("exhaustive")) return validate_exhaustive(request, options, *subject);
  if (has_grid(request) || !has_cases) {
    static_cast<void>(PointSource::open(request, columns.inputs, PointSource::Use::judged));
  }
}

void feed_answers(const Request& request, const verify::CheckOptions& options, io::Subject& subject,
                  const RowJudge& judge) {
  constexpr std::size_t points_per_run = 8 * batch_rows;  // a command is started once for this many
  std::set<reference::Point> extra = extra_points(request, options);
  std::vector<reference::Point> points;
  std::size_t asked = 0;
  if (has_grid(request) || extra.empty()) {
    const auto source = PointSource::open(request, subject_inputs(request), PointSource::Use::judged);
    for (std::size_t first = 0; first < source->size(); first += points_per_run) {
      if (!points.empty()) ask(subject, std::exchange(points, {}), judge, std::exchange(asked, first));
      const std::size_t count = std::min(points_per_run, source->size() - first);
      const PointSource::Window window = source->window(first, count);
      for (std::size_t i = 0; i < count; ++i) extra.erase(as_recorded(points.emplace_back(window(i))));
    }
  }
  points.insert(points.end(), extra.begin(), extra.end());
  ask(subject, points, judge, asked);
}

/// Returns how many rows it left out. A true value that cannot be established is past our limits too.
std::size_t judge_or_skip(const Request& request, std::span<const verify::CheckRow> rows,
                          const RowJudge& judge) {
  try {
    judge(rows);
    return 0;
  } catch (const reference::detail::Disagreement&) {
    throw;
  } catch (const Undecided& error) {
    if (!request.flag("skip-unsupported")) throw;
    if (rows.size() == 1) {
      request.note(fmt::format("skipped line {}: {}", rows.front().line, error.what()));
      return 1;
    }
  }
  // Many pieces rather than two, since each retry waits for the slow row again.
  constexpr std::size_t pieces = 128;
  const std::size_t size = (rows.size() + pieces - 1) / pieces;
  std::size_t skipped = 0;
  for (std::size_t first = 0; first < rows.size(); first += size) {
    skipped += judge_or_skip(request, rows.subspan(first, std::min(size, rows.size() - first)), judge);
  }
  return skipped;
}

/// Returns how many rows it left out.
std::size_t feed_file(const Request& request, verify::FloatType type, const RowJudge& judge) {
  io::PointColumns columns = point_columns(request);
  columns.values = type;
  io::PointReader reader(request.open(required(request.text("file"), "FILE")), columns);
  Progress progress(request.door, "rows");
  std::size_t skipped = 0;
  for (std::vector<verify::CheckRow> rows; reader.read(batch_rows, rows); progress.advance(rows.size())) {
    skipped += judge_or_skip(request, rows, judge);
  }
  return skipped + reader.skipped();
}

/// The verdict stands already, so if the code cannot be run at further inputs, the edges stay where they are.
void find_edges(const Request& request, io::Subject& subject, verify::CheckResult& result) {
  const std::optional<verify::FloatType> inputs = subject_inputs(request).format;
  if (!inputs || result.options.printed) return;
  const auto tell = [&](const std::exception& error) {
    request.note(fmt::format("the edges of the regions were not all found: {}", error.what()));
  };
  try {
    verify::detail::bisect_edges(result, std::bind_front(&io::Subject::evaluate, &subject), *inputs);
  } catch (const reference::detail::Disagreement&) {
    throw;
  } catch (const Undecided& error) {
    tell(error);
  } catch (const std::domain_error& error) {
    tell(error);
  } catch (const LimitExceeded& error) {
    tell(error);
  }
}

Outcome run_check(const Request& given) {
  const Request request = checked_request(given);
  const verify::CheckOptions options = check_options(request, verify::Measure::ulp);
  const verify::FloatType type = options.yardstick.type;
  const std::shared_ptr<io::Subject> subject =
      names_subject(request) ? subject_of(request, options) : nullptr;
  if (request.flag("exhaustive")) return run_exhaustive(request, options, *subject);

  RowsFile rows_file(request, type);
  verify::Checker checker(options);
  std::set<reference::Point> not_replayed = recorded_points(request, options);
  const RowJudge judge = [&](std::span<const verify::CheckRow> rows) {
    rows_file.wanted() ? rows_file.write(checker.add(rows)) : checker.tally(rows);
    for (std::size_t i = 0; i < rows.size() && !not_replayed.empty(); ++i) {
      not_replayed.erase(as_recorded(rows[i].point));
    }
  };
  if (subject) feed_answers(request, options, *subject, judge);
  if (request.values) request.values(judge);
  if (request.has("file")) checker.skip(feed_file(request, type, judge));
  rows_file.commit();

  verify::CheckResult result = checker.result();
  if (subject && result.verdict == verify::Verdict::fail) find_edges(request, *subject, result);
  const report::ValuesReport report{std::move(result), request.door.spelling,
                                    request.text("file").value_or(request.text("function").value_or("")),
                                    request.values ? "index" : "line"};
  Outcome outcome = values_outcome(request, report.result, subject.get(), describe(report), to_json(report));
  outcome.summary.replayed_all = subject || not_replayed.empty();
  if (report.result.skipped > 0 && request.has("name")) {
    request.note(request.text("name").value_or("") + ": skipped " +
                 report::counted(report.result.skipped, "row"));
  }
  return outcome;
}

}  // namespace

Job check_job() {
  return {
      .name = "check",
      .summary = "Judge a file of your own function values, or those of a library or the COMMAND after --",
      .example = "check results.csv --function K_scaled --max-ulp 8 --html report.html",
      .options =
          Options{{"FILE", "", "A table of function, order, x, y and value; - is standard input",
                   Role::optional_input_file},
                  {"--function", "NAME", "If the file has no such column"},
                  {"--order", "N", "If the file has no such column"}} +
          judging_options(verify::Measure::ulp) +
          Options{
              column_option(),
              {"--printed", "",
               "Allow each value half a unit of its last digit too, as for a published table", Role::flag},
              {"--skip-unsupported", "", "Leave out and count the rows that are past our limits", Role::flag},
              inputs_option(),
              RowsFile::option(),
              json_option(),
              html_option()} +
          point_options() + subject_options(),
      .run = run_check,
      .validate = validate_check};
}

}  // namespace besselcert::jobs
