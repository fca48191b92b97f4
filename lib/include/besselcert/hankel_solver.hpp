// Carley's solver (arXiv:1110.2089) for the problem of <besselcert/radial_solution.hpp>:
//
//   u(r) = −Σₘ f̂ₘ [ J_ν(αₘr) + jₘ J_{ν+1}(jₘ) P(r) ] / (αₘ² + κ²),   αₘ = jₘ/R,   P(r) = I_ν(κr) K_ν(κR).
//
// Accuracy: about 2 epsilons of max|u| at any order, once f is resolved. That needs f to be r^ν times a
// smooth even function that vanishes smoothly at R. For other f, use <besselcert/panel_solver.hpp>.
// With both ν and κ near 0 it is about 4, and where an oscillating f cancels in u, more in proportion.
// Cost: O(M² + M·radii), both to plan and to solve. One plan serves every κ.
//
// A solver is immutable, may be shared between threads, and keeps the precision at which it was made.
#pragma once

#include <besselcert/hankel_transform.hpp>
#include <besselcert/radial_grid.hpp>
#include <besselcert/radial_solution.hpp>

namespace besselcert {

template <Scalar T>
class HankelSolver {
 public:
  /// All that depends on κ, for the solver whose prepare() made it.
  struct Wavenumber {
    std::vector<T> damping;         ///< 1 / (αₘ² + κ²)
    std::vector<T> boundary;        ///< P at each radius
    std::vector<T> boundary_slope;  ///< P′, if the derivative was planned
  };

  /// For f on the nodes of the transform, as rounded to T.
  explicit HankelSolver(const HankelOptions<T>& options, const OutputOptions<T>& output = {});

  /// For f on a grid of the same radius.
  HankelSolver(const HankelOptions<T>& options, const RadialGrid<T>& grid,
               const OutputOptions<T>& output = {});

  HankelSolver(const detail::HankelBasis<T>& basis, const RadialGrid<T>* grid,
               const OutputOptions<T>& output);

  /// Where f is given, and where u is returned.
  [[nodiscard]] std::span<const T> nodes() const;
  [[nodiscard]] std::span<const T> radii() const;

  /// f is one vector, or a batch laid end to end.
  [[nodiscard]] std::vector<T> solve(const T& kappa, std::span<const T> f) const;

  template <Source<T> F>
  [[nodiscard]] std::vector<T> solve(const T& kappa, F f) const {
    return solve(kappa, sample(std::move(f), nodes()));
  }

  /// Needs OutputOptions::derivative.
  [[nodiscard]] RadialSolution<T> solve_with_derivative(const T& kappa, std::span<const T> f) const;

  // The steps of a solve, for sharing work between solves:
  // solve_modes(prepare(κ), transform().forward(resample(f))).

  /// f at the true nodes of the transform.
  [[nodiscard]] std::vector<T> resample(std::span<const T> f) const;
  [[nodiscard]] const HankelTransform<T>& transform() const;
  [[nodiscard]] Wavenumber prepare(const T& kappa) const;

  /// The vectors of coefficients are shared out among the wavenumbers in equal, consecutive groups.
  [[nodiscard]] RadialSolution<T> solve_modes(std::span<const Wavenumber> wavenumbers,
                                              std::span<const T> coefficients) const;
  [[nodiscard]] RadialSolution<T> solve_modes(const Wavenumber& wavenumber,
                                              std::span<const T> coefficients) const {
    return solve_modes({&wavenumber, 1}, coefficients);
  }

 private:
  struct Plan;
  std::shared_ptr<const Plan> plan_;
};

}  // namespace besselcert

#ifndef BESSELCERT_PRECOMPILED_ONLY
#include <besselcert/impl/hankel_solver.hpp>
#endif
