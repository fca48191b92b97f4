#include "defect.hpp"

#include <vector>

namespace besselcert::reference::detail {
namespace {

/// i·I + k·K on [low, high].
struct HomogeneousPiece {
  Ball low;
  Ball high;
  BallParts i{};
  BallParts k{};

  /// Its two terms.
  [[nodiscard]] Homogeneous terms_at(const Equation& equation, const Ball& r) const {
    const auto times = [](const BallParts& c, const ValueAndSlope& y) {
      return ValueAndSlope{c * y.value, c * y.slope};
    };
    return {is_zero(i) ? ValueAndSlope() : times(i, equation.regular(r)),
            is_zero(k) ? ValueAndSlope() : times(k, equation.decaying(r))};
  }
};

ValueAndSlope sum_of(const Homogeneous& y) {
  return {y.regular.value + y.decaying.value, y.regular.slope + y.decaying.slope};
}

/// For a complex κ. The slope is bounded from `start` up.
Defect bound_on_waves(const Equation& equation, const HomogeneousPiece& piece, const Ball& start) {
  const Ball& high = piece.high;
  const Ball kappa = modulus(equation.kappa);
  Defect bound;
  if (!is_zero(piece.i)) {
    bound.value = modulus(piece.i) * equation.green_bound(high) * high /
                  (equation.area(high) * modulus(equation.decaying(high).value));
    // The equation gives |I′| ≤ n·|I|/r + |κ|²·r·max|I|/2. And up to a radius ρ ≤ 1/|κ|, the power series
    // gives |I(r)| ≤ 2·(r/ρ)ⁿ·|I(ρ)|.
    const Ball near_axis = smaller(lower_end(high), lower_end(1 / kappa));
    const Ball least = equation.is_steep_at_axis() ? smaller(near_axis, lower_end(start)) : near_axis;
    bound.slope = bound.value * (2 * equation.order / least + kappa * kappa * high / 2);
  }
  if (is_zero(piece.k)) return {size_of(bound.value), size_of(bound.slope)};
  // K′ is n·K/r less κ times the K of the next order, and both fall.
  const ValueAndSlope decaying = equation.decaying(start);
  const Ball value = modulus(piece.k * decaying.value);
  return {size_of(bound.value + value),
          size_of(bound.slope + modulus(piece.k * decaying.slope) + 2 * equation.order / start * value)};
}

Defect bound_on(const Equation& equation, const HomogeneousPiece& piece, const Ball& least_radius) {
  const Ball start = piece.low.is_zero() ? smaller(least_radius, piece.high) : piece.low;
  if (equation.has_complex_kappa()) return bound_on_waves(equation, piece, start);
  const Homogeneous first = piece.terms_at(equation, start);
  const Homogeneous last = piece.terms_at(equation, piece.high);
  // On a piece that reaches the axis there is no K, and I rises.
  const Ball value = larger(largest_modulus(sum_of(first).value), largest_modulus(sum_of(last).value));
  // Term by term: |K′| falls, and I′ is a power that may fall plus a series that rises.
  const Ball by_terms = size_of(modulus(first.decaying.slope) + modulus(last.regular.slope) +
                                (equation.is_steep_at_axis() ? modulus(first.regular.slope) : Ball(0)));
  if (piece.low.is_zero()) return {value, by_terms};
  // In a thin annulus the terms cancel, and the maximum principle gives far less.
  const Ball by_ends = larger(largest_modulus(sum_of(first).slope),
                              largest_modulus(sum_of(last).slope * equation.area(piece.high / start)));
  return {value, smaller(by_ends, by_terms)};
}

/// The pieces cover the domain. Adds to all of them what makes d vanish in the walls' conditions.
Defect bound_within_walls(const Equation& equation, std::vector<HomogeneousPiece> pieces,
                          const Ball& least_radius) {
  Equation homogeneous = equation;
  homogeneous.walls = equation.walls.homogeneous();
  const auto [more_i, more_k] =
      homogeneous.fit_walls(sum_of(pieces.front().terms_at(equation, equation.inner_radius)),
                            sum_of(pieces.back().terms_at(equation, equation.radius)));
  Defect defect;
  for (HomogeneousPiece& piece : pieces) {
    if (equation.walls.outer) piece.i += more_i;
    if (equation.walls.inner) piece.k += more_k;
    const Defect here = bound_on(equation, piece, least_radius);
    defect = {larger(defect.value, here.value), larger(defect.slope, here.slope)};
  }
  return defect;
}

}  // namespace

Ball homogeneous_bound(const Equation& equation, const Multiples& multiples) {
  const HomogeneousPiece whole{equation.inner_radius, equation.radius, multiples.regular, multiples.decaying};
  return bound_on(equation, whole, equation.radius).value;
}

Defect open_end_defect(const Equation& equation, const ValueAndSlope& at_inner, const ValueAndSlope& at_outer,
                       const Ball& least_radius) {
  // An open outer end allows no multiple of I, and an open inner one none of K.
  HomogeneousPiece whole{equation.inner_radius, equation.radius};
  if (!equation.walls.outer) {
    whole.i = equation.wronskian(whole.high, equation.decaying(whole.high), at_outer);
  }
  if (!equation.walls.inner && !equation.reaches_axis()) {
    whole.k = equation.wronskian(whole.low, at_inner, equation.regular(whole.low));
  }
  return bound_within_walls(equation, {whole}, least_radius);
}

Defect jump_defect(const Equation& equation, std::span<const Jump> jumps, const Ball& least_radius) {
  if (jumps.empty()) return {};
  std::vector<HomogeneousPiece> pieces{{equation.inner_radius, equation.radius}};
  std::vector<BallParts> steps_of_i;
  // With open ends, each jump adds a multiple of K to all that lies beyond it, and one of I to all before.
  for (const Jump& jump : jumps) {
    const BallParts step_of_k = equation.wronskian(jump.high, jump.above, equation.regular(jump.high)) -
                                equation.wronskian(jump.low, jump.below, equation.regular(jump.low));
    steps_of_i.push_back(equation.wronskian(jump.high, equation.decaying(jump.high), jump.above) -
                         equation.wronskian(jump.low, equation.decaying(jump.low), jump.below));
    pieces.back().high = jump.high;
    pieces.push_back({jump.low, equation.radius, 0, pieces.back().k + step_of_k});
  }
  for (std::size_t p = jumps.size(); p-- > 0;) pieces[p].i = pieces[p + 1].i - steps_of_i[p];
  return bound_within_walls(equation, std::move(pieces), least_radius);
}

}  // namespace besselcert::reference::detail
