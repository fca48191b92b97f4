#include <besselcert/errors.hpp>

#include <set>

#include "cli/console.hpp"
#include "gates/gates.hpp"
#include "gates/solution_gate.hpp"
#include "io/spelling.hpp"
#include "jobs/transforms/transform_input.hpp"
#include "jobs/values/exhaustive_run.hpp"
#include "jobs/values/judging.hpp"
#include "jobs/values/point_source.hpp"
#include "jobs/values/subject_options.hpp"

namespace besselcert::cli {
namespace {

using reference::Point;
using verify::GateResult;

constexpr std::size_t kept_inputs = 3;
/// A command is started once for this many points.
constexpr std::size_t points_per_run = 8 * batch_rows;

/// A baseline holds binary numbers, so a decimal input is remembered as the double nearest to it.
Point as_recorded(Point point) {
  for (reference::Input* input :
       {&point.order, &point.x, &point.y, point.x_imag ? &*point.x_imag : &point.x}) {
    if (!input->is_binary()) *input = input->nearest();
  }
  return point;
}

verify::CheckResult check_command_output(const Gate& gate, const verify::CheckOptions& options,
                                         const std::set<Point>& replayed) {
  const CodeUnderTest code = code_under_test(gate.settings, options, gate.directory);
  verify::Checker checker(options);
  const auto judge = [&](std::span<const Point> points) {
    std::vector<verify::CheckRow> rows(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) rows[i].point = points[i];
    code(rows);
    for (std::size_t first = 0; first < rows.size(); first += batch_rows) {
      checker.tally(std::span(rows).subspan(first, std::min(batch_rows, rows.size() - first)));
    }
  };

  std::set<Point> extra(gate.cases.begin(), gate.cases.end());
  // A baseline may hold inputs from before the gate had its format.
  const std::optional<verify::FloatType> format = input_mode(gate.settings).format;
  for (const Point& point : replayed) extra.insert(format ? with_inputs_in(*format, point) : point);
  std::vector<Point> points;
  if (!gate.settings.flag("exhaustive") && (gate.settings.has("orders") || gate.settings.has("points"))) {
    const std::unique_ptr<PointSource> source =
        PointSource::open(gate.settings, input_mode(gate.settings), PointSource::Use::judged);
    for (std::size_t first = 0; first < source->size(); first += points_per_run) {
      if (!points.empty()) judge(std::exchange(points, {}));
      const std::size_t count = std::min(points_per_run, source->size() - first);
      const PointSource::Window window = source->window(first, count);
      for (std::size_t i = 0; i < count; ++i) extra.erase(as_recorded(points.emplace_back(window(i))));
    }
  }
  points.insert(points.end(), extra.begin(), extra.end());
  judge(points);
  return checker.result();
}

/// The cases and the recorded inputs may lie outside the range.
verify::CheckResult check_exhaustively(const Gate& gate, const verify::CheckOptions& options,
                                       const std::set<Point>& replayed) {
  verify::CheckResult in_range = run_exhaustive(gate.settings, options, gate.directory).value();
  if (gate.cases.empty() && replayed.empty()) return in_range;
  return verify::detail::combined(in_range, check_command_output(gate, options, replayed));
}

void run_check(const Gate& gate, const verify::GateRecord* record, GateResult& result) {
  verify::CheckOptions options = check_options(gate.settings, verify::Measure::ulp);
  options.plots = false;
  const std::optional<Function> function = point_columns(gate.settings).function;
  result.unit = "ULP";
  result.budget = options.max_ulp;
  result.measured.quantity = fmt::format("{} in {}, by the {} measure", function ? name(*function) : "values",
                                         name(options.yardstick.type), name(options.yardstick.measure));
  if (options.printed) result.measured.quantity += ", beyond the printed digits";
  std::set<Point> replayed;
  if (record != nullptr && record->quantity == result.measured.quantity) {
    replayed.insert(record->worst_inputs.begin(), record->worst_inputs.end());
  }

  verify::CheckResult checked;
  if (gate.settings.has("file")) {
    const auto tick_off = [&](std::span<const verify::CheckRow> rows) {
      for (std::size_t i = 0; i < rows.size() && !replayed.empty(); ++i) {
        replayed.erase(as_recorded(rows[i].point));
      }
    };
    checked = check_file(gate.settings, {.rows = tick_off});
    result.replayed_all = replayed.empty();
  } else if (gate.settings.flag("exhaustive")) {
    checked = check_exhaustively(gate, options, replayed);
  } else {
    checked = check_command_output(gate, options, replayed);
  }
  result.verdict = verify::detail::verdict_as_gate(checked);
  result.confirmed = checked.confirmed;
  result.measured.error = checked.max_ulp;
  for (std::size_t i = 0; i < std::min(kept_inputs, checked.worst.size()); ++i) {
    result.measured.worst_inputs.push_back(as_recorded(checked.worst[i].row.point));
  }
  std::vector<std::string> messages;
  messages.reserve(checked.false_alarms.size());
  for (const verify::FalseAlarm alarm : checked.false_alarms) {
    messages.push_back(report::advice(alarm, checked));
  }
  if (std::optional<std::string> advice = advice_on_prototype(gate.settings, checked)) {
    messages.push_back(std::move(*advice));
  }
  if (std::optional<std::string> zeros = report::note_on_zeros(checked)) {
    messages.push_back(std::move(*zeros));
  }
  if (checked.rows == 0) messages.emplace_back("Every row was skipped as unsupported.");
  result.message = fmt::format("{}", fmt::join(messages, " "));
  if (checked.skipped > 0) {
    note(fmt::format("{}: skipped {}", gate.name, report::counted(checked.skipped, "row")));
  }
}

void run_certificate(const Gate& gate, GateResult& result) {
  const verify::CertifyOptions options = certify_options(gate.settings);
  const std::vector<verify::CaseResult> cases = certify(make_cases(case_request(gate.settings)), options);
  result.unit = "eps";
  result.measured.quantity = fmt::format("the solvers in {}", name(type_under_test(options)));
  result.verdict = overall(cases);
  const verify::CaseResult& worst = *std::ranges::max_element(cases, {}, &verify::CaseResult::error_eps);
  result.measured.error = worst.error_eps;
  result.budget = worst.limit_eps;
  const auto failed = std::ranges::find(cases, result.verdict, &verify::CaseResult::verdict);
  if (result.verdict != verify::Verdict::pass) result.message = "The cause is " + report::advice(*failed);
}

void run_transform_check(const Gate& gate, GateResult& result) {
  const report::TransformReport checked = check_transform_file(gate.settings);
  const verify::TransformCheck& check = checked.check;
  result.unit = "eps";
  result.measured.quantity = "a transform in double";
  result.verdict = check.verdict;
  result.measured.error = check.error_eps;
  result.budget = check.limits.max_eps;
  std::vector<std::string> sentences;
  if (check.nodes_ulp > check.limits.max_node_ulp) {
    sentences.push_back(fmt::format("The nodes are off by {} ULP, against a limit of {:g}.",
                                    report::figure(check.nodes_ulp.value_or(0)), check.limits.max_node_ulp));
  }
  for (const report::NamedHint& hint : hints(checked)) sentences.push_back("Hint: " + hint.message + ".");
  result.message = fmt::format("{}", fmt::join(sentences, " "));
}

}  // namespace

GateResult run_gate(const Gate& gate, const verify::GateRecord* record) {
  const io::KeySpelling keys;
  GateResult result{.measured = {.name = gate.name, .quantity = {}}};
  try {
    io::at_line(gate.origin, 0, [&] {
      if (gate.kind == GateKind::check) run_check(gate, record, result);
      if (gate.kind == GateKind::certify) run_certificate(gate, result);
      if (gate.kind == GateKind::check_solution) run_solution_gate(gate, result);
      if (gate.kind == GateKind::check_transform) run_transform_check(gate, result);
    });
    result.has_figure = true;
  } catch (const Undecided& error) {
    result.message = error.what();
  } catch (const io::InputError& error) {
    result.message = error.what();
    result.bad_input = true;
  }
  return result;
}

}  // namespace besselcert::cli
