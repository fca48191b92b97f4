// The solver of Pataki and Greengard for the problem of
// <besselcert/radial_solution.hpp>: quadrature of the Green's function against the grid's interpolant of f.
//
// Accuracy: the interpolant is integrated in the guard type, so the error is that of interpolating f,
// and one rounding. f need not vanish at R, and the grid need not resolve the kernel: any order and any κ.
// Cost: O(nodes + radii) for each solve. Little is shared between solves, so for many right-hand sides
// <besselcert/hankel_solver.hpp> is faster.
//
// A solver is immutable, may be shared between threads, and keeps the precision at which it was made.
#pragma once

#include <besselcert/radial_grid.hpp>
#include <besselcert/radial_solution.hpp>

namespace besselcert {

template <Scalar T>
class PanelSolver {
 public:
  PanelSolver(T order, const RadialGrid<T>& grid, const OutputOptions<T>& output = {});

  /// For f in smooth pieces, each starting where the last ends. Their nodes, and so their values of f, are
  /// laid end to end.
  PanelSolver(T order, std::vector<RadialGrid<T>> pieces, const OutputOptions<T>& output = {});

  /// Where f is given, and where u is returned.
  [[nodiscard]] std::span<const T> nodes() const { return nodes_; }
  [[nodiscard]] std::span<const T> radii() const { return radii_; }

  [[nodiscard]] std::vector<T> solve(const T& kappa, std::span<const T> f, const Walls<T>& walls = {}) const {
    return solve_with_derivative(kappa, f, walls).u;
  }

  template <Source<T> F>
  [[nodiscard]] std::vector<T> solve(const T& kappa, F f, const Walls<T>& walls = {}) const {
    return solve(kappa, sample(std::move(f), nodes()), walls);
  }

  /// The walls stand at the ends of the grid.
  [[nodiscard]] RadialSolution<T> solve_with_derivative(const T& kappa, std::span<const T> f,
                                                        const Walls<T>& walls = {}) const;

  /// For the certificate.
  [[nodiscard]] RadialSolution<T> solve_observed(const T& kappa, std::span<const T> f,
                                                 const detail::Observer<T>& observer,
                                                 const Walls<T>& walls = {}) const;

 private:
  int precision_ = precision_bits<T>();
  T order_;
  std::vector<RadialGrid<T>> pieces_;
  std::vector<T> nodes_;
  std::vector<T> radii_;
  std::vector<T> stops_;  ///< 0, the ends of the pieces, the nodes and the radii, ascending
};

}  // namespace besselcert

#ifndef BESSELCERT_PRECOMPILED_ONLY
#include <besselcert/impl/panel_solver.hpp>
#endif
