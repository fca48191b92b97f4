#include <fmt/format.h>

#include <algorithm>

#include "report/describe.hpp"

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

std::string to_junit(std::span<const GateResult> gates, const std::string& file) {
  const auto count = [&](Verdict verdict) {
    return std::ranges::count(gates, verdict, &GateResult::verdict);
  };
  const std::string totals = fmt::format(R"(tests="{}" failures="{}" errors="{}")", gates.size(),
                                         count(Verdict::fail), count(Verdict::undecided));
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite name=\"{1}\" {0}>\n",
      totals, attribute(file));
  for (const GateResult& gate : gates) {
    xml +=
        fmt::format("    <testcase classname=\"besselcert\" name=\"{}\">\n", attribute(gate.measured.name));
    if (gate.verdict != Verdict::pass) {
      xml += fmt::format("      <{0} message=\"{1}\">{1}</{0}>\n",
                         gate.verdict == Verdict::fail ? "failure" : "error", attribute(advice(gate)));
    }
    if (gate.has_figure) {
      xml += fmt::format("      <system-out>{}</system-out>\n", escape_markup(measurement(gate)));
    }
    xml += "    </testcase>\n";
  }
  return xml + "  </testsuite>\n</testsuites>\n";
}

}  // namespace besselcert::report
