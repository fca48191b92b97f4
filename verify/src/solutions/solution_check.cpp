#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/sampled_solve.hpp>

#include <stdexcept>

#include "certificate/conversions.hpp"
#include "sampled/sampled_grid.hpp"
#include "solutions/slips.hpp"
#include "solutions/solution_errors.hpp"

namespace besselcert::verify {
namespace {

constexpr FloatType type = FloatType::binary64;

}  // namespace

SolutionCheck check_solution(std::span<const double> r, std::span<const double> f, std::span<const double> u,
                             const SampledOptions& options, double max_eps) {
  const besselcert::detail::DefaultModes default_modes;
  detail::check_limit(max_eps, "the limit in eps");
  if (u.size() != r.size()) throw std::invalid_argument("each r needs one value of u");
  const WorkingPrecision precision(digits_to_bits(28));
  const SampledSolution<BigFloat> reference =
      detail::reference_solution(detail::widened(r), detail::widened(f), options);
  const SolveNotes& notes = reference.notes;
  SolutionCheck check{
      .limit_eps = max_eps, .reference_eps = notes.uncertainty / epsilon(type), .notes = notes};
  detail::measure_errors(check, options.order, options.kappa, r, u, reference.u);

  // A right solution must not fail because the uncertainty was underestimated, or because the samples of f
  // were rounded.
  constexpr double safety = 4;
  const double allowance = safety * check.reference_eps + notes.rounding / epsilon(type);
  const bool finite = std::ranges::all_of(u, [](double value) { return std::isfinite(value); });
  if (check.error_eps + check.reference_eps <= max_eps) check.verdict = Verdict::pass;
  if (!finite || (notes.uncertainty < 1 && check.error_eps - allowance > max_eps)) {
    check.verdict = Verdict::fail;
  }
  detail::withhold_empty_pass(check, peak(reference.u) == 0 ? 0 : 1);
  if (check.verdict != Verdict::fail) return check;

  detail::SampledGrid<double> grid = detail::recognise_grid(r, f, options);
  detail::find_slips(check,
                     {options.order, options.kappa, detail::walls_in<double>(options.walls),
                      std::move(grid.pieces), std::move(grid.f)},
                     r, u, reference.u);
  // If f goes on inside the first r, the difference is a homogeneous solution.
  const bool cut_short =
      notes.extent.inner == InnerEnd::first_sample && !options.walls.inner && f.front() != 0;
  if (cut_short && check.left_by_walls < 0.1) check.verdict = Verdict::undecided;
  return check;
}

}  // namespace besselcert::verify
