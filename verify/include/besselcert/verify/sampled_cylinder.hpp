// Poisson's equation from samples of f on whatever radii someone has, with an estimate of the error.
#pragma once

#include <besselcert/cylinder_solver.hpp>
#include <besselcert/verify/sampled_solve.hpp>

namespace besselcert::verify {

struct SampledCylinder {
  double length = 1;
  AxialBoundary z = AxialBoundary::periodic;
  /// The radius is required, and the order and kappa are not used. By default the method is the panels',
  /// which suits every source, unless `modes` is given. A wall must have the value 0.
  SampledOptions radial{};
  /// As for solve_sampled(). If empty, those of `even_radii`, or else equal Chebyshev blocks.
  std::vector<double> r{};
  std::size_t angles = 0;  ///< 1 for an array in r and z
  std::size_t levels = 0;
  Placement levels_at = Placement::nodes;  ///< as in CylinderOptions
  /// Nodes are rᵢ = R·i/(radii − 1), and centres rᵢ = R·(i + ½)/radii.
  std::optional<Placement> even_radii{};
};

/// The error of u relative to max|u|, by its cause. Each part is an estimate that errs on the large side.
struct CylinderError {
  double radial = 0;    ///< from too few radii, or too few Hankel modes
  double angular = 0;   ///< from too few angles
  double axial = 0;     ///< from too few levels, or a source that touches free ends
  double rounding = 0;  ///< of the samples, and in the solve

  [[nodiscard]] double total() const { return radial + angular + axial + rounding; }
};

struct CylinderNotes {
  CylinderDiagnostics diagnostics;
  SolveNotes radial;  ///< the grid and the method only
  bool up_to_constant = false;
  CylinderError error{};
};

/// Replaces f by u, in an array of the shape (radii, angles, levels).
CylinderNotes solve_in_place(const SampledCylinder& cylinder, std::span<double> field);

namespace detail {

/// The coordinates of an array with this many radii.
[[nodiscard]] std::vector<double> radii_of(const SampledCylinder& cylinder, std::size_t radii);
[[nodiscard]] std::vector<double> levels_of(const SampledCylinder& cylinder);

}  // namespace detail
}  // namespace besselcert::verify
