#include <besselcert/verify/slips/hints.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

#include "slips/term_fit.hpp"
#include "slips/wall_fit.hpp"

namespace besselcert::verify::detail::fitting {
namespace {

/// A NaN counts as the worst.
double error_size(const ProfilePoint& point) {
  return std::isnan(std::abs(point.error)) ? HUGE_VAL : std::abs(point.error);
}

std::vector<ProfilePoint> thinned(std::span<const ProfilePoint> points) {
  constexpr std::size_t most_points = 600;
  const std::size_t group = points.size() / most_points + 1;
  std::vector<ProfilePoint> profile;
  for (std::size_t i = 0; i < points.size(); i += group) {
    profile.push_back(
        std::ranges::max(points.subspan(i, std::min(group, points.size() - i)), {}, error_size));
  }
  return profile;
}

/// The hints that the explanation gives, once it is known that the error is not one of discretisation.
std::vector<Slip> slips_in(const Explanation& explanation) {
  if (explanation.equations.size() > 1) return {Slip::other_limit};
  std::vector<Slip> slips;
  for (const std::vector<TermFit>& terms : explanation.equations) {
    for (const TermFit& fit : terms) slips.push_back(fit.slip);
  }
  if (!explanation.walls.empty()) slips.push_back(Slip::wall);
  return slips;
}

/// The largest difference between the errors on two grids, as a share of the largest error on the finer.
double change_of_error(std::span<const ProfilePoint> fine, std::span<const ProfilePoint> coarse) {
  double change = 0;
  double error = 0;
  for (const ProfilePoint& point : coarse) {
    const auto above = std::ranges::upper_bound(fine, point.r, {}, &ProfilePoint::r);
    if (above == fine.begin() || above == fine.end()) continue;
    const ProfilePoint& below = *std::prev(above);
    const Complex between =
        below.error + (above->error - below.error) * ((point.r - below.r) / (above->r - below.r));
    change = std::max(change, std::abs(between - point.error));
    error = std::max(error, std::abs(between));
  }
  // Nothing is known of an error that lies outside the coarser grid, or between its points.
  return error > error_size(std::ranges::max(fine, {}, error_size)) / 4 ? change / error : std::nan("");
}

enum class Trend { unknown, other_limit, no_limit };

/// For an error that does not fall: whether it is the same function of r on the two finest grids.
Trend trend_of(const Convergence& convergence, std::span<const SolutionCheck> checks) {
  const std::vector<GridError>& grids = convergence.grids;
  const GridError& fine = grids[convergence.finest];
  std::optional<std::size_t> next;
  for (std::size_t i = 0; i < grids.size(); ++i) {
    const bool coarser = grids[i].spacing > fine.spacing && !same_spacing(grids[i].spacing, fine.spacing);
    if (coarser && (!next || grids[i].spacing < grids[*next].spacing)) next = i;
  }
  if (!next || !checks[*next].explanation) return Trend::unknown;
  const SolutionCheck& finest = checks[convergence.finest];
  const GridError& coarse = grids[*next];
  const double steps = (finest.notes.radius - finest.notes.extent.inner_radius) / fine.spacing;
  const double rounding = std::min(std::max(steps * steps, 64 * steps) * fine.precision, 1e-3);
  if (!finest.explanation->resolved || !(fine.error > rounding + 2 * fine.uncertainty)) return Trend::unknown;

  // On a handful of points, two errors may agree or differ by chance.
  constexpr double fewest_steps = 10;
  if (steps * fine.spacing < fewest_steps * coarse.spacing) return Trend::unknown;

  const double change = change_of_error(finest.explanation->profile, checks[*next].explanation->profile);
  // An error of order p changes by about p·ln(h₁/h₂), so this is an order below a quarter.
  if (change < std::min(std::log(coarse.spacing / fine.spacing), 1.0) / 4) return Trend::other_limit;
  const double discretisation = 4 * coarse.curvature.value_or(1) + coarse.uncertainty;
  return change > 0.5 && change * fine.error > discretisation ? Trend::no_limit : Trend::unknown;
}

}  // namespace

void record_profile(SolutionCheck& check, std::span<const ProfilePoint> points) {
  check.explanation = std::make_shared<Explanation>(Explanation{.profile = thinned(points)});
}

void explain(SolutionCheck& check, const Equation& equation, std::span<const ProfilePoint> points) {
  const auto explanation = std::make_shared<Explanation>(Explanation{.profile = thinned(points)});
  check.explanation = explanation;
  const double error = error_size(std::ranges::max(points, {}, error_size));
  if (error == 0 || !std::isfinite(error)) return;
  // No slip is needed to explain an error that any solver would make from these samples of f.
  if (check.error_eps < 2 * std::max(check.sampling_eps, check.reference_eps)) return;
  Rows used(points);
  constexpr std::size_t fewest_rows = 5;  // with fewer, a fit explains anything
  if (used.size() < fewest_rows || !(equation.length() > 0)) return;

  const Comparison comparison(equation, std::move(used));
  const Rows& rows = comparison.rows;
  const WallExplanation by_walls = fit_walls(comparison);
  // The rows leave out the axis, so an error there alone is not accounted for.
  const double share_off_axis = peak_of(rows.error) * rows.scale / error;
  if (!std::isfinite(by_walls.left_by_walls)) return;
  check.left_by_walls = std::max(by_walls.left_by_walls, 1 - share_off_axis);
  const SourceRoughness roughness = comparison.solver.roughness(rows);
  if (share_off_axis < 0.25 || !(roughness.total < 1)) return;
  explanation->inexact_wall = by_walls.inexact;
  explanation->walls = by_walls.walls;
  check.hints = by_walls.hints;

  // A jump in f that is misplaced by part of a step may be misplaced alike on a finer grid.
  const bool beyond_jumps = peak_of(rows.error) > roughness.largest_jump * peak_of(rows.reference);
  // Near a resonance, a right scheme has the wrong amplitude until the grid is very fine.
  const bool detuned =
      equation.kappa.imag() != 0 && check.left_by_walls < 0.5 && comparison.left < comparison.noise / 4;
  explanation->resolved = !by_walls.walls.empty() || (beyond_jumps && !detuned);
  // A slip in the equation that is any smaller is below the accuracy of our own solver.
  constexpr double smallest_error = 1e-7;
  if (!explanation->resolved || comparison.error < smallest_error) return;
  TermExplanation by_terms = fit_terms(comparison, !by_walls.walls.empty());
  if (by_terms.equations.empty()) return;
  explanation->equations = std::move(by_terms.equations);
  explanation->walls = std::move(by_terms.walls);
  check.hints = by_terms.beyond_truncation ? slips_in(*explanation) : std::vector<Slip>();
}

void explain(Convergence& convergence, std::span<const SolutionCheck> checks) {
  const SolutionCheck& finest = checks[convergence.finest];
  convergence.hints = finest.hints;
  if (!convergence.observed_order || !finest.explanation) return;
  const Explanation& explanation = *finest.explanation;
  const double order = *convergence.observed_order;
  if (order > 0.5) {
    // An error that is still large may fall by chance, where the wrong equation has no limit.
    const bool large = convergence.grids[convergence.finest].error > 0.25;
    if (large && !explanation.equations.empty() && !finest.hints.empty()) return;
    constexpr double mostly_homogeneous = 0.5;
    const bool first_order = order < 1.5 && convergence.order_verdict != Verdict::undecided;
    convergence.hints.clear();
    if (first_order && finest.left_by_walls < mostly_homogeneous && explanation.inexact_wall) {
      convergence.hints = {Slip::first_order_wall};
    }
    return;
  }
  std::erase(convergence.hints, Slip::first_order_wall);
  const Trend trend = trend_of(convergence, checks);
  if (trend == Trend::other_limit) {
    convergence.hints = slips_in(explanation);
    if (convergence.hints.empty()) convergence.hints = {Slip::other_limit};
  }
  convergence.diverges = trend == Trend::no_limit && convergence.hints.empty();
}

}  // namespace besselcert::verify::detail::fitting
