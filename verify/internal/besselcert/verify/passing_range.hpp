// The values that would pass, so that a test needs nothing but two comparisons.
#pragma once

#include <besselcert/verify/finding.hpp>

#include <span>
#include <vector>

namespace besselcert::verify::detail {

/// The least and the greatest number of the format that pass, infinities included. If none does, as may be
/// under a limit below half an ULP, `low` is above `high`: they are the neighbours of the true value.
struct PassingRange {
  BigFloat low;
  BigFloat high;
};

/// The value at each point must be real.
[[nodiscard]] std::vector<PassingRange> passing_ranges(std::span<const reference::Point> points,
                                                       const CheckOptions& options);

}  // namespace besselcert::verify::detail
