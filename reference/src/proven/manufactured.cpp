// A solution that is given by its formula. Its values need no solve, but it has to be one that a source
// gives.
#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>

#include "enclosed_solution.hpp"

namespace besselcert::reference::detail {
namespace {

/// Only the series at the axis itself is wanted, so the reach need only be below any threshold.
Ball tiny_reach(const Equation& equation) { return ldexp(lower_end(equation.radius), -200); }

/// The limit at r = 0 of Σ term(k, p)·r^(p − shift), where p = exponent + k.
template <typename Term>
Ball limit_at_axis(const AxisForm& form, double shift, Term term) {
  for (long k = 0; k < form.terms && form.nearby[0].is_finite(); ++k) {
    const Ball power = form.exponent + (static_cast<double>(k) - shift);
    if (certainly_less(0, power)) return 0;
    Ball coefficient = term(k, form.exponent + static_cast<double>(k));
    if (power.is_zero()) return coefficient;
    if (!coefficient.is_zero()) break;
  }
  return Ball(1) / 0;
}

Ball value_at_axis(const Equation& equation, const Expression& formula) {
  const AxisForm form = formula.near_axis(tiny_reach(equation));
  const Ball limit = limit_at_axis(form, 0, [&](long k, const Ball& /*power*/) { return form.at_axis[k]; });
  // That leaves the likes of exp(−1/r).
  return limit.is_finite() ? limit : formula.range({0, tiny_reach(equation)});
}

ValueAndSlope solution_at(const Equation& equation, const Expression& u, const Ball& r) {
  if (!r.is_zero()) {
    // At an end of the domain, only the branch inside counts.
    const Ball inside = ldexp(r, -WorkingPrecision::bits() / 2);
    const Segment segment{certainly_less(r, equation.radius) ? r : r - inside,
                          certainly_less(equation.inner_radius, r) ? r : r + inside};
    const Series series = u.expand(r, 1, 2, segment).series;
    return {series[0].is_finite() ? series[0] : u.range(segment), series[1]};
  }
  const AxisForm form = u.near_axis(tiny_reach(equation));
  return {value_at_axis(equation, u),
          limit_at_axis(form, 1, [&](long k, const Ball& power) { return power * form.at_axis[k]; })};
}

/// Calls `suspect` for each sliver on which u could not be shown to be smooth.
template <typename Suspect>
void find_rough_places(const Expression& u, const Ball& low, const Ball& high, int finest_bits, long& budget,
                       Suspect& suspect) {
  const Expansion expansion = u.expand(hull(low, high), 1, 2, {low, high});
  if (expansion.smooth && expansion.series[0].is_finite() && expansion.series[1].is_finite()) return;
  if (--budget < 0) throw Undecided("u could not be shown to be smooth near " + place_text(low));
  if (is_smaller(ldexp(high - low, finest_bits), low)) return suspect(low, high);
  const Ball middle = split_point(low, high);
  find_rough_places(u, low, middle, finest_bits, budget, suspect);
  find_rough_places(u, middle, high, finest_bits, budget, suspect);
}

/// A pole, or a jump in u or u′, would need a source that is no function.
void require_smooth(const Equation& equation, const Expression& u, const EnclosedSolution& solution,
                    int finest_bits) {
  // Pieces that were matched in double meet only to its precision.
  const Ball tolerated = 1e-12 * solution.slope_peak;
  const std::vector<Ball> edges =
      fixed_edges(equation, u, ldexp(lower_end(equation.radius), -64), finest_bits);
  const auto compare_sides = [&](const Ball& low, const Ball& high) {
    if (!u.range({low, high}).is_finite()) {
      throw std::invalid_argument("the solution has no finite, real value at " + place_text(low));
    }
    const Ball step = ldexp(low, 2 - finest_bits);
    if (!certainly_less(edges.front(), low - step) || !certainly_less(high + step, edges.back())) return;
    const ValueAndSlope below = solution_at(equation, u, (low - step).without_radius());
    const ValueAndSlope above = solution_at(equation, u, (high + step).without_radius());
    if (!certainly_at_most(abs(above.value - below.value) / equation.radius + abs(above.slope - below.slope),
                           tolerated)) {
      throw std::invalid_argument("the solution or its slope jumps at " + place_text(low) +
                                  ", so no source gives it");
    }
  };
  long budget = 100'000;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    find_rough_places(u, edges[i - 1], edges[i], finest_bits, budget, compare_sides);
    if (i + 1 < edges.size()) compare_sides(edges[i], edges[i]);
  }
}

/// The solution of the problem as stated differs from u by the homogeneous solution that mends its open ends.
Ball open_defect(const Equation& equation, const ValueAndSlope& at_inner, const ValueAndSlope& at_outer) {
  const Ball& inner = equation.inner_radius;
  const Ball& outer = equation.radius;
  const Ball of_i = equation.walls.outer ? Ball(0) : wronskian(outer, equation.decaying(outer), at_outer);
  const Ball of_k = equation.walls.inner || equation.reaches_axis()
                        ? Ball(0)
                        : wronskian(inner, at_inner, equation.regular(inner));
  const auto mend = [&](const Ball& r, const Ball& i, const Ball& k) {
    const ValueAndSlope regular = equation.regular(r);
    const ValueAndSlope decaying = k.is_zero() ? ValueAndSlope() : equation.decaying(r);
    return ValueAndSlope{i * regular.value + k * decaying.value, i * regular.slope + k * decaying.slope};
  };
  Equation unloaded = equation;
  unloaded.walls = equation.walls.homogeneous();
  const auto [more_i, more_k] = unloaded.fit_walls(mend(inner, of_i, of_k), mend(outer, of_i, of_k));
  // A homogeneous solution is largest at an end.
  return larger(size_of(mend(inner, of_i + more_i, of_k + more_k).value),
                size_of(mend(outer, of_i + more_i, of_k + more_k).value));
}

}  // namespace

