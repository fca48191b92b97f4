// Someone's solution beside the stated problem: what the fits of the terms and of the walls both start from.
#pragma once

#include "slips/general_solver.hpp"

namespace besselcert::verify::detail::fitting {

/// Sizes are in the norm and the unit of the rows.
struct Comparison {
  Comparison(const Equation& stated, Rows used);

  const Equation& equation;
  Rows rows;
  GeneralSolver solver;
  GeneralSolution general;  ///< of the stated equation
  Curve true_curve;         ///< the solution of it that is closest to the reference
  double error;
  double left;  ///< what no change of walls would remove of the error
  /// How many times the errors in the phase of a wave add up over the domain, or 1.
  double accumulation;
  /// What a right scheme of second order may leave on this grid, with what our own solver leaves.
  double noise;
};

}  // namespace besselcert::verify::detail::fitting
