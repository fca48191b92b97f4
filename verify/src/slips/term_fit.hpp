// Which other equation a solution solves.
//
// Each coefficient is fitted in turn, and then each pair. A value near that of a usual slip is replaced by
// it. An equation is kept only if solving it reproduces u far more closely than the stated one does.
#pragma once

#include "slips/comparison.hpp"

namespace besselcert::verify::detail::fitting {

struct TermExplanation {
  std::vector<std::vector<TermFit>> equations{};  ///< the best, and any that are about as good
  std::vector<WallFit> walls{};                   ///< that u misses as well, if it solves the best
  /// Whether the change is more than a right scheme makes to the equation, by its truncation on this grid.
  bool beyond_truncation = false;
};

/// `walls_suffice` says that other walls alone would account for most of the error.
[[nodiscard]] TermExplanation fit_terms(const Comparison& comparison, bool walls_suffice);

}  // namespace besselcert::verify::detail::fitting
