// A bound on a formula from some radius to infinity, on the real axis or in a thin sector about it.
#pragma once

#include "formula/series.hpp"

namespace besselcert::reference::detail {

/// |f| ≤ size·(r/edge)^exponent for every r ≥ edge. Both are exact, and the size is infinite if nothing is
/// known.
struct TailBound {
  Ball size;
  Ball exponent;
  /// If set, f keeps its sign, and |f| stays above some multiple of r to this power.
  std::optional<Ball> least_exponent{};
};

/// The edge is at least 1. With an opening above 0, a finite bound also proves that f is analytic on each
/// disc |z − r| ≤ opening·r, and it holds on all of that disc.
[[nodiscard]] TailBound bound_tail(const Formula& f, const FormulaParameters<Ball>& parameters,
                                   const Ball& edge, const Ball& opening);

}  // namespace besselcert::reference::detail
