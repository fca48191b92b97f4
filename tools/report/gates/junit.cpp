#include <fmt/format.h>

#include <algorithm>

#include "report/gates/gate_reports.hpp"

namespace besselcert::report {

using verify::GateResult;
using verify::Verdict;

namespace {

/// A parser would turn a raw line break or tab in an attribute into a space.
std::string attribute(std::string_view text) {
  std::string escaped;
  for (const char c : escape_markup(text)) {
    escaped += c == '\n' ? "&#10;" : c == '\t' ? "&#9;" : std::string(1, c);
  }
  return escaped;
}

}  // namespace

std::string to_junit(const GateRun& run) {
  const std::vector<GateResult>& gates = run.results;
  const auto count = [&](Verdict verdict) {
    return std::ranges::count(gates, verdict, &GateResult::verdict);
  };
  const std::string totals = fmt::format(R"(tests="{}" failures="{}" errors="{}")", gates.size(),
                                         count(Verdict::fail), count(Verdict::undecided));
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite name=\"{1}\" {0}>\n",
      totals, attribute(run.file));
  for (std::size_t i = 0; i < gates.size(); ++i) {
    const GateResult& gate = gates[i];
    const std::optional<Document>& report = run.details.at(i).report;
    const std::string whole = report ? "\n\n" + escape_markup(to_text(*report)) : "";
    xml +=
        fmt::format("    <testcase classname=\"besselcert\" name=\"{}\">\n", attribute(gate.measured.name));
    if (gate.verdict != Verdict::pass) {
      xml += fmt::format("      <{0} message=\"{1}\">{1}{2}</{0}>\n",
                         gate.verdict == Verdict::fail ? "failure" : "error", attribute(advice(gate)), whole);
    }
    if (gate.has_figure) {
      xml += fmt::format("      <system-out>{}{}</system-out>\n", escape_markup(measurement(gate)),
                         gate.verdict == Verdict::pass ? whole : "");
    }
    xml += "    </testcase>\n";
  }
  return xml + "  </testsuite>\n</testsuites>\n";
}

}  // namespace besselcert::report
