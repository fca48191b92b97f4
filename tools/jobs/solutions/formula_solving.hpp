// `solve` from a formula.
#pragma once

#include <besselcert/reference/formula_problem.hpp>

#include "jobs/job.hpp"

namespace besselcert::jobs {

/// Proves the solution at the radii of --at, says how closely, and returns the table.
[[nodiscard]] std::vector<Column> solve_formula(const reference::FormulaProblem& problem,
                                                const Request& request);

}  // namespace besselcert::jobs
