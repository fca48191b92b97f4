// The job that runs a file of gates, and keeps their baseline.
#include <besselcert/errors.hpp>

#include "gates/loading.hpp"
#include "io/files/gate_files.hpp"
#include "jobs/options.hpp"
#include "jobs/outputs.hpp"
#include "report/gates/gate_reports.hpp"

namespace besselcert::jobs {
namespace {

using gates::Gate;
using verify::BaselineMode;
using verify::GateResult;

BaselineMode baseline_mode(const Request& request) {
  if (request.flag("update") && !request.has("baseline")) {
    throw std::invalid_argument(request.spelled("update") + " needs " + request.spelled("baseline", "FILE"));
  }
  if (request.flag("loosen") && !request.flag("update")) {
    throw std::invalid_argument(request.spelled("loosen") + " needs " + request.spelled("update"));
  }
  return request.flag("loosen")   ? BaselineMode::loosen
         : request.flag("update") ? BaselineMode::update
                                  : BaselineMode::compare;
}

verify::Baseline load_baseline(const Request& request) {
  const std::optional<std::string> path = request.text("baseline");
  if (path && std::filesystem::exists(*path)) return io::read_baseline(*path);
  if (path && !request.flag("update")) {
    throw io::InputError(
        *path, 0, "there is no such baseline; pass " + request.spelled("update", "true") + " to make it");
  }
  return verify::Baseline();
}

/// Trouble with the code under test leaves the gate undecided.
void run_one(Gate& gate, const verify::Baseline& baseline, report::GateRun& run) {
  constexpr std::size_t kept_inputs = 3;
  GateResult& result = run.results.emplace_back();
  report::GateDetail& detail = run.details.emplace_back();
  gate.request.record = baseline.find(gate.name);
  try {
    Outcome outcome = io::at_line(gate.origin, 0, [&] { return gate.job->run(gate.request); });
    result = std::move(outcome.summary);
    detail = {std::move(outcome.report), std::move(outcome.json)};
    result.measured.worst_inputs.resize(std::min(result.measured.worst_inputs.size(), kept_inputs));
    result.has_figure = true;
  } catch (const Undecided& error) {
    result.message = error.what();
  } catch (const io::InputError& error) {
    result.message = error.what();
    result.bad_input = true;
  }
  result.measured.name = gate.name;
}

/// Takes out the gates that are not asked for, and returns their names.
std::vector<std::string> leave_out_others(const Request& request, std::vector<Gate>& gates) {
  const std::vector<std::string> wanted = request.words("only");
  if (wanted.empty()) return {};
  std::vector<std::string> names;
  names.reserve(gates.size());
  for (const Gate& gate : gates) names.push_back(gate.name);
  for (const std::string& name : wanted) {
    if (std::ranges::count(names, name) > 0) continue;
    const std::string_view guess = io::closest(name, names);
    throw std::invalid_argument(
        fmt::format("{}: no gate is named {}{}", request.spelled("only"), io::excerpt(name),
                    guess.empty() ? "" : "; did you mean " + io::excerpt(guess) + "?"));
  }
  std::erase_if(gates, [&](const Gate& gate) { return std::ranges::count(wanted, gate.name) == 0; });
  std::erase_if(names, [&](const std::string& name) { return std::ranges::count(wanted, name) > 0; });
  return names;
}

/// The records of gates that were left out stay as they are.
void apply_baseline(verify::Baseline& baseline, std::vector<GateResult>& results,
                    std::span<const std::string> left_out, BaselineMode mode) {
  for (const std::string& name : left_out) results.push_back({.measured = {.name = name, .quantity = {}}});
  baseline.apply(results, mode);
  results.resize(results.size() - left_out.size());
}

/// The files are opened at once, so that a bad path costs no work.
class GateReports {
 public:
  explicit GateReports(const Request& request)
      : junit_(request.text("junit")), markdown_(request.text("markdown")) {}

  report::Document write(const report::GateRun& run) {
    report::Document document = report::describe(run);
    junit_.commit(report::to_junit(run));
    markdown_.commit(to_markdown(document));
    return document;
  }

