#include "report/values/evidence.hpp"

#include <fmt/format.h>

#include <utility>

namespace besselcert::report {

std::optional<std::string> note_on_zeros(const verify::CheckResult& result) {
  if (result.verdict != verify::Verdict::pass || result.if_zero == verify::IfZero::fails) return std::nullopt;
  const char* cause = result.if_zero == verify::IfZero::right ? "every true value rounds to zero"
                      : result.options.printed ? "the values have too few digits, or the limit is too wide"
                                               : "the limit is larger than every true value";
  return fmt::format("A table of zeros would have passed too: {}.", cause);
}

void add_evidence(Document& document, const verify::CheckResult& result) {
  if (std::optional<std::string> note = note_on_zeros(result)) document.advice.push_back(std::move(*note));
  document.facts.push_back(fmt::format("Confirmed by Arb: {}", counted(result.confirmed, "true value")));
}

}  // namespace besselcert::report
