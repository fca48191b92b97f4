// Why a solution of the radial problem is wrong: from one grid, and from how it changes between grids.
#pragma once

#include <besselcert/verify/formula_check.hpp>
#include <besselcert/verify/slips/equation.hpp>

namespace besselcert::verify::detail::fitting {

/// Gives the check an explanation that holds only the profile. `points` ascend in r.
void record_profile(SolutionCheck& check, std::span<const ProfilePoint> points);

/// Sets the check's hints, `left_by_walls` and explanation. Its errors and uncertainties must be set.
void explain(SolutionCheck& check, const Equation& equation, std::span<const ProfilePoint> points);

/// Sets the hints and `diverges`, from the grids and the order that `convergence` already has.
void explain(Convergence& convergence, std::span<const SolutionCheck> checks);

}  // namespace besselcert::verify::detail::fitting
