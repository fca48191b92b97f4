#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/verify/formula_check.hpp>

#include "certificate/conversions.hpp"
#include "sampled/sampling_error.hpp"
#include "solutions/slips.hpp"
#include "solutions/solution_errors.hpp"

namespace besselcert::verify {
namespace {

constexpr double eps = std::numeric_limits<double>::epsilon();
/// The reference is then certain to a millionth of an epsilon.
constexpr int reference_digits = 22;

std::vector<double> within_ends(const reference::FormulaProblem& problem, std::span<const double> r) {
  std::vector<double> radii(r.begin(), r.end());
  for (double& x : radii) {
    const double inside = std::clamp(x, problem.inner_radius.nearest(), problem.radius.nearest());
    if (std::abs(x - inside) <= 4 * eps * inside) x = inside;
  }
  return radii;
}

/// bound/scale in epsilons, rounded up with room for the rounding of the errors that it is compared with.
double uncertainty_eps(const BigFloat& bound, const BigFloat& scale, double error_eps) {
  if (bound == 0 || !std::isfinite(error_eps)) return 0;
  // The scale is itself uncertain by the bound.
  const auto share = static_cast<double>(bound / (scale - bound));
  if (!(share >= 0)) return std::numeric_limits<double>::infinity();
  return (share / eps + (share + 4 * eps) * error_eps) * (1 + 4 * eps);
}

Verdict judge(double error, double uncertainty, double limit) {
  if (error + uncertainty <= limit) return Verdict::pass;
  return error - uncertainty > limit ? Verdict::fail : Verdict::undecided;
}

DerivativeCheck check_derivative(const SolutionSamples& samples, const reference::ProvenSolution& proven,
                                 const reference::FormulaProblem& problem) {
  const detail::Values& truth = proven.derivative.values;
  // A u that is constant, or nearly, has no slope to be relative to.
  constexpr double flat = 1e-6;
  const BigFloat mean_slope = peak(proven.u.values) / problem.radius.nearest();
  BigFloat scale = peak(truth) > flat * mean_slope ? peak(truth) : mean_slope;
  if (scale == 0) scale = peak(detail::widened(samples.derivative));
  DerivativeCheck check{.scale = static_cast<double>(scale)};
  for (std::size_t i = 0; i < truth.size(); ++i) {
    if (isnan(truth[i])) {
      check.skipped_axis = true;
      continue;
    }
    const BigFloat value = samples.derivative[i];
    const double error = eps_error(FloatType::binary64, {&value, 1}, {&truth[i], 1}, scale);
    if (error > check.error_eps) {
      check.error_eps = error;
      check.worst_r = samples.r[i];
    }
  }
  check.reference_eps = uncertainty_eps(proven.derivative_bound(), scale, check.error_eps);
  return check;
}

/// The problem in doubles, on a fixed grid, for trying slips on.
detail::IntendedProblem discretised(const reference::FormulaProblem& problem, const Walls<BigFloat>& walls) {
  constexpr int blocks = 64;
  const WorkingPrecision precision(64);
  detail::IntendedProblem rough{problem.order.nearest(),
                                problem.kappa.nearest(),
                                walls.transformed([](const BigFloat& x) { return static_cast<double>(x); }),
                                {},
                                {}};
  const std::vector<double> ends = breakpoints(problem);
  for (std::size_t p = 1; p < ends.size(); ++p) {
    std::vector<double> edges(blocks + 1, ends[p]);
    for (int b = 0; b < blocks; ++b) {
      edges[static_cast<std::size_t>(b)] = std::lerp(ends[p - 1], ends[p], 1.0 * b / blocks);
    }
    rough.pieces.push_back(RadialGrid<double>::chebyshev(edges));
    const detail::Values nodes = detail::widened(rough.pieces.back().nodes());
    for (const BigFloat& f : source_values(problem, nodes, BigFloat(edges[blocks / 2])).values) {
      rough.f.push_back(isnan(f) ? 0 : static_cast<double>(f));
    }
  }
  return rough;
}

void add_sampling_errors(SolutionCheck& check, const detail::SamplingError& sampling) {
  check.sampling_eps = sampling.u / check.scale / eps;
  if (check.derivative) check.derivative->sampling_eps = sampling.derivative / check.derivative->scale / eps;
}

/// The error that a table of zeros has in this column, as a fraction of its scale.
double error_of_zeros(std::span<const BigFloat> truth, double scale) {
  BigFloat size = 0;
  for (const BigFloat& value : truth) {
    if (abs(value) > size) size = abs(value);
  }
  return size == 0 ? 0 : std::min(static_cast<double>(size) / scale, 1.0);
}

}  // namespace

SolutionCheck check_solution(const reference::FormulaProblem& problem, const SolutionSamples& samples,
                             double max_eps) {
  const besselcert::detail::DefaultModes default_modes;
  using besselcert::detail::require;
  detail::check_limit(max_eps, "the limit in eps");
  require(!samples.r.empty() && samples.u.size() == samples.r.size(), "each r needs one value of u");
  require(samples.derivative.empty() || samples.derivative.size() == samples.r.size(),
          "each r needs one value of du/dr");
  require(std::ranges::is_sorted(samples.r), "r must ascend");
  const WorkingPrecision precision(digits_to_bits(2 * reference_digits));
  const std::vector<double> r = within_ends(problem, samples.r);
  const reference::ProvenSolution proven =
      prove_solution(problem, detail::widened(r), {reference_digits, !samples.derivative.empty()});

  SolutionCheck check{.limit_eps = max_eps,
                      .notes = {.radius = problem.radius.nearest(),
                                .extent = {.inner_radius = problem.inner_radius.nearest()}},
                      .proven = true};
  const BigFloat scale = detail::measure_errors(check, problem.order.nearest(), problem.kappa.nearest(),
                                                samples.r, samples.u, proven.u.values);
  check.reference_eps = uncertainty_eps(proven.u_bound(), scale, check.error_eps);
  check.open_defect = proven.open_defect == 0 ? 0 : static_cast<double>(proven.open_defect / scale);
  check.verdict = judge(check.error_eps, check.reference_eps, max_eps);
  const bool u_fails = check.verdict == Verdict::fail;
  double zeros = error_of_zeros(proven.u.values, check.scale);
  if (!samples.derivative.empty()) {
    const DerivativeCheck& derivative = check.derivative.emplace(check_derivative(samples, proven, problem));
    check.verdict = worse(check.verdict, judge(derivative.error_eps, derivative.reference_eps, max_eps));
    zeros = std::max(zeros, error_of_zeros(proven.derivative.values, derivative.scale));
  }
  detail::withhold_empty_pass(check, zeros);

  // An error within its limit may still converge too slowly, and then needs a hint too.
  constexpr double beyond_rounding = 1e4;
  if (u_fails || check.error_eps > beyond_rounding) {
    try {
      add_sampling_errors(check, detail::sampling_error(problem, r, proven));
      detail::find_slips(check, discretised(problem, proven.walls), r, samples.u, proven.u.values);
    } catch (const std::invalid_argument&) {
      check.hints.clear();  // a piece is too thin, or f too large, for doubles
    }
  }
  return check;
}

}  // namespace besselcert::verify
