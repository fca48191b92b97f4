// Which wall a solution misses, and what it meets there instead.
//
// A miss is measured at the wall, and not by its effect on u. Near a resonance every small error of a right
// scheme is magnified into a large homogeneous solution, and yet that scheme meets its walls.
#pragma once

#include "slips/comparison.hpp"

namespace besselcert::verify::detail::fitting {

/// Sizes are relative to max|u|, with a slope taken over the length on which u varies.
struct WallMiss {
  WallFit fit{};
  double size = 0;
  double first_order = 0;   ///< the miss of a wall that is imposed one step away
  double second_order = 0;  ///< the most that a right wall of second order misses by
  bool meets_zero = false;  ///< whether u or u′ is 0 there, or the stated condition is with a value of 0

  [[nodiscard]] bool beyond_second_order() const { return size > second_order; }
  /// Whether it is no inaccurate form of the stated wall.
  [[nodiscard]] bool is_another_wall() const {
    return beyond_second_order() && (meets_zero || size > 1.5 * first_order + second_order);
  }
};

/// The ends at which a solution of an equation with these coefficients misses the stated conditions, worst
/// first. The axis and an end that the grid does not resolve are left out.
[[nodiscard]] std::vector<WallMiss> wall_misses(const Comparison& comparison,
                                                const Coefficients& coefficients, const Curve& solution);

struct WallExplanation {
  double left_by_walls = 1;      ///< as in SolutionCheck, but over the rows of the fit
  bool inexact = false;          ///< as Explanation::inexact_wall
  std::vector<WallFit> walls{};  ///< if other walls alone account for the error
  std::vector<Slip> hints{};     ///< what this grid alone shows
};

/// For a u that may solve the stated equation.
[[nodiscard]] WallExplanation fit_walls(const Comparison& comparison);

}  // namespace besselcert::verify::detail::fitting
