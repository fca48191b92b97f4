// One solve on one mesh, with the value 0 on the wall.
#pragma once

#include <besselcert/verify/field_problem.hpp>

namespace besselcert::verify::fields {

struct MeshSolution {
  Field u{};
  CylinderNotes notes{};
  double source_peak = 0;
  double mean = 0;  ///< of f, in a Neumann problem. It was taken out before the solve.
};

[[nodiscard]] MeshSolution solve_on_mesh(const Cylinder& cylinder, Field source, const SolveOptions& options);

/// By how much the mean of f exceeds what the wall's flux balances, if that is to be removed, and otherwise
/// 0. Throws UnbalancedSource if it is to stay, and rounding and its `uncertainty` do not explain it.
[[nodiscard]] double settle_mean(const Cylinder& cylinder, const MeshSolution& solved, double uncertainty,
                                 const SolveOptions& options);

}  // namespace besselcert::verify::fields
