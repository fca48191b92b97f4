// A solution that is given by its formula. Its values need no solve, but it has to be one that a source
// gives.
#include <besselcert/detail/interruption.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>

#include "enclosed_solution.hpp"
#include "residual.hpp"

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

ValueAndSlope part_at(const Equation& equation, const Expression& u, const Ball& r) {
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

ValueAndSlope solution_at(const Equation& equation, const FormulaParts& u, const Ball& r) {
  ValueAndSlope y = part_at(equation, u.real, r);
  if (!u.imag) return y;
  const ValueAndSlope other = part_at(equation, *u.imag, r);
  return {{y.value.real, other.value.real}, {y.slope.real, other.slope.real}};
}

void require_value(const FormulaParts& u, const Segment& segment) {
  if (!u.all([&](const Expression& part) { return part.range(segment).is_finite(); })) {
    throw std::invalid_argument("the solution has no finite, real value at " + place_text(segment.low));
  }
}

bool is_smooth_on(const FormulaParts& u, const Ball& low, const Ball& high) {
  return u.all([&](const Expression& part) {
    const Expansion expansion = part.expand(hull(low, high), 1, 2, {low, high});
    return expansion.smooth && expansion.series[0].is_finite() && expansion.series[1].is_finite();
  });
}

/// Where the search for jumps starts: at a radius below which u is a power of r times a smooth function.
/// The likes of r·ln r have none, and are searched as far as they can be evaluated, or to below any double.
Ball search_start(const Equation& equation, const FormulaParts& u) {
  constexpr long step = 32;
  constexpr long deepest = 1100;
  Ball reach = below_thresholds(equation, u.real, 2 * step);
  for (long octaves = 2 * step; equation.reaches_axis() && octaves < deepest; octaves += step) {
    const auto has_series = [&](const Expression& part) {
      const AxisForm form = part.near_axis(reach);
      return form.terms > 1 && form.nearby[0].is_finite() && form.nearby[1].is_finite();
    };
    if (u.all(has_series)) break;
    const Ball next = ldexp(reach, -step);
    if (!is_smooth_on(u, next, next)) break;
    reach = next;
  }
  return reach;
}

/// Appends, in order, each narrow segment on which u could not be shown to be smooth.
void find_rough_segments(const FormulaParts& u, const Ball& low, const Ball& high, int finest_bits,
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
std::vector<Segment> rough_gaps(const Equation& equation, const FormulaParts& u, int finest_bits) {
  const std::vector<Ball> edges = fixed_edges(equation, u.real, search_start(equation, u), finest_bits);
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
std::vector<Jump> tolerated_jumps(const Equation& equation, const FormulaParts& u, const Ball& slope_peak,
                                  int finest_bits) {
  const Ball tolerated = 1e-12 * slope_peak;
  std::vector<Jump> jumps;
  for (const auto& [low, high] : rough_gaps(equation, u, finest_bits)) {
    Jump& jump =
        jumps.emplace_back(Jump{low, high, solution_at(equation, u, low), solution_at(equation, u, high)});
    if (!is_smaller(equation.inner_radius, low) || !is_smaller(high, equation.radius)) {
      // At an end u may be as steep as sqrt(R − r). Whatever it does there enters the bound.
      if (!is_finite(jump.below.slope)) jump.below.slope = jump.above.slope;
      if (!is_finite(jump.above.slope)) jump.above.slope = jump.below.slope;
      continue;
    }
    const Ball size = modulus(jump.above.value - jump.below.value) / equation.radius +
                      modulus(jump.above.slope - jump.below.slope);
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
    const auto distance = [&](BallParts ValueAndSlope::*part) {
      return smaller(largest_modulus(values[i].*part - jump->below.*part),
                     largest_modulus(values[i].*part - jump->above.*part));
    };
    departure = {larger(departure.value, distance(&ValueAndSlope::value)),
                 larger(departure.slope, distance(&ValueAndSlope::slope))};
  }
  return departure;
}

/// u and Lu + κ²u.
std::pair<Ball, Ball> value_and_laplacian(const Equation& equation, const Expression& u, const Ball& r,
                                          const Segment& segment) {
  const double a = equation.volume_power();
  const Ball order_term = equation.order_term();
  if (!r.is_zero()) {
    const Series y = u.expand(r, 1, 3, segment).series;
    return {y[0], 2 * y[2] + (a * y[1] - order_term * y[0] / r) / r};
  }
  // It takes rᵖ to (p(p + a − 1) − n(n + a − 1))·rᵖ⁻².
  const AxisForm form = u.near_axis(tiny_reach(equation, u));
  return {value_at_axis(equation, u), limit_at_axis(form, 2, [&](long k, const Ball& power) {
            return (power * (power + (a - 1)) - order_term) * form.at_axis[k];
          })};
}

void set_wall_value(std::optional<Wall<BallParts>>& wall, const ValueAndSlope& u, const Ball& r) {
  if (!wall) return;
  wall->value = left_side(*wall, u);
  if (!is_finite(wall->value)) {
    throw std::invalid_argument("the solution has no finite " +
                                std::string(is_finite(u.value) ? "slope" : "value") + " at " + place_text(r) +
                                ", which the wall there needs");
  }
}

/// From Taylor polynomials, on blocks that are bisected until what they miss is negligible in any cell.
std::vector<BallParts> formula_averages(const Equation& equation, const FormulaParts& u,
                                        std::span<const Ball> faces, const Ball& peak,
                                        const Accuracy& accuracy) {
  constexpr std::size_t max_pieces = 20'000;
  Ball least_volume = volume_between(equation, faces[0], faces[1]);
  for (std::size_t i = 2; i < faces.size(); ++i) {
    least_volume = smaller(least_volume, volume_between(equation, faces[i - 1], faces[i]));
  }
  // A cell may hold the hundreds of blocks that close in on a kink.
  const Ball allowed = ldexp(accuracy.tolerance * peak * least_volume, -10);
  const std::vector<Ball> edges =
      fixed_edges(equation, u.real, core_within_cell(faces, accuracy.finest_bits), accuracy.finest_bits);
  std::vector<Piece> pieces;
  std::vector<Remainder> remainders;
  const auto add_remainder = [&](const Ball& low, const Ball& high, const Ball& mass) {
    remainders.push_back({low, high, mass * equation.area(high) / high});
  };
  if (equation.reaches_axis()) add_remainder(0, edges[0], core_mass(u.bound_near_axis(edges[0]), edges[0]));
  const auto cover = [&](const auto& self, const Ball& low, const Ball& high) -> void {
    besselcert::detail::stop_if_asked();
    if (pieces.size() == max_pieces) throw Undecided("u could not be averaged near " + place_text(low));
    const SourceModel model = model_source(u, low, high, accuracy.terms);
    if (certainly_at_most(model.missed * equation.area(high) / high, allowed) ||
        is_smaller(ldexp(high - low, accuracy.finest_bits), low)) {
      pieces.emplace_back(low, high, model.polynomial, model.imag);
      return add_remainder(low, high, model.missed);
    }
    const Ball middle = split_point(low, high);
    self(self, low, middle);
    self(self, middle, high);
  };
  for (std::size_t i = 1; i < edges.size(); ++i) cover(cover, edges[i - 1], edges[i]);
  return cell_averages(equation, pieces, remainders, faces);
}

}  // namespace

BallParts source_at(const Equation& equation, const FormulaParts& formula, Given given, const Ball& r,
                    const Segment& segment) {
  if (given == Given::source) {
    return formula.each([&](const Expression& part) {
      if (r.is_zero()) return value_at_axis(equation, part);
      const Ball y = part.expand(r, 1, 1, segment).series[0];
      return y.is_finite() ? y : part.range({r, r});
    });
  }
  const auto [value, without_kappa] = value_and_laplacian(equation, formula.real, r, segment);
  if (!formula.imag) return without_kappa - equation.kappa_square() * value;
  const auto [imag, imag_without_kappa] = value_and_laplacian(equation, *formula.imag, r, segment);
  return BallParts(without_kappa, imag_without_kappa) - equation.kappa_square() * BallParts(value, imag);
}

EnclosedSolution enclose_from_solution(const Equation& equation, const FormulaParts& u, const Places& places,
                                       const Accuracy& accuracy) {
  const std::span<const Ball> radii = places.radii;
  const auto values_at = [&](std::span<const Ball> r) {
    std::vector<ValueAndSlope> values(r.size());
    besselcert::detail::parallel_for(r.size(),
                                     [&](std::size_t i) { values[i] = solution_at(equation, u, r[i]); });
    return values;
  };
  const std::vector<ValueAndSlope> probes = values_at(probe_radii(equation));
  const ValueAndSlope& at_inner = probes[0];
  const ValueAndSlope& at_outer = probes[1];
  if (equation.reaches_axis() && !is_finite(at_inner.value)) {
    throw std::invalid_argument(
        "the solution could not be shown to be bounded on the axis; pass an inner radius");
  }
  if (equation.reaches_axis() && !equation.order.is_zero() && !may_be_zero(at_inner.value)) {
    throw std::invalid_argument("above order 0 a solution must vanish on the axis, as r^n does");
  }
  EnclosedSolution solution{.values = values_at(radii), .walls = equation.walls};
  solution.include_in_peaks(probes, equation.radius);
  solution.include_in_peaks(solution.values, equation.radius);
  const std::vector<Jump> jumps = tolerated_jumps(equation, u, solution.slope_peak, accuracy.finest_bits);
  set_wall_value(solution.walls.outer, at_outer, equation.radius);
  set_wall_value(solution.walls.inner, at_inner, equation.inner_radius);
  if (!places.faces.empty()) {
    solution.averages = formula_averages(equation, u, places.faces, solution.peak, accuracy);
  }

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
