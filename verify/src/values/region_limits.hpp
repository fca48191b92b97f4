// What finding regions, joining them and bisecting their edges have in common.
#pragma once

#include <besselcert/verify/regions.hpp>

namespace besselcert::verify::detail {

/// No region is cut once there are this many, which is about as many as anyone reads.
inline constexpr std::size_t most_regions = 32;
/// Inaccuracies belong to different faults if they differ by this factor, with no error in between.
inline constexpr double distinct_error_ratio = 1000;

/// Whether a row fails as those of the region do, wherever it lies.
[[nodiscard]] inline bool fails_like(const Region& region, Failure failure, double error, bool known) {
  return failure == region.failure && known == region.known &&
         (failure != Failure::inaccurate || (error * distinct_error_ratio >= region.least_error &&
                                             error <= distinct_error_ratio * region.worst.error));
}

void sort_regions(std::vector<Region>& regions);

}  // namespace besselcert::verify::detail
