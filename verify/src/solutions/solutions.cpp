#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/verify/slips/hints.hpp>
#include <besselcert/verify/solutions.hpp>

#include <algorithm>
#include <cmath>

namespace besselcert::verify {
namespace {

using detail::GridError;
using detail::OrderCheck;
using detail::OrderObstacle;

constexpr double double_eps = std::numeric_limits<double>::epsilon();

double limit_in_eps(const detail::SolutionLimits& limits) {
  return limits.max_rel ? *limits.max_rel / double_eps : limits.max_eps.value_or(default_solution_eps);
}

SolutionCheck check_on_grid(const detail::StatedProblem& problem, const detail::GridSolution& solution,
                            const detail::SolutionLimits& limits) {
  if (const auto* formula = std::get_if<reference::FormulaProblem>(&problem)) {
    return check_solution(*formula,
                          {solution.r, solution.u, solution.derivative, solution.u_imag,
                           solution.derivative_imag, limits.norm, solution.cell_averages},
                          limit_in_eps(limits));
  }
  return check_against_samples(solution, std::get<SampledOptions>(problem), limit_in_eps(limits),
                               limits.norm);
}

/// The solutions' common domain. Sampled sources each imply their own, and one that stops short leaves a gap.
struct Domain {
  double start = std::numeric_limits<double>::infinity();
  double end = 0;

  explicit Domain(std::span<const SolutionCheck> checks) {
    for (const SolutionCheck& check : checks) {
      start = std::min(start, check.notes.extent.inner_radius);
      end = std::max(end, check.notes.radius);
    }
  }

