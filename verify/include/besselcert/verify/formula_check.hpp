// Judging someone's solution against a proven one, and the rate at which their solutions converge.
#pragma once

#include <besselcert/reference/formula_problem.hpp>
#include <besselcert/verify/convergence.hpp>
#include <besselcert/verify/sampled_solve.hpp>

namespace besselcert::verify {

struct SolutionSamples {
  std::span<const double> r;  ///< ascending; within a few roundings outside an end, it counts as the end
  std::span<const double> u;
  std::span<const double> derivative{};  ///< judged too, if given
  /// Imaginary parts, which are 0 if they are left empty.
  std::span<const double> u_imag{};
  std::span<const double> derivative_imag{};
  Norm norm = Norm::max;
  /// Whether each u is the average over the volume of a cell. The cells fill the domain, and either each r is
  /// the midpoint of its cell, or the radii include both ends and the faces lie midway between them.
  bool cell_averages = false;
};

/// A pass or a fail is proven. It is undecided only if the error is within `reference_eps` of the limit, or
/// if a table of zeros would have passed too.
[[nodiscard]] SolutionCheck check_solution(const reference::FormulaProblem& problem,
                                           const SolutionSamples& samples,
                                           double max_eps = default_solution_eps);

struct ConvergenceLimits {
  bool judge_error = true;  ///< whether the verdict on the finest grid counts
  std::optional<double> min_order{};
};

struct Convergence {
  Verdict verdict = Verdict::undecided;
  Verdict order_verdict = Verdict::pass;
  /// Of those that share the least spacing, the one with the worst result; or one with a value that is not
  /// finite.
  std::size_t finest = 0;
  /// From the two finest, unless their spacings are the same.
  std::optional<double> observed_order{};
  std::optional<double> derivative_order{};
  std::vector<Slip> hints{};
  /// The error of u in each check, relative to max|u| on the finest grid.
  std::vector<detail::GridError> grids{};
  detail::OrderObstacle obstacle = detail::OrderObstacle::none;  ///< if `order_verdict` is undecided
  /// Whether the error neither falls nor settles on one function of r, and no hint explains it.
  bool diverges = false;
};

/// Throws std::invalid_argument if `min_order` is given, but no order can be observed.
[[nodiscard]] Convergence judge_convergence(std::span<const SolutionCheck> checks,
                                            const ConvergenceLimits& limits);

}  // namespace besselcert::verify
