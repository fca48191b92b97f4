// Whether a grid resolves a source that is given by a formula.
//
// Most solvers see f only at their nodes. Where those miss part of a thin ring or a fast wave, the error
// falls erratically as the grid is refined, whatever the solver's order. Its size is found by solving
// accurately from the same samples, and comparing with the proven solution.
//
// The panel solver takes no problem that is complex, or leaves a constant open. There the same is done with
// |κ| and Dirichlet walls, against a solve from finer samples.
#pragma once

#include <besselcert/reference/formula_problem.hpp>

#include <span>

namespace besselcert::verify::detail {

/// Absolute errors.
struct SamplingError {
  double u = 0;
  double derivative = 0;  ///< if `proven` has one
};

/// `proven` is the solution at the ascending radii r. Throws std::invalid_argument if doubles cannot hold the
/// problem.
[[nodiscard]] SamplingError sampling_error(const reference::FormulaProblem& problem,
                                           std::span<const double> r,
                                           const reference::ProvenSolution& proven);

}  // namespace besselcert::verify::detail
