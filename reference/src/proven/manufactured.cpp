// A solution that is given by its formula. Its values need no solve, but it has to be one that a source
// gives.
#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>

#include "enclosed_solution.hpp"

namespace besselcert::reference::detail {
namespace {

/// R·2^(−octaves), or less, so that no `where` changes its branch between there and the axis.
Ball below_thresholds(const Equation& equation, const Expression& formula, long octaves) {
  Ball reach = ldexp(lower_end(equation.radius), -octaves);
  for (const Ball& threshold : formula.thresholds()) {
    if (certainly_less(0, threshold)) reach = smaller(reach, ldexp(lower_end(threshold), -1));
  }
  return reach;
}

/// For when only the series at the axis itself is wanted.
Ball tiny_reach(const Equation& equation, const Expression& formula) {
  return below_thresholds(equation, formula, 200);
}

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
  const AxisForm form = formula.near_axis(tiny_reach(equation, formula));
  const Ball limit = limit_at_axis(form, 0, [&](long k, const Ball& /*power*/) { return form.at_axis[k]; });
  // That leaves the likes of exp(−1/r).
  return limit.is_finite() ? limit : formula.range({0, tiny_reach(equation, formula)});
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
  const AxisForm form = u.near_axis(tiny_reach(equation, u));
  return {value_at_axis(equation, u),
          limit_at_axis(form, 1, [&](long k, const Ball& power) { return power * form.at_axis[k]; })};
}

void require_value(const Expression& u, const Segment& segment) {
  if (!u.range(segment).is_finite()) {
    throw std::invalid_argument("the solution has no finite, real value at " + place_text(segment.low));
  }
}

bool is_smooth_on(const Expression& u, const Ball& low, const Ball& high) {
  const Expansion expansion = u.expand(hull(low, high), 1, 2, {low, high});
  return expansion.smooth && expansion.series[0].is_finite() && expansion.series[1].is_finite();
}

/// Where the search for jumps starts: at a radius below which u is a power of r times a smooth function.
/// The likes of r·ln r have none, and are searched as far as they can be evaluated, or to below any double.
Ball search_start(const Equation& equation, const Expression& u) {
  constexpr long step = 32;
  constexpr long deepest = 1100;
  Ball reach = below_thresholds(equation, u, 2 * step);
  for (long octaves = 2 * step; equation.reaches_axis() && octaves < deepest; octaves += step) {
    const AxisForm form = u.near_axis(reach);
    if (form.terms > 1 && form.nearby[0].is_finite() && form.nearby[1].is_finite()) break;
    const Ball next = ldexp(reach, -step);
    if (!is_smooth_on(u, next, next)) break;
    reach = next;
  }
  return reach;
}

/// Appends, in order, each narrow segment on which u could not be shown to be smooth.
void find_rough_segments(const Expression& u, const Ball& low, const Ball& high, int finest_bits,
                         long& budget, std::vector<Segment>& found) {
  if (is_smooth_on(u, low, high)) return;
  if (--budget < 0) throw Undecided("u could not be shown to be smooth near " + place_text(low));
  if (is_smaller(ldexp(high - low, finest_bits), low)) {
    require_value(u, {low, high});
    return found.push_back({low, high});
  }
  // Tried off the midpoint, where a round number such as the 0.5 of exp(−1/(r − 0.5)²) may fall.
  const Ball inside = (low + (high - low) * 0.37).without_radius();
  require_value(u, {inside, inside});
  const Ball middle = split_point(low, high);
  find_rough_segments(u, low, middle, finest_bits, budget, found);
  find_rough_segments(u, middle, high, finest_bits, budget, found);
}

/// Disjoint, ascending gaps outside which u is smooth.
std::vector<Segment> rough_gaps(const Equation& equation, const Expression& u, int finest_bits) {
  const std::vector<Ball> edges = fixed_edges(equation, u, search_start(equation, u), finest_bits);
  std::vector<Segment> rough;
  long budget = 100'000;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    find_rough_segments(u, edges[i - 1], edges[i], finest_bits, budget, rough);
    if (i + 1 == edges.size()) break;
    rough.push_back({edges[i], edges[i]});
    require_value(u, rough.back());
  }
  std::vector<Segment> gaps;
  for (const Segment& segment : rough) {
    const Ball margin = ldexp(segment.low, 2 - finest_bits);
    const Ball low = larger((segment.low - margin).without_radius(), equation.inner_radius);
    const Ball high = smaller((segment.high + margin).without_radius(), equation.radius);
    if (gaps.empty() || is_smaller(gaps.back().high, low)) gaps.push_back({low, high});
    gaps.back().high = high;
  }
  return gaps;
}