Ball source_at(const Equation& equation, const Expression& formula, Given given, const Ball& r,
               const Segment& segment) {
  const Ball order_square = equation.order * equation.order;
  const Ball kappa_square = equation.kappa * equation.kappa;
  if (!r.is_zero()) {
    const Series y = formula.expand(r, 1, given == Given::source ? 1 : 3, segment).series;
    if (given == Given::source) return y[0].is_finite() ? y[0] : formula.range({r, r});
    return 2 * y[2] + y[1] / r - (order_square / (r * r) + kappa_square) * y[0];
  }
  if (given == Given::source) return value_at_axis(equation, formula);
  // L·rᵖ = (p² − n²)·rᵖ⁻² − κ²·rᵖ.
  const AxisForm form = formula.near_axis(tiny_reach(equation));
  return limit_at_axis(form, 2, [&](long k, const Ball& power) {
    return (power * power - order_square) * form.at_axis[k] -
           (k < 2 ? Ball(0) : kappa_square * form.at_axis[k - 2]);
  });
}

EnclosedSolution enclose_from_solution(const Equation& equation, const Expression& u,
                                       std::span<const Ball> radii, const Accuracy& accuracy) {
  const auto values_at = [&](std::span<const Ball> places) {
    std::vector<ValueAndSlope> values(places.size());
    besselcert::detail::parallel_for(places.size(),
                                     [&](std::size_t i) { values[i] = solution_at(equation, u, places[i]); });
    return values;
  };
  const std::vector<ValueAndSlope> probes = values_at(probe_radii(equation));
  const ValueAndSlope& at_inner = probes[0];
  const ValueAndSlope& at_outer = probes[1];
  if (equation.reaches_axis() && !at_inner.value.is_finite()) {
    throw std::invalid_argument(
        "the solution could not be shown to be bounded on the axis; pass an inner radius");
  }
  if (equation.reaches_axis() && !equation.order.is_zero() && arb_contains_zero(at_inner.value.get()) == 0) {
    throw std::invalid_argument("above order 0 a solution must vanish on the axis, as r^n does");
  }
  EnclosedSolution solution{.values = values_at(radii), .walls = equation.walls};
  solution.include_in_peaks(probes, equation.radius);
  solution.include_in_peaks(solution.values, equation.radius);
  require_smooth(equation, u, solution, accuracy.finest_bits);
  if (solution.walls.outer) solution.walls.outer->value = left_side(*solution.walls.outer, at_outer);
  if (solution.walls.inner) solution.walls.inner->value = left_side(*solution.walls.inner, at_inner);
  solution.open_defect = open_defect(equation, at_inner, at_outer);
  return solution;
}

}  // namespace besselcert::reference::detail
