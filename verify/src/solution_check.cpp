#include <besselcert/verify/sampled_solve.hpp>

#include <stdexcept>

#include "conversions.hpp"
#include "sampled_grid.hpp"
#include "slips.hpp"
#include "solution_errors.hpp"
#include "worst_list.hpp"

namespace besselcert::verify {
namespace {

constexpr FloatType type = FloatType::binary64;

}  // namespace

BigFloat detail::measure_errors(SolutionCheck& check, double order, std::span<const double> r,
                                std::span<const double> u, std::span<const BigFloat> reference) {
  BigFloat scale = peak(reference);
  if (scale == 0) scale = peak(detail::widened(u));
  detail::ErrorBins bins(1, 1500);
  for (std::size_t i = 0; i < u.size(); ++i) {
    const BigFloat value = u[i];
    const double eps = eps_error(type, {&value, 1}, {&reference[i], 1}, scale);
    bins.add({order, r[i], eps});
    detail::offer(check.worst, eps, &SolutionCheck::Row::eps, [&] {
      return SolutionCheck::Row{i, r[i], u[i], reference[i], eps};
    });
  }
  check.by_r = bins.points();
  check.error_eps = check.worst.front().eps;
  check.spacing = detail::largest_step(r);
  return scale;
}

SolutionCheck check_solution(std::span<const double> r, std::span<const double> f, std::span<const double> u,
                             const SampledOptions& options, double max_eps) {
  detail::check_limit(max_eps, "the limit in eps");
  if (u.size() != r.size()) throw std::invalid_argument("each r needs one value of u");
  const WorkingPrecision precision(digits_to_bits(28));
  const SampledSolution<BigFloat> reference =
      detail::reference_solution(detail::widened(r), detail::widened(f), options);
  const SolveNotes& notes = reference.notes;
  SolutionCheck check{
      .limit_eps = max_eps, .reference_eps = notes.uncertainty / epsilon(type), .notes = notes};
  detail::measure_errors(check, options.order, r, u, reference.u);

  // The uncertainty is an estimate, and a right solution must not fail for its being low. Nor must the
  // exact solution of the f that the samples were rounded from.
  constexpr double safety = 4;
  const double excused = safety * check.reference_eps + notes.rounding / epsilon(type);
  const bool finite = std::ranges::all_of(u, [](double value) { return std::isfinite(value); });
  if (check.error_eps + check.reference_eps <= max_eps) check.verdict = Verdict::pass;
  if (!finite || (notes.uncertainty < 1 && check.error_eps - excused > max_eps)) {
    check.verdict = Verdict::fail;
  }
  if (check.verdict != Verdict::fail) return check;

  detail::SampledGrid<double> grid = detail::recognise_grid(r, f, options);
  detail::find_slips(check,
                     {options.order, options.kappa, detail::walls_in<double>(options.walls),
                      std::move(grid.pieces), std::move(grid.f)},
                     r, u, reference.u);
  // If f goes on inside the first r, the difference is just such a solution.
  const bool cut_short =
      notes.extent.inner == InnerEnd::first_sample && !options.walls.inner && f.front() != 0;
  if (cut_short && check.left_by_walls < 0.1) check.verdict = Verdict::undecided;
  return check;
}

}  // namespace besselcert::verify
