#pragma once

#include <besselcert/verify/finding.hpp>

#include <algorithm>

namespace besselcert::verify::detail {

[[nodiscard]] inline bool is_known(const reference::Point& point, const CheckOptions& options) {
  return std::ranges::any_of(options.known, [&](const KnownRange& range) { return range.contains(point); });
}

}  // namespace besselcert::verify::detail
