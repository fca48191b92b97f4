#include <besselcert/verify/formula_check.hpp>

#include <cmath>
#include <numeric>

namespace besselcert::verify {
namespace {

/// Spacings closer than this are the same: their ratio would magnify any wobble in the errors.
constexpr double least_refinement = 1.01;
/// Errors this small are rounding, which has no order.
constexpr double rounding_eps = 64;

struct Error {
  double eps;
  double uncertainty;
};

double order_of(double coarse, double fine, double refinement) {
  return std::log(coarse / fine) / std::log(refinement);
}

Verdict judge_order(const Error& coarse, const Error& fine, double refinement, double min_order) {
  if (!std::isfinite(coarse.eps + fine.eps)) return Verdict::fail;
  const auto least = [](const Error& e) { return std::max(e.eps - e.uncertainty, 0.0); };
  const auto most = [](const Error& e) { return e.eps + e.uncertainty; };
  if (coarse.eps > rounding_eps && order_of(least(coarse), most(fine), refinement) >= min_order) {
    return Verdict::pass;
  }
  const bool too_low = order_of(most(coarse), least(fine), refinement) < min_order;
  return too_low && fine.eps > rounding_eps ? Verdict::fail : Verdict::undecided;
}

/// The order tells a wall that is merely inaccurate from one that is wrong, and from none of the slips.
std::vector<Slip> hints_given(const SolutionCheck& finest, std::optional<double> order) {
  if (!order || !(*order > 0.5)) {
    std::vector<Slip> hints = finest.hints;
    if (order && std::erase(hints, Slip::first_order_wall) > 0) return {Slip::wall};
    return hints;
  }
  constexpr double mostly_homogeneous = 0.5;
  if (*order < 1.5 && finest.left_by_walls < mostly_homogeneous) return {Slip::first_order_wall};
  return {};
}

}  // namespace

Convergence judge_convergence(std::span<const SolutionCheck> checks, const ConvergenceLimits& limits) {
  if (checks.empty()) throw std::invalid_argument("there is no solution to judge");
  std::vector<std::size_t> by_spacing(checks.size());
  std::iota(by_spacing.begin(), by_spacing.end(), 0);
  std::ranges::stable_sort(by_spacing, {}, [&](std::size_t i) { return checks[i].spacing; });
  const SolutionCheck& fine = checks[by_spacing.front()];
  const auto is_finest = [&](const SolutionCheck& check) {
    return check.spacing <= least_refinement * fine.spacing;
  };

  Convergence result{.verdict = Verdict::pass, .finest = by_spacing.front()};
  for (std::size_t i = 0; i < checks.size(); ++i) {
    const auto rank = [](const SolutionCheck& check) { return std::pair(check.verdict, check.error_eps); };
    const bool counts = is_finest(checks[i]) || !std::isfinite(checks[i].error_eps);
    if (counts && rank(checks[i]) > rank(checks[result.finest])) result.finest = i;
  }
  if (limits.judge_error || !std::isfinite(checks[result.finest].error_eps)) {
    result.verdict = checks[result.finest].verdict;
  }

  if (checks.size() > 1 && fine.spacing > 0 && !is_finest(checks[by_spacing[1]])) {
    const SolutionCheck& coarse = checks[by_spacing[1]];
    const double refinement = coarse.spacing / fine.spacing;
    const auto observe = [&](const Error& of_coarse, const Error& of_fine) {
      if (limits.min_order) {
        result.order_verdict =
            worse(result.order_verdict, judge_order(of_coarse, of_fine, refinement, *limits.min_order));
      }
      return order_of(of_coarse.eps, of_fine.eps, refinement);
    };
    result.observed_order =
        observe({coarse.error_eps, coarse.reference_eps}, {fine.error_eps, fine.reference_eps});
    if (coarse.derivative && fine.derivative) {
      result.derivative_order = observe({coarse.derivative->error_eps, coarse.derivative->reference_eps},
                                        {fine.derivative->error_eps, fine.derivative->reference_eps});
    }
  } else if (limits.min_order) {
    throw std::invalid_argument(
        "an order of convergence needs two solutions or more, the two finest with different spacings");
  }
  result.verdict = worse(result.verdict, result.order_verdict);
  if (result.verdict != Verdict::pass) {
    result.hints = hints_given(checks[result.finest], result.observed_order);
  }
  return result;
}

}  // namespace besselcert::verify