 private:
  OptionalOutput junit_;
  OptionalOutput markdown_;
};

/// If `load` fails, the reports say so. Otherwise those of an earlier run would stand, and might be green.
template <std::invocable Load>
auto reporting_failure(const Request& request, Load load) {
  try {
    return load();
  } catch (const std::exception& error) {
    const GateResult result{.measured = {.name = "reading the gates", .quantity = {}},
                            .bad_input = true,
                            .message = error.what()};
    const report::GateRun run{request.text("file").value_or(""), {result}, {report::GateDetail()}};
    OptionalOutput(request.text("html")).commit(to_html(GateReports(request).write(run)));
    throw;
  }
}

void tell_of_gaps(const Request& request, const verify::Baseline& baseline,
                  std::span<const GateResult> results, std::span<const std::string> left_out) {
  const std::string update = request.spelled("update", "true");
  for (const verify::GateRecord& record : baseline.records()) {
    if (std::ranges::count(left_out, record.name) > 0) continue;
    if (std::ranges::any_of(results, [&](const GateResult& r) { return r.measured.name == record.name; })) {
      continue;
    }
    request.warn(fmt::format("the baseline has {}, but that gate is gone; pass {} {} to forget it",
                             io::excerpt(record.name), update, request.spelled("loosen", "true")));
  }
  for (const GateResult& result : results) {
    if (request.has("baseline") && !request.flag("update") && !result.recorded) {
      request.warn(fmt::format("{} is not in the baseline; pass {} to record it",
                               io::excerpt(result.measured.name), update));
    }
    if (!result.has_figure) request.note(result.measured.name + ": " + result.message);
  }
}

Outcome run_gate(const Request& request) {
  const std::string path = required(request.text("file"), "FILE");
  const BaselineMode mode = baseline_mode(request);
  Door door = request.door;
  door.keeps_results = door.keeps_results || request.has("html");
  std::vector<Gate> gates = reporting_failure(request, [&] { return gates::load_gates(path, door); });
  for (const Gate& gate : gates) protect_inputs(job_named("gate"), request, *gate.job, gate.request);
  const std::vector<std::string> left_out =
      reporting_failure(request, [&] { return leave_out_others(request, gates); });
  verify::Baseline baseline = reporting_failure(request, [&] { return load_baseline(request); });
  GateReports reports(request);

  report::GateRun run{path};
  for (Progress progress(request.door, "gates", gates.size()); Gate & gate : gates) {
    run_one(gate, baseline, run);
    progress.advance();
  }
  const std::vector<verify::GateRecord> before = baseline.records();
  apply_baseline(baseline, run.results, left_out, mode);
  if (baseline.records() != before) {
    io::write_file(request.text("baseline"), io::baseline_text(baseline));
    request.note("updated " + request.text("baseline").value_or(""));
  }
  tell_of_gaps(request, baseline, run.results, left_out);
  return {reports.write(run),
          report::to_json(run),
          {.measured = {}, .bad_input = std::ranges::any_of(run.results, &GateResult::bad_input)}};
}

}  // namespace

Job gate_job() {
  return {
      .name = "gate",
      .summary = "Run the accuracy gates of a TOML file",
      .example = "gate gates.toml --baseline baseline.toml --junit results.xml",
      .options = {{"FILE", "", "The gates", Role::input_file},
                  {"--baseline", "FILE",
                   "Fail a gate that is worse than recorded here, even within its budget", Role::input_file},
                  {"--update", "", "Record new gates and improvements", Role::flag},
                  {"--loosen", "", "With --update, also accept what got worse within its budget", Role::flag},
                  {"--only", "NAME", "Run just the gates with these names", Role::words},
                  {"--junit", "FILE", "Write JUnit XML", Role::output_file},
                  {"--markdown", "FILE", "Write a summary for a pull request", Role::output_file},
                  json_option(),
                  html_option()},
      .run = run_gate};
}

}  // namespace besselcert::jobs
