// Poisson's equation ∇²u = f in a cylinder, with f = 0 outside it, or inside a wall.
//
// f is transformed in θ and z, so it must be smooth in both, and in free space vanish smoothly at the ends.
// Each mode goes through a HankelSolver, for which f must vanish smoothly at r = R too, or with `panels`
// through spectral elements, for which it need not. solve_in_place() measures how far f falls short.
// With z periodic, the mean of u grows like ln r far from the axis; in free space u decays.
//
// Accuracy in double, for a resolved f: 1e-14 of max|u| with z periodic, and 1e-13 in free space.
// Cost: O(points·(log points + modes)), and with `panels` O(points·log points).
//
// A solver is immutable, may be shared between threads, and keeps the precision at which it was made.
#pragma once

#include <besselcert/radial_grid.hpp>
#include <besselcert/walls.hpp>

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace besselcert {

enum class AxialBoundary {
  periodic,
  free_space,
  dirichlet,  ///< u = 0 on caps at z = 0 and z = length
  neumann,    ///< ∂u/∂z = 0 there
};

[[nodiscard]] constexpr std::string_view name(AxialBoundary boundary) {
  switch (boundary) {
    case AxialBoundary::periodic:
      return "periodic";
    case AxialBoundary::free_space:
      return "free";
    case AxialBoundary::dirichlet:
      return "dirichlet";
    case AxialBoundary::neumann:
      return "neumann";
  }
  return {};
}

[[nodiscard]] constexpr bool has_caps(AxialBoundary boundary) {
  return boundary == AxialBoundary::dirichlet || boundary == AxialBoundary::neumann;
}

/// Where the points of an even mesh lie: on the edges of its cells, or halfway between them.
enum class Placement { nodes, centres };

[[nodiscard]] constexpr std::string_view name(Placement placement) {
  return placement == Placement::nodes ? "nodes" : "centres";
}

/// Arrays have the shape (16·blocks + 1, angles, levels), last index fastest. Their points are the
/// nodes of RadialGrid::chebyshev(radius, blocks), θⱼ = 2πj/angles and the levels of `levels_at`.
template <Scalar T>
struct CylinderOptions {
  T radius = 1;
  T length = 1;
  std::size_t blocks = 0;
  std::size_t angles = 0;
  std::size_t levels = 0;
  AxialBoundary z = AxialBoundary::periodic;
  /// Hankel modes at each order. By default, as many as the blocks can resolve.
  std::optional<std::size_t> modes{};
  /// The bytes of radial plans to keep; the rest are made anew in each solve. By default, those of
  /// four arrays, or 256 MiB if that is more.
  std::optional<std::size_t> plan_bytes{};
  /// Other radii than those of `blocks`: the nodes of these pieces, the last of which ends at `radius`.
  std::vector<RadialGrid<T>> mesh{};
  /// Solves for the mesh's own interpolant of f, panel by panel, in place of a Hankel series. f then need not
  /// vanish at R, and the mesh may have several pieces or an inner radius.
  bool panels = false;
  /// At R, with the value 0. A Neumann wall cannot have free ends. Unless the caps are Dirichlet's, it fixes
  /// u only up to a constant, and the mean of u on the wall is set to 0.
  std::optional<Wall<T>> wall{};
  /// Nodes are zₗ = length·l/levels, or length·l/(levels − 1) between caps. Centres are
  /// zₗ = length·(l + ½)/levels.
  Placement levels_at = Placement::nodes;
};

/// Signs that f does not suit the mesh, each as a fraction of max|f|.
struct CylinderDiagnostics {
  double radial_tail = 0;   ///< in the last Hankel modes, or missed by all of them
  double angular_tail = 0;  ///< in the highest orders that symmetry allows
  double axial_tail = 0;    ///< in the highest such wavenumbers
  double wall = 0;          ///< f at r = R, unless with panels
  double ends = 0;          ///< f on the first and last level, in free space
  double imbalance = 0;     ///< the mean of f, if u is free by a constant: unless 0, there is no solution
};

template <Scalar T>
class CylinderSolver {
 public:
  explicit CylinderSolver(const CylinderOptions<T>& options);

  /// The number of values in an array.
  [[nodiscard]] std::size_t size() const;

  /// Replaces f by u.
  CylinderDiagnostics solve_in_place(std::span<T> field) const;

  [[nodiscard]] std::vector<T> solve(std::span<const T> f) const {
    std::vector<T> field(f.begin(), f.end());
    solve_in_place(field);
    return field;
  }

 private:
  class Plan;
  std::shared_ptr<const Plan> plan_;
};

}  // namespace besselcert

#ifndef BESSELCERT_PRECOMPILED_ONLY
#include <besselcert/impl/cylinder_solver.hpp>
#endif
