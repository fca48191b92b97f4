// What a verdict on values rests on: how many rows Arb confirmed, and whether a pass says anything.
#pragma once

#include <besselcert/verify/check.hpp>

#include <optional>
#include <string>

#include "report/render/document.hpp"

namespace besselcert::report {

/// Empty unless the values passed and a table of zeros would have passed too.
[[nodiscard]] std::optional<std::string> note_on_zeros(const verify::CheckResult& result);

/// Adds that note, and Arb's count.
void add_evidence(Document& document, const verify::CheckResult& result);

}  // namespace besselcert::report
