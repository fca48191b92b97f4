// The options that state a radial problem: its equation, its extent and its walls.
#pragma once

#include <besselcert/reference/formula_problem.hpp>
#include <besselcert/verify/sampled_solve.hpp>

#include "jobs/options.hpp"

namespace besselcert::jobs {

/// --order, --kappa, --radius and --geometry, and the options of the walls.
[[nodiscard]] Options equation_options();
[[nodiscard]] verify::SampledOptions sampled_options(const Request& request);

/// --inner-radius, --outer and --inner.
[[nodiscard]] Options wall_options();
/// For the jobs that take only real walls.
[[nodiscard]] Walls<reference::Input> walls(const Request& request);

/// A number, or a formula without variables such as 2*pi.
[[nodiscard]] std::optional<reference::Input> real_constant(const Request& request, const std::string& key);

/// --source and --solution.
[[nodiscard]] Options formula_options();
/// The formula with its real walls and its inner radius, but not yet its order, kappa and radius.
[[nodiscard]] std::optional<reference::FormulaProblem> formula_and_walls(const Request& request);
[[nodiscard]] std::optional<reference::FormulaProblem> formula_problem(const Request& request);

/// Those of these options whose numbers change in being rounded to doubles.
[[nodiscard]] std::vector<std::string> inexact_flags(const Request& request);

}  // namespace besselcert::jobs
