#include "gates/solution_gate.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/verify/solutions.hpp>

#include "io/process.hpp"
#include "jobs/values/subject_options.hpp"

namespace besselcert::cli {
namespace {

/// The command once for each size, which becomes its last word; or once as it stands.
std::vector<io::Process> runs_of(const Gate& gate) {
  const io::Process process{gate.settings.command, gate.directory, timeout_seconds(gate.settings)};
  const std::optional<std::string> sizes = gate.settings.text("sizes");
  if (!sizes) return {process};
  std::vector<io::Process> runs;
  for (const std::string_view size : io::split(*sizes, ',')) {
    runs.emplace_back(process).arguments.emplace_back(size);
  }
  return runs;
}

io::InputFile output_of(const io::Process& process) {
  constexpr std::size_t most_output = 1U << 28U;
  const std::string name = io::printable(fmt::format("{}", fmt::join(process.arguments, " ")));
  io::Exchange exchange = run(process, "", most_output);
  if (!exchange.trouble.empty()) {
    const std::string errors = io::printable(io::trimmed(exchange.errors));
    throw Undecided(fmt::format("`{}` {}{}{}", name, exchange.trouble,
                                errors.empty() ? "" : "; its standard error ends:\n", errors));
  }
  return {name, [text = std::move(exchange.output)](std::string& buffer) mutable {
            buffer += text;
            return !std::exchange(text, {}).empty();
          }};
}

report::SolutionsReport judge(const Gate& gate) {
  const std::vector<std::string>& files = gate.settings.files;
  if (!files.empty()) {
    return check_solutions(gate.settings, files.size(),
                           [&](std::size_t i) { return io::InputFile(files[i]); });
  }
  const std::vector<io::Process> runs = runs_of(gate);
  return check_solutions(gate.settings, runs.size(), [&](std::size_t i) { return output_of(runs[i]); });
}

}  // namespace

Options solution_gate_options() {
  return Options{{"file", "", ""},
                 {"files", "", ""},
                 {"command", "", ""},
                 {"sizes", "", ""},
                 {"timeout", "", ""}} +
         solution_judging_options();
}

void validate_solution_gate(const Gate& gate) {
  const Arguments& settings = gate.settings;
  if (settings.files.empty() == settings.command.empty()) {
    throw std::invalid_argument("a gate needs either 'command', or 'file' or 'files'");
  }
  if (settings.command.empty() && settings.has("sizes")) {
    throw std::invalid_argument("'sizes' is for a gate with 'command'");
  }
  validate_solution_settings(settings,
                             settings.command.empty() ? settings.files.size() : runs_of(gate).size());
}

void run_solution_gate(const Gate& gate, verify::GateResult& result) {
  const report::SolutionsReport judged = judge(gate);
  const verify::SolutionCheck& check = judged.finest().check;
  const bool relative = judged.relative || !judged.limits.judge_error;
  const double unit = relative ? std::numeric_limits<double>::epsilon() : 1;
  result.unit = relative ? "of max|u|" : "eps";
  result.measured.quantity = relative ? "a solution, relative to its peak" : "a solution in double";
  result.verdict = judged.convergence.verdict;
  result.measured.error = unit * verify::detail::largest_error_eps(check);
  result.budget =
      judged.limits.judge_error ? unit * check.limit_eps : std::numeric_limits<double>::infinity();
  result.observed_order = judged.convergence.observed_order;
  std::vector<std::string> sentences = advice(judged);
  for (const std::string& warning : warnings(judged)) sentences.push_back("Warning: " + warning + ".");
  result.message = fmt::format("{}", fmt::join(sentences, " "));
}

}  // namespace besselcert::cli
