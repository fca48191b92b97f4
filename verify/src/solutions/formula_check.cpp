#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/reference/parameters.hpp>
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

/// Also raises `zeros` to the error that a table of zeros has in this column, as a fraction of its scale.
DerivativeCheck check_derivative(const SolutionSamples& samples, const reference::ProvenSolution& proven,
                                 const detail::GridNorm& norm, const BigFloat& mean_slope, double& zeros) {
  detail::Profile truth{proven.derivative.values, proven.derivative.imag};
  detail::Profile given{detail::widened(samples.derivative), detail::widened(samples.derivative_imag)};
  DerivativeCheck check;
  for (std::size_t i = 0; i < truth.real.size(); ++i) {
    if (!isnan(truth.real[i])) continue;
    check.skipped_axis = true;
    for (detail::Values* part : {&truth.real, &truth.imag, &given.real, &given.imag}) {
      if (!part->empty()) (*part)[i] = 0;
    }
  }
  // A u that is constant, or nearly, has no slope to be relative to.
  constexpr double flat = 1e-6;
  const BigFloat size = norm(truth);
  BigFloat scale = size > flat * mean_slope ? size : mean_slope;
  if (scale == 0) scale = norm(given);
  if (size > 0) zeros = std::max(zeros, static_cast<double>(size / scale));
  const detail::Profile difference = given.minus(truth);
  double worst = 0;
  for (std::size_t i = 0; i < samples.r.size(); ++i) {
    if (const double error = detail::in_epsilons(difference.modulus(i), scale); error > worst) {
      worst = error;
      check.worst_r = samples.r[i];
    }
  }
  check.scale = static_cast<double>(scale);
  check.error_eps = detail::in_epsilons(norm(difference), scale);
  check.reference_eps = uncertainty_eps(proven.derivative_bound(), scale, check.error_eps);
  return check;
}

void add_sampling_errors(SolutionCheck& check, const detail::SamplingError& sampling) {
  check.sampling_eps = sampling.u / check.scale / eps;
  if (check.derivative) check.derivative->sampling_eps = sampling.derivative / check.derivative->scale / eps;
}

void check_lengths(const SolutionSamples& samples) {
  using besselcert::detail::require;
  const auto fits = [&](std::span<const double> column) {
    return column.empty() || column.size() == samples.r.size();
  };
  require(!samples.r.empty() && samples.u.size() == samples.r.size() && fits(samples.u_imag),
          "each r needs one value of u");
  require(fits(samples.derivative) && (samples.derivative_imag.empty() ||
                                       samples.derivative_imag.size() == samples.derivative.size()),
          "each r needs one value of du/dr");
  require(std::ranges::is_sorted(samples.r), "r must ascend");
}

}  // namespace

SolutionCheck check_solution(const reference::FormulaProblem& problem, const SolutionSamples& samples,
                             double max_eps) {
  const besselcert::detail::DefaultModes default_modes;
  detail::check_limit(max_eps, "the limit in eps");
  check_lengths(samples);
  const WorkingPrecision precision(digits_to_bits(2 * reference_digits));
  const std::vector<double> r = within_ends(problem, samples.r);
  const double inner = problem.inner_radius.nearest();
  const double radius = problem.radius.nearest();
  const detail::Values faces =
      samples.cell_averages ? detail::cell_faces(r, inner, radius) : detail::Values();
  const reference::ProvenSolution proven =
      prove_solution(problem, detail::widened(r), {reference_digits, !samples.derivative.empty(), faces});
  const reference::ProvenValues& u = samples.cell_averages ? proven.averages : proven.u;
  detail::Profile truth{u.values, u.imag};

  SolutionCheck check{.limit_eps = max_eps,
                      .notes = {.radius = radius,
                                .extent = {.inner_radius = inner},
                                .up_to_constant = proven.up_to_constant,
                                .geometry = problem.geometry},
                      .proven = true,
                      .magnification = proven.magnification};
  const detail::GridNorm norm(samples.norm, check.notes, r, faces);
  const BigFloat mean_slope = norm(truth) / radius;
  const double order = reference::detail::nonnegative_order(problem.order.nearest(), problem.geometry);
  const double kappa = std::hypot(problem.kappa.nearest(), problem.kappa_imag.nearest());
  const detail::ErrorScale scale = detail::measure_errors(check, order, kappa, samples, norm, truth);
  const BigFloat bound = scale.sensitivity * (u.error + proven.open_defect + proven.jump_defect);
  check.reference_eps = uncertainty_eps(bound, scale.size, check.error_eps);
  check.open_defect = proven.open_defect == 0 ? 0 : static_cast<double>(proven.open_defect / scale.size);
  check.verdict = judge(check.error_eps, check.reference_eps, max_eps);
  const bool u_fails = check.verdict == Verdict::fail;
  double zeros = scale.error_of_zeros;
  if (!samples.derivative.empty()) {
    const DerivativeCheck& derivative =
        check.derivative.emplace(check_derivative(samples, proven, norm, mean_slope, zeros));
    check.verdict = worse(check.verdict, judge(derivative.error_eps, derivative.reference_eps, max_eps));
  }
  detail::withhold_empty_pass(check, zeros);

  // An error within its limit may still converge too slowly, and then needs a hint too.
  constexpr double beyond_rounding = 1e4;
  if (u_fails || check.error_eps > beyond_rounding) {
    try {
      add_sampling_errors(check, detail::sampling_error(problem, r, proven));
      detail::fitting::explain(
          check, detail::equation_of(problem, proven),
          detail::profile_of({.r = r, .u = samples.u, .u_imag = samples.u_imag}, truth.real, truth.imag));
    } catch (const std::invalid_argument&) {
      check.hints.clear();  // a piece is too thin, or f too large, for doubles
    }
  }
  return check;
}

}  // namespace besselcert::verify
