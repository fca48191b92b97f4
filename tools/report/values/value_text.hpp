// The numbers of a judged row, as reports show them.
#pragma once

#include <besselcert/verify/finding.hpp>

namespace besselcert::report {

/// With the digits that tell it from its neighbours in the format.
[[nodiscard]] reference::ComplexText value_text(const verify::CheckRow& row, verify::FloatType type);

/// With `extra` digits more than the format, or a double, needs.
[[nodiscard]] reference::ComplexText truth_text(const verify::Finding& finding, verify::FloatType type,
                                                int extra = 5);

/// Such as "1e-300 + 1e-12 * |true|", with the limit in ULP if there is one. The options must have a
/// tolerance.
[[nodiscard]] std::string tolerance_text(const verify::CheckOptions& options);

/// That of Finding::error.
[[nodiscard]] std::string error_unit(const verify::CheckOptions& options);

}  // namespace besselcert::report
