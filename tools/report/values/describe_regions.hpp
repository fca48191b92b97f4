// Where some code fails, and how accurate it is elsewhere, in words.
#pragma once

#include <besselcert/verify/check.hpp>

#include "report/render/document.hpp"

namespace besselcert::report {

/// Such as "K returns 0 for every order when x > 100000".
[[nodiscard]] std::string region_text(const verify::Region& region, const verify::CheckResult& result);

/// That of the first known range in which the region's worst row lies, or nothing.
[[nodiscard]] std::string known_reason(const verify::Region& region, const verify::CheckOptions& options);

/// Such as "orders 0:3, x 100000:inf (overflows)".
[[nodiscard]] std::string known_range_text(const verify::KnownRange& range);

/// The worst error by orders and ranges of x.
[[nodiscard]] Table accuracy_table(const verify::CheckResult& result);

}  // namespace besselcert::report
