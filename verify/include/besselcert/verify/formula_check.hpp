// Judging someone's solution against a proven one, and the rate at which their solutions converge.
#pragma once

#include <besselcert/reference/formula_problem.hpp>
#include <besselcert/verify/sampled_solve.hpp>

namespace besselcert::verify {

struct SolutionSamples {
  std::span<const double> r;  ///< ascending; within a few roundings outside an end, it counts as the end
  std::span<const double> u;
  std::span<const double> derivative{};  ///< judged too, if given
};

/// A pass or a fail is proven. It is undecided only if the error is within `reference_eps` of the limit.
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
  std::size_t finest = 0;  ///< of those that share the least spacing, the one with the worst result
  /// From the two finest, unless their spacings are the same.
  std::optional<double> observed_order{};
  std::optional<double> derivative_order{};
  std::vector<Slip> hints{};
};

/// Throws std::invalid_argument if `min_order` is given, but no order can be observed.
[[nodiscard]] Convergence judge_convergence(std::span<const SolutionCheck> checks,
                                            const ConvergenceLimits& limits);

}  // namespace besselcert::verify
