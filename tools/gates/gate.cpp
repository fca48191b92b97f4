#include "cli/console.hpp"
#include "gates/gates.hpp"
#include "io/gate_files.hpp"
#include "jobs/outputs.hpp"
#include "report/json.hpp"

namespace besselcert::cli {
namespace {

using verify::BaselineMode;

BaselineMode baseline_mode(const Arguments& arguments) {
  if (arguments.flag("update") && !arguments.has("baseline")) {
    throw std::invalid_argument("--update needs --baseline FILE");
  }
  if (arguments.flag("loosen") && !arguments.flag("update")) {
    throw std::invalid_argument("--loosen needs --update");
  }
  return arguments.flag("loosen")   ? BaselineMode::loosen
         : arguments.flag("update") ? BaselineMode::update
                                    : BaselineMode::compare;
}

verify::Baseline load_baseline(const std::optional<std::string>& path, BaselineMode mode) {
  if (path && std::filesystem::exists(*path)) return io::read_baseline(*path);
  if (path && mode == BaselineMode::compare) {
    throw io::InputError(*path, 0, "there is no such baseline; pass --update to make it");
  }
  return verify::Baseline();
}

void protect_inputs(const Arguments& arguments, const Gate& gate) {
  const Command command = gate_command();
  for (const char* key : {"file", "points"}) {
    if (const std::optional<std::string> path = gate.settings.text(key)) {
      protect_input(command, arguments, *path);
    }
  }
  for (const std::string& path : gate.settings.files) protect_input(command, arguments, path);
  for (const std::string& word : gate.settings.command) {
    std::error_code ignored;
    if (exists(gate.directory / word, ignored)) protect_input(command, arguments, gate.directory / word);
  }
}

std::vector<verify::GateResult> run_all(std::span<const Gate> gates, const verify::Baseline& baseline) {
  Progress progress("gates", gates.size());
  std::vector<verify::GateResult> results;
  for (const Gate& gate : gates) {
    results.push_back(run_gate(gate, baseline.find(gate.name)));
    progress.advance();
  }
  return results;
}

/// Without this, the reports of an earlier run would stand, and might be green.
void report_failure_to_start(const Arguments& arguments, const std::string& path, const std::string& cause) {
  const std::array<verify::GateResult, 1> results{
      {{.measured = {.name = "reading the gates", .quantity = {}}, .bad_input = true, .message = cause}}};
  const report::Document document = report::describe(results, path);
  OptionalOutput(arguments, "junit").commit(report::to_junit(results, path));
  OptionalOutput(arguments, "markdown").commit(to_markdown(document));
  OptionalOutput(arguments, "html").commit(to_html(document));
}

/// Runs `load`, and reports its failure before passing it on.
template <typename Load>
auto reporting_failure(const Arguments& arguments, const std::string& path, Load load) {
  try {
    return load();
  } catch (const std::exception& error) {
    report_failure_to_start(arguments, path, error.what());
    throw;
  }
}

void warn_of_stale_records(const verify::Baseline& baseline, std::span<const Gate> gates) {
  for (const verify::GateRecord& record : baseline.records()) {
    if (std::ranges::count(gates, record.name, &Gate::name) > 0) continue;
    warn("the baseline has " + io::excerpt(record.name) +
         ", but that gate is gone; pass --update --loosen to forget it");
  }
}

Status execute_gate(const Arguments& arguments) {
  const std::string path = required(arguments.text("file"), "FILE");
  const std::optional<std::string> baseline_path = arguments.text("baseline");
  const BaselineMode mode = baseline_mode(arguments);
  const std::vector<Gate> gates = reporting_failure(arguments, path, [&] { return load_gates(path); });
  for (const Gate& gate : gates) protect_inputs(arguments, gate);
  verify::Baseline baseline =
      reporting_failure(arguments, path, [&] { return load_baseline(baseline_path, mode); });
  Reporter reporter(arguments);
  OptionalOutput junit(arguments, "junit");
  OptionalOutput markdown(arguments, "markdown");

  std::vector<verify::GateResult> results = run_all(gates, baseline);
  const std::vector<verify::GateRecord> before = baseline.records();
  baseline.apply(results, mode);
  if (baseline.records() != before) {
    io::write_file(baseline_path, io::baseline_text(baseline));
    note("updated " + baseline_path.value_or(""));
  }
  warn_of_stale_records(baseline, gates);
  bool bad_input = false;
  for (const verify::GateResult& result : results) {
    if (baseline_path && mode == BaselineMode::compare && !result.recorded) {
      warn(io::excerpt(result.measured.name) + " is not in the baseline; pass --update to record it");
    }
    if (!result.has_figure) note(result.measured.name + ": " + result.message);
    bad_input = bad_input || result.bad_input;
  }

  const report::Document document = report::describe(results, path);
  junit.commit(report::to_junit(results, path));
  markdown.commit(to_markdown(document));
  const Status status = reporter.deliver(document, report::to_json(results));
  return bad_input ? Status::bad_input : status;
}

}  // namespace

Command gate_command() {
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
      .run = execute_gate};
}

}  // namespace besselcert::cli
