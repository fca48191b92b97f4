#include "jobs/values/judging.hpp"

#include "io/files/gate_files.hpp"
#include "io/text/function_names.hpp"
#include "jobs/values/point_source.hpp"
#include "report/values/describe_regions.hpp"
#include "report/values/value_text.hpp"

namespace besselcert::jobs {
namespace {

using reference::Point;
using verify::FloatType;
using verify::Measure;

std::optional<double> limit_of(const Request& request, const std::string& key) {
  const std::optional<double> limit = request.number(key);
  if (limit) request.about(key, [&] { verify::detail::check_limit(*limit, "the limit"); });
  return limit;
}

std::string quantity_of(const Request& request, const verify::CheckOptions& options) {
  return fmt::format("{} in {}, by the {} measure{}{}", request.text("function").value_or("values"),
                     name(options.yardstick.type), name(options.yardstick.measure),
                     options.printed ? ", beyond the printed digits" : "",
                     options.tolerance ? ", against " + report::tolerance_text(options) : "");
}

/// If most of a library's values are wild, the advice to check how it was called.
std::optional<std::string> advice_on_prototype(const Request& request, const verify::CheckResult& result,
                                               const io::Subject* subject) {
  const bool wild =
      2 * result.failed > result.rows && result.max_ulp * epsilon(result.options.yardstick.type) > 0.1;
  if (!wild || subject == nullptr || subject->prototype().empty()) return std::nullopt;
  return fmt::format("It was called as {}. If it is declared otherwise, set {} and {}.", subject->prototype(),
                     request.spelled("type", "TYPE"), request.spelled("signature", "S"));
}

}  // namespace

Options judging_options(Measure default_measure) {
  return {type_option("The format that the values are judged in (default double)"),
          {"--measure", "ulp|envelope|parts|condition",
           fmt::format("envelope forgives relative error near a zero, and condition what one ULP of x would "
                       "cause; parts judges those of a complex value "
                       "apart (default {})",
                       name(default_measure))},
          {"--max-ulp", "U", "The largest error that passes (default 4)"},
          {"--max-rel", "E",
           "Pass if the error is at most abs + rel * |true|. --max-ulp then counts only if it is given"},
          {"--max-abs", "E", "The abs in that rule"},
          {"--known", "RANGE",
           R"(Failures that do not count, such as '{orders = "0:3", x = "1e5:inf", reason = "..."}')",
           Role::words},
          prove_option()};
}

verify::CheckOptions check_options(const Request& request, Measure default_measure) {
  verify::CheckOptions options{
      .yardstick = {float_type(request).value_or(FloatType::binary64),
                    request
                        .choice<Measure>(
                            "measure", {Measure::ulp, Measure::envelope, Measure::parts, Measure::condition})
                        .value_or(default_measure),
                    proof(request)}};
  if (request.has("max-rel") || request.has("max-abs")) {
    options.tolerance = {limit_of(request, "max-rel").value_or(0), limit_of(request, "max-abs").value_or(0)};
  }
  options.max_ulp = limit_of(request, "max-ulp").value_or(options.tolerance ? 0 : options.max_ulp);
  for (const std::string& text : request.words("known")) {
    options.known.push_back(request.about("known", [&] { return io::parse_known_range(text); }));
  }
  options.printed = request.flag("printed");
  options.plots = request.has("html") || request.door.keeps_results;
  if (request.has("inputs") || (names_subject(request) && request.has("type"))) {
    options.inputs = subject_inputs(request).format.value_or(FloatType::binary128);
  }
  return options;
}

Point as_recorded(Point point) {
  for (reference::Input* input :
       {&point.order, &point.x, &point.y, point.x_imag ? &*point.x_imag : &point.x}) {
    if (!input->is_binary()) *input = input->nearest();
  }
  return point;
}

std::set<Point> recorded_points(const Request& request, const verify::CheckOptions& options) {
  if (request.record == nullptr || request.record->quantity != quantity_of(request, options)) return {};
  return {request.record->worst_inputs.begin(), request.record->worst_inputs.end()};
}

std::set<Point> extra_points(const Request& request, const verify::CheckOptions& options) {
  const io::InputMode mode = subject_inputs(request);
  const Function function =
      required(request.parse("function", io::parse_function), request.spelled("function"));
  const std::optional<reference::Input> order = input(request, "order", mode);
  std::set<Point> points;
  for (const std::string& text : request.words("cases")) {
    const Point point = request.about("cases", [&] { return io::parse_point(text, mode); });
    if (name(point.function) != name(function) || point.order != order.value_or(point.order)) {
      throw std::invalid_argument("the case " + to_string(point) + " is not of the gate's function");
    }
    points.insert(point);
  }
  // A baseline may hold inputs from before the gate had its format.
  for (const Point& point : recorded_points(request, options)) {
    points.insert(mode.format ? with_inputs_in(*mode.format, point) : point);
  }
  return points;
}

void ask(io::Subject& subject, std::span<const Point> points, const RowJudge& judge, std::size_t asked) {
  std::vector<verify::CheckRow> rows(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    rows[i].line = asked + i + 1;
    rows[i].point = points[i];
  }
  subject.evaluate(rows);
  for (std::size_t first = 0; first < rows.size(); first += batch_rows) {
    judge(std::span(rows).subspan(first, std::min(batch_rows, rows.size() - first)));
  }
}

verify::CheckResult with_extra_points(const Request& request, io::Subject& subject,
                                      verify::CheckResult searched,
                                      const std::function<void(std::span<const verify::Finding>)>& observer) {
  const std::set<Point> extra = extra_points(request, searched.options);
  if (extra.empty()) return searched;
  verify::Checker checker(searched.options);
  const RowJudge judge = [&](std::span<const verify::CheckRow> rows) {
    const std::vector<verify::Finding> findings = checker.add(rows);
    if (observer) observer(findings);
  };
  ask(subject, std::vector(extra.begin(), extra.end()), judge, searched.rows);
  return verify::detail::combined(searched, checker.result());
}

Outcome values_outcome(const Request& request, const verify::CheckResult& result, const io::Subject* subject,
                       report::Document report, std::string json) {
  verify::GateResult summary{.measured = {{}, quantity_of(request, result.options), result.max_error},
                             .verdict = verify::detail::verdict_as_gate(result),
                             .budget = result.options.limit(),
                             .unit = report::error_unit(result.options),
                             .confirmed = result.confirmed};
  for (const verify::Finding& finding : result.worst) {
    summary.measured.worst_inputs.push_back(as_recorded(finding.row.point));
  }
  for (std::size_t i = 0; i < result.failed_by_known_range.size(); ++i) {
    if (result.failed_by_known_range[i] > 0) continue;
    request.warn(fmt::format("{}no failure was found in the known range {}; if it is fixed, remove the range",
                             request.has("name") ? request.text("name").value_or("") + ": " : "",
                             report::known_range_text(result.options.known.at(i))));
  }
  if (auto advice = advice_on_prototype(request, result, subject)) {
    report.advice.push_back(std::move(*advice));
  }
  summary.message = result.rows == 0 ? "Every row was skipped as unsupported."
                                     : fmt::format("{}", fmt::join(report.advice, " "));
  return {std::move(report), std::move(json), std::move(summary)};
}

}  // namespace besselcert::jobs
