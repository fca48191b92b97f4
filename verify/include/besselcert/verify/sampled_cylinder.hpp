// Poisson's equation from samples of f on whatever radii someone has, with the signs that they do not
// suffice.
#pragma once

#include <besselcert/cylinder_solver.hpp>
#include <besselcert/verify/sampled_solve.hpp>

namespace besselcert::verify {

struct SampledCylinder {
  double length = 1;
  AxialBoundary z = AxialBoundary::periodic;
  /// The radius is required, and the order and kappa are not used. By default the method is Hankel's,
  /// unless the radii mark a jump or start off the axis.
  SampledOptions radial{};
  /// As for solve_sampled(). If empty, equal Chebyshev blocks.
  std::vector<double> r{};
  std::size_t angles = 0;
  std::size_t levels = 0;
};

struct CylinderNotes {
  CylinderDiagnostics diagnostics;
  SolveNotes radial;  ///< the grid and the method only
  bool up_to_constant = false;
};

/// Replaces f by u, in an array of the shape (radii, angles, levels).
CylinderNotes solve_in_place(const SampledCylinder& cylinder, std::span<double> field);

}  // namespace besselcert::verify
