#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/verify/solutions.hpp>

#include <cmath>

#include "certificate/conversions.hpp"
#include "solutions/slips.hpp"
#include "solutions/solution_errors.hpp"

namespace besselcert::verify {
namespace {

constexpr FloatType type = FloatType::binary64;

}  // namespace

SolutionCheck check_solution(std::span<const double> r, std::span<const double> f, std::span<const double> u,
                             const SampledOptions& options, double max_eps) {
  return detail::check_against_samples({{r.begin(), r.end()}, {f.begin(), f.end()}, {u.begin(), u.end()}},
                                       options, max_eps, Norm::max);
}

SolutionCheck detail::check_against_samples(const GridSolution& solution, const SampledOptions& options,
                                            double max_eps, Norm norm) {
  const besselcert::detail::DefaultModes default_modes;
  using besselcert::detail::require;
  check_limit(max_eps, "the limit in eps");
  const std::span<const double> r = solution.r;
  const std::span<const double> f = solution.f;
  const std::span<const double> u = solution.u;
  require(u.size() == r.size() && (solution.u_imag.empty() || solution.u_imag.size() == r.size()),
          "each r needs one value of u");
  require(solution.derivative.empty(), "du/dr can be judged only against a formula");
  require(!solution.cell_averages, "cell averages can be judged only against a formula");
  const WorkingPrecision precision(digits_to_bits(28));
  const SampledSolution<BigFloat> reference =
      reference_solution(widened(r), widened(f), options, widened(solution.f_imag));
  Profile truth{reference.u, reference.imag.u};
  SolutionCheck check{.limit_eps = max_eps, .notes = reference.notes};
  SolveNotes& notes = check.notes;
  const BigFloat peak = GridNorm(Norm::max, notes, r)(truth);
  const ErrorScale scale = measure_errors(check, std::abs(options.order), options.kappa,
                                          {.r = r, .u = u, .u_imag = solution.u_imag, .norm = norm},
                                          GridNorm(norm, notes, r), truth);
  // The solve's errors are fractions of its peak.
  const double per_scale = scale.error_of_zeros == 0 ? 1 : static_cast<double>(peak / scale.size);
  notes.uncertainty *= per_scale;
  notes.rounding *= per_scale;
  check.reference_eps = notes.uncertainty / epsilon(type);

  // A right solution must not fail because the uncertainty was underestimated, or because the samples of f
  // were rounded.
  constexpr double safety = 4;
  const double allowance = safety * check.reference_eps + notes.rounding / epsilon(type);
  const auto is_finite = [](double value) { return std::isfinite(value); };
  const bool finite = std::ranges::all_of(u, is_finite) && std::ranges::all_of(solution.u_imag, is_finite);
  if (check.error_eps + check.reference_eps <= max_eps) check.verdict = Verdict::pass;
  if (!finite || (notes.uncertainty < 1 && check.error_eps - allowance > max_eps)) {
    check.verdict = Verdict::fail;
  }
  detail::withhold_empty_pass(check, scale.error_of_zeros);
  // An error within its limit may still converge too slowly, and then needs a hint too.
  constexpr double beyond_rounding = 1e4;
  if (check.verdict == Verdict::fail ||
      (check.verdict == Verdict::pass && check.error_eps > allowance + beyond_rounding)) {
    fitting::explain(check, equation_of(r, f, solution.f_imag, options),
                     profile_of({.r = r, .u = u, .u_imag = solution.u_imag}, truth.real, truth.imag));
  }
  if (check.verdict != Verdict::fail) return check;

  // If f goes on inside the first r, the difference is a homogeneous solution.
  const bool cut_short = notes.extent.inner == InnerEnd::first_sample && !options.walls.inner &&
                         (f.front() != 0 || (!solution.f_imag.empty() && solution.f_imag.front() != 0));
  if (cut_short && finite && check.left_by_walls < 0.1) check.verdict = Verdict::undecided;
  return check;
}

}  // namespace besselcert::verify
