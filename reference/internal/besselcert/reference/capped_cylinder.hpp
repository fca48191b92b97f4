// A test problem for a cylinder with a Dirichlet wall and two caps, whose source suits none of them.
#pragma once

#include <besselcert/reference/problems.hpp>

namespace besselcert::reference::detail {

/// u = (1 − ρ²)·(1 + ρ·cos(θ − 0.5))·Z(ζ), with ρ = r/radius and ζ = z/length.
/// Z = ζ − ζ³ between Dirichlet caps, and ζ²·(2 − ζ²) between Neumann caps.
struct CappedCylinder {
  AxialBoundary caps = AxialBoundary::dirichlet;
  Placement levels_at = Placement::nodes;
  double radius = 1;
  double length = 1;
  std::size_t angles = 1;
  std::size_t levels = 1;
};

/// f and u on the mesh of a CylinderSolver with these radii.
[[nodiscard]] ExactValues exact_values(const CappedCylinder& cylinder, std::span<const BigFloat> radii);

}  // namespace besselcert::reference::detail
