// `solve` from a formula.
#pragma once

#include <besselcert/reference/formula_problem.hpp>

#include "jobs/request.hpp"

namespace besselcert::cli {

/// Proves the solution at the radii of --at, says how closely, and returns the table.
[[nodiscard]] std::string solve_formula(const reference::FormulaProblem& problem, const Arguments& arguments);

}  // namespace besselcert::cli
