#include <fmt/format.h>

#include <algorithm>

#include "report/gates/gate_reports.hpp"

namespace besselcert::report {

using verify::GateResult;
using verify::Trend;
using verify::Verdict;

std::string measurement(const GateResult& gate) {
  const std::vector<reference::Point>& inputs = gate.measured.worst_inputs;
  return fmt::format("{} {}{}{}", figure(gate.measured.error), gate.unit,
                     inputs.empty() ? "" : " at " + to_string(inputs.front()),
                     gate.observed_order ? fmt::format(" (order {:.2f})", *gate.observed_order) : "");
}

std::string advice(const GateResult& gate) {
  if (gate.verdict == Verdict::pass) return "";
  std::vector<std::string> parts;
  if (gate.has_figure && gate.measured.error > gate.budget) {
    parts.push_back(fmt::format("{} is over the budget of {:g}.", measurement(gate), gate.budget));
  }
  if (gate.trend == Trend::worse) {
    parts.push_back(
        fmt::format("{} is worse than the baseline of {:g}; to accept that, pass --update --loosen.",
                    measurement(gate), gate.recorded.value_or(0)));
  }
  if (gate.trend == Trend::incomparable) {
    parts.push_back(fmt::format("{}; to start the baseline afresh, pass --update --loosen.",
                                gate.replayed_all ? "The baseline measured something else"
                                                  : "The file lacks an input that the baseline keeps"));
  }
  if (!gate.message.empty()) parts.push_back(gate.message);
  return fmt::format("{}", fmt::join(parts, " "));
}

Document describe(const GateRun& run) {
  const auto& [file, gates, details] = run;
  Document document{.verdict = Verdict::pass,
                    .subject = file,
                    .headline = fmt::format("{} of {} passed",
                                            std::ranges::count(gates, Verdict::pass, &GateResult::verdict),
                                            counted(gates.size(), "gate"))};
  Table table{"Gates", {"gate", "verdict", "error", "budget", "baseline", "trend"}, 2};
  for (const GateResult& gate : gates) {
    const std::string& gate_name = gate.measured.name;
    document.verdict = worse(document.verdict, gate.verdict);
    table.rows.push_back(
        {{gate_name, std::string(name(gate.verdict)),
          gate.has_figure
              ? gate.observed_order ? measurement(gate) : figure(gate.measured.error) + " " + gate.unit
              : "-",
          fmt::format("{:g}", gate.budget), gate.recorded ? figure(*gate.recorded) : "-",
          gate.recorded && gate.has_figure ? std::string(name(gate.trend)) : "-"},
         gate.verdict != Verdict::pass});
    if (gate.verdict != Verdict::pass) document.advice.push_back(gate_name + ": " + advice(gate));
  }
  document.tables = {std::move(table)};
  for (std::size_t i = 0; i < gates.size(); ++i) {
    const std::optional<Document>& report = details.at(i).report;
    if (!report) continue;
    Document& section = document.sections.emplace_back(*report);
    const GateResult& gate = gates[i];
    section.subject = gate.measured.name;
    section.verdict = gate.verdict;
    if (gate.verdict == Verdict::pass) continue;
    std::erase_if(section.advice,
                  [&](const std::string& text) { return gate.message.find(text) != std::string::npos; });
  }
  return document;
}

}  // namespace besselcert::report
