// Finding where in x each region ends, by asking the code under test.
#pragma once

#include <besselcert/verify/hunt.hpp>

#include <functional>
#include <span>
#include <vector>

namespace besselcert::verify::detail {

struct ProbeResult {
  Failure failure = Failure::none;
  double error = 0;
};

struct EdgeSearch {
  Range x{};  ///< that may be tried
  FloatType inputs = FloatType::binary64;
  std::size_t most_calls = 0;
  std::function<std::vector<ProbeResult>(std::span<const reference::Point>)> probe{};
};

/// Moves each end of each region outward, at the order of the row that lay there, until the next number fails
/// otherwise or passes. If the calls run out, the first regions are served first. Known regions stay as they
/// are, and so do those with a complex x or a y.
void bisect_regions(std::span<Region> regions, const CheckOptions& options, const EdgeSearch& search);

}  // namespace besselcert::verify::detail
