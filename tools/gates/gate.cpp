// The job that runs a file of gates, and keeps their baseline.
#include <besselcert/errors.hpp>

#include "gates/loading.hpp"
#include "io/files/gate_files.hpp"
#include "jobs/options.hpp"
#include "jobs/outputs.hpp"
#include "report/json.hpp"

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
GateResult run_one(Gate& gate, const verify::Baseline& baseline) {
  constexpr std::size_t kept_inputs = 3;
  GateResult result;
  gate.request.record = baseline.find(gate.name);
  try {
    result = io::at_line(gate.origin, 0, [&] { return gate.job->run(gate.request); }).summary;
    result.measured.worst_inputs.resize(std::min(result.measured.worst_inputs.size(), kept_inputs));
    result.has_figure = true;
  } catch (const Undecided& error) {
    result.message = error.what();
  } catch (const io::InputError& error) {
    result.message = error.what();
    result.bad_input = true;
  }
  result.measured.name = gate.name;
  return result;
}

/// The files are opened at once, so that a bad path costs no work.
class GateReports {
 public:
  explicit GateReports(const Request& request)
      : path_(required(request.text("file"), "FILE")),
        junit_(request.text("junit")),
        markdown_(request.text("markdown")) {}

  report::Document write(std::span<const GateResult> results) {
    report::Document document = report::describe(results, path_);
    junit_.commit(report::to_junit(results, path_));
    markdown_.commit(to_markdown(document));
    return document;
  }

 private:
  std::string path_;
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
    OptionalOutput(request.text("html")).commit(to_html(GateReports(request).write({&result, 1})));
    throw;
  }
}

void tell_of_gaps(const Request& request, const verify::Baseline& baseline,
                  std::span<const GateResult> results) {
  const std::string update = request.spelled("update", "true");
  for (const verify::GateRecord& record : baseline.records()) {
    if (std::ranges::any_of(results, [&](const GateResult& r) { return r.measured.name == record.name; }))
      continue;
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
  std::vector<Gate> gates = reporting_failure(request, [&] { return gates::load_gates(path, request.door); });
  for (const Gate& gate : gates) protect_inputs(job_named("gate"), request, *gate.job, gate.request);
  verify::Baseline baseline = reporting_failure(request, [&] { return load_baseline(request); });
  GateReports reports(request);

  std::vector<GateResult> results;
  for (Progress progress(request.door, "gates", gates.size()); Gate & gate : gates) {
    results.push_back(run_one(gate, baseline));
    progress.advance();
  }
  const std::vector<verify::GateRecord> before = baseline.records();
  baseline.apply(results, mode);
  if (baseline.records() != before) {
    io::write_file(request.text("baseline"), io::baseline_text(baseline));
    request.note("updated " + request.text("baseline").value_or(""));
  }
  tell_of_gaps(request, baseline, results);
  return {reports.write(results),
          report::to_json(results),
          {.measured = {}, .bad_input = std::ranges::any_of(results, &GateResult::bad_input)}};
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
                  {"--junit", "FILE", "Write JUnit XML", Role::output_file},
                  {"--markdown", "FILE", "Write a summary for a pull request", Role::output_file},
                  json_option(),
                  html_option()},
      .run = run_gate};
}

}  // namespace besselcert::jobs