  [[nodiscard]] double spacing(const SolutionCheck& check) const {
    return std::max({check.spacing, check.notes.extent.inner_radius - start, end - check.notes.radius});
  }
  [[nodiscard]] double length() const { return end > start ? end - start : 1; }
};

/// Half a unit in the last printed digit. Very short numbers, such as 0 and 0.5, are taken as exact.
double printing_error(const SolutionCheck& check) {
  constexpr int fewest_digits = 4;
  return check.digits < fewest_digits ? 0 : 5 * std::pow(10.0, -check.digits);
}

/// The part of an error that may come from a source that the grid does not resolve, and so has no order. A
/// solver whose error is far below that knows f between its nodes too, as from averages over cells.
double sampling_uncertainty(double sampling_eps, double error_eps) {
  constexpr double noticeable = 1e-5 / double_eps;
  return sampling_eps > noticeable && sampling_eps < 4 * error_eps ? sampling_eps : 0;
}

/// `result` is a SolutionCheck or its DerivativeCheck, and `finest` is its like on the finest grid.
template <typename Result>
GridError on_common_scale(const Result& result, const Result& finest, const SolutionCheck& check,
                          const Domain& domain) {
  const double ratio = result.scale / finest.scale;
  const double factor = std::isnormal(ratio) ? ratio : 1;
  const double uncertainty_eps =
      result.reference_eps + sampling_uncertainty(result.sampling_eps, result.error_eps);
  return {
      .spacing = domain.spacing(check),
      .error = factor * result.error_eps * double_eps,
      .uncertainty = factor * (uncertainty_eps * double_eps + check.notes.rounding + printing_error(check)),
      .curvature = check.curvature,
      .precision = check.precision};
}

OrderCheck judge_derivative_order(std::span<const GridError> slopes, std::size_t solutions, double length,
                                  double min_order) {
  if (slopes.empty()) return {Verdict::pass};
  if (slopes.size() < solutions) return {Verdict::undecided, OrderObstacle::missing};
  // Finite volumes can give the exact flux, which has no order and needs none.
  constexpr double exact = 1e-11;
  if (std::ranges::max(slopes, {}, &GridError::error).error < exact) return {Verdict::pass};
  return judge_order(slopes, length, min_order);
}

/// Of the finest grids the one with the worst result, unless another has a value that is not finite.
std::size_t decisive_grid(std::span<const SolutionCheck> checks, std::span<const GridError> grids,
                          std::size_t finest) {
  const auto rank = [&](std::size_t i) {
    return std::pair(checks[i].verdict, detail::largest_error_eps(checks[i]));
  };
  std::size_t decisive = finest;
  for (std::size_t i = 0; i < checks.size(); ++i) {
    const bool counts =
        detail::same_spacing(grids[i].spacing, grids[finest].spacing) || !std::isfinite(rank(i).second);
    if (counts && rank(i) > rank(decisive)) decisive = i;
  }
  return decisive;
}

}  // namespace

Convergence judge_convergence(std::span<const SolutionCheck> checks, const ConvergenceLimits& limits) {
  const besselcert::detail::DefaultModes default_modes;
  besselcert::detail::require(!checks.empty(), "there is no solution to judge");
  const Domain domain(checks);
  const auto finest =
      std::ranges::min_element(checks, {}, [&](const SolutionCheck& c) { return domain.spacing(c); });
  Convergence result{.verdict = Verdict::pass};
  std::vector<GridError> slopes;
  for (const SolutionCheck& check : checks) {
    result.grids.push_back(on_common_scale(check, *finest, check, domain));
    if (!check.derivative) continue;
    slopes.push_back(
        on_common_scale(*check.derivative, finest->derivative.value_or(*check.derivative), check, domain));
  }
  result.observed_order = observed_order(result.grids);
  if (finest->derivative) result.derivative_order = observed_order(slopes);

  const bool cut_short = std::ranges::any_of(checks, [](const SolutionCheck& c) { return c.coverage < 1; });
  if (limits.min_order) {
    // Files that leave out the same part of the domain have that gap as their spacing, however fine they are.
    OrderCheck order{Verdict::undecided, OrderObstacle::coarse};
    if (result.observed_order || !cut_short) {
      order = judge_order(result.grids, domain.length(), *limits.min_order);
      const OrderCheck of_slopes =
          judge_derivative_order(slopes, checks.size(), domain.length(), *limits.min_order);
      if (of_slopes.verdict > order.verdict) order = of_slopes;
    }
    result.verdict = result.order_verdict = order.verdict;
    result.obstacle = order.obstacle;
  }

  result.finest = decisive_grid(checks, result.grids, static_cast<std::size_t>(finest - checks.begin()));
  const SolutionCheck& decisive = checks[result.finest];
  // Zeros have no order, so where one is asked for they cannot pass.
  const bool order_suffices = limits.min_order && decisive.zeros_pass;
  if (!std::isfinite(detail::largest_error_eps(decisive))) {
    result.verdict = Verdict::fail;
  } else if (limits.judge_error && !order_suffices) {
    result.verdict = worse(result.verdict, decisive.verdict);
  }
  if (result.verdict != Verdict::pass) detail::fitting::explain(result, checks);
  return result;
}

double detail::largest_error_eps(const SolutionCheck& check) {
  const besselcert::detail::DefaultModes default_modes;
  return std::max(check.error_eps, check.derivative ? check.derivative->error_eps : 0);
}

void detail::check_limits(const SolutionLimits& limits, std::size_t solutions) {
  const besselcert::detail::DefaultModes default_modes;
  using besselcert::detail::require;
  require(!limits.max_eps || !limits.max_rel, "a limit in eps and a relative limit exclude each other");
  check_limit(limit_in_eps(limits), limits.max_rel ? "the relative limit" : "the limit in eps");
  if (!limits.min_order) return;
  require(*limits.min_order > 0 && std::isfinite(*limits.min_order), "the least order must be positive");
  require(solutions >= 2, "an order of convergence needs solutions on two grids or more");
}

detail::SolverCheck detail::check_solver(const StatedProblem& problem,
                                         std::span<const GridSolution> solutions,
                                         const SolutionLimits& limits) {
  const besselcert::detail::DefaultModes default_modes;
  check_limits(limits, solutions.size());
  SolverCheck result{.limits = {!limits.min_order || limits.max_eps || limits.max_rel, limits.min_order}};
  for (const GridSolution& solution : solutions) {
    try {
      result.checks.push_back(check_on_grid(problem, solution, limits));
    } catch (const std::logic_error& error) {
      throw BadSolution(result.checks.size(), error.what());
    }
    result.checks.back().digits = solution.digits;
  }
  result.convergence = judge_convergence(result.checks, result.limits);
  return result;
}

}  // namespace besselcert::verify