/// A pole, or a jump in u or u′, would need a source that is no function. But pieces that were matched in
/// double meet only to its precision, so small jumps are returned, and larger ones refused.
std::vector<Jump> tolerated_jumps(const Equation& equation, const Expression& u, const Ball& slope_peak,
                                  int finest_bits) {
  const Ball tolerated = 1e-12 * slope_peak;
  std::vector<Jump> jumps;
  for (const auto& [low, high] : rough_gaps(equation, u, finest_bits)) {
    Jump& jump =
        jumps.emplace_back(Jump{low, high, solution_at(equation, u, low), solution_at(equation, u, high)});
    if (!is_smaller(equation.inner_radius, low) || !is_smaller(high, equation.radius)) {
      // At an end u may be as steep as sqrt(R − r). Whatever it does there enters the bound.
      if (!jump.below.slope.is_finite()) jump.below.slope = jump.above.slope;
      if (!jump.above.slope.is_finite()) jump.above.slope = jump.below.slope;
      continue;
    }
    const Ball size =
        abs(jump.above.value - jump.below.value) / equation.radius + abs(jump.above.slope - jump.below.slope);
    if (!certainly_at_most(size, tolerated)) {
      throw std::invalid_argument("the solution or its slope jumps at " + place_text(low) +
                                  ", so no source gives it");
    }
  }
  return jumps;
}

/// How far any value that was asked for inside a gap lies from u beside it.
Defect departure_in_gaps(std::span<const Jump> jumps, std::span<const Ball> radii,
                         std::span<const ValueAndSlope> values) {
  Defect departure;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    const auto jump =
        std::ranges::partition_point(jumps, [&](const Jump& j) { return !is_smaller(radii[i], j.high); });
    if (jump == jumps.end() || !is_smaller(jump->low, radii[i])) continue;
    const auto distance = [&](Ball ValueAndSlope::*part) {
      return smaller(size_of(values[i].*part - jump->below.*part),
                     size_of(values[i].*part - jump->above.*part));
    };
    departure = {larger(departure.value, distance(&ValueAndSlope::value)),
                 larger(departure.slope, distance(&ValueAndSlope::slope))};
  }
  return departure;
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
  const AxisForm form = formula.near_axis(tiny_reach(equation, formula));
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
  const std::vector<Jump> jumps = tolerated_jumps(equation, u, solution.slope_peak, accuracy.finest_bits);
  if (solution.walls.outer) solution.walls.outer->value = left_side(*solution.walls.outer, at_outer);
  if (solution.walls.inner) solution.walls.inner->value = left_side(*solution.walls.inner, at_inner);

  Ball least_radius = equation.radius;
  for (const Ball& r : radii) {
    if (!r.is_zero()) least_radius = smaller(least_radius, r);
  }
  solution.of_open_ends = open_end_defect(equation, at_inner, at_outer, least_radius);
  const Defect beside = jump_defect(equation, jumps, least_radius);
  const Defect inside = departure_in_gaps(jumps, radii, solution.values);
  solution.of_jumps = {size_of(beside.value + inside.value), size_of(beside.slope + inside.slope)};
  return solution;
}

}  // namespace besselcert::reference::detail
