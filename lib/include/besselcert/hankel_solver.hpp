// Carley's solver (arXiv:1110.2089) for the problem of <besselcert/radial_solution.hpp>:
//
//   u(r) = −Σₘ f̂ₘ [ J_ν(αₘr) + jₘ J_{ν+1}(jₘ) P(r) ] / (αₘ² + κ²),   αₘ = jₘ/R,   P(r) = I_ν(κr) K_ν(κR).
//
// A wall at R only changes the factor of I_ν(κr) in P, and adds a multiple of it for the wall's value.
//
// Accuracy: about 2 epsilons of max|u| at any order, once f is resolved. That needs f to be r^ν times a
// smooth even function that vanishes smoothly at R. For other f, use <besselcert/panel_solver.hpp>.
// Where an oscillating f cancels in u, as it can with ν and κ near 0, the transform carries more bits, so
// the solver still adds no more. The rounding of f itself is then magnified, whatever the solver.
// Cost: O(M² + M·radii), both to plan and to solve, counting only the radii at which a mode is not
// negligible. One plan serves every κ. The first source that needs more bits adds two M × M matrices to it.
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
    T kappa = 0;
    double boundary_at_radius = 0;
    RadialSolution<T> wall_part{};  ///< the solution for f = 0, if a wall has a value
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

  /// f is one vector, or a batch laid end to end. There may be a wall at R, but no inner one.
  [[nodiscard]] std::vector<T> solve(const T& kappa, std::span<const T> f, const Walls<T>& walls = {}) const;

  template <Source<T> F>
  [[nodiscard]] std::vector<T> solve(const T& kappa, F f, const Walls<T>& walls = {}) const {
    return solve(kappa, sample(std::move(f), nodes()), walls);
  }

  /// Needs OutputOptions::derivative.
  [[nodiscard]] RadialSolution<T> solve_with_derivative(const T& kappa, std::span<const T> f,
                                                        const Walls<T>& walls = {}) const;

  /// A solve in two steps, for sharing the first between solves.
  [[nodiscard]] Wavenumber prepare(const T& kappa, const Walls<T>& walls = {}) const;
  [[nodiscard]] RadialSolution<T> solve_prepared(const Wavenumber& wavenumber, std::span<const T> f) const;

  /// For the certificate.
  [[nodiscard]] RadialSolution<T> solve_observed(const T& kappa, std::span<const T> f,
                                                 const detail::Observer<T>& observer,
                                                 const Walls<T>& walls = {}) const;

  // Smaller steps: solve_modes(prepare(κ), transform().forward(resample(f))) is a solve that stays in T, and
  // so loses accuracy where f cancels in u.

  /// f at the true nodes of the transform.
  [[nodiscard]] std::vector<T> resample(std::span<const T> f) const;
  [[nodiscard]] const HankelTransform<T>& transform() const;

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
