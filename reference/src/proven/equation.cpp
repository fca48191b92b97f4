#include "equation.hpp"

#include <besselcert/errors.hpp>

#include "balls/ball_bessel.hpp"

namespace besselcert::reference::detail {
namespace {

/// Arb's ball can be wide at one precision and tight at a higher one.
Ball tight(Ball (*function)(const Ball&, const Ball&), const Ball& order, const Ball& x) {
  const int bits = WorkingPrecision::bits();
  constexpr int max_extra = 1 << 15;
  for (int extra = 0; extra <= max_extra; extra = 2 * extra + bits) {
    const WorkingPrecision precision(bits + extra);
    Ball value = function(order, x);
    // More bits cannot mend an order that is itself not exact.
    if (value.accurate_bits() > (radius_of(order).is_zero() ? bits - 48 : bits / 2)) return value;
  }
  throw Undecided("Arb could not enclose the homogeneous solutions");
}

/// y(κr) and its slope, from the scaled function `scaled` = y·e^(−sign·x) (DLMF 10.29.2).
ValueAndSlope modified_bessel(Ball (*scaled)(const Ball&, const Ball&), double sign, const Ball& order,
                              const Ball& kappa, const Ball& r) {
  // Arb's series would amplify the radius of x. Both functions have |y′/y| ≤ 1 + (ν + 1)/x.
  const Ball x = kappa * r;
  const Ball centre = x.without_radius();
  const Ball change = Ball::from(arb_expm1, (radius_of(x) * (1 + (order + 2) / x)).get());
  const Ball factor = exp(sign * centre) * Ball(1).widened(change);
  const Ball value = tight(scaled, order, centre) * factor;
  return {value, order / r * value + sign * kappa * tight(scaled, order + 1, centre) * factor};
}

}  // namespace

Equation::Equation(const FormulaProblem& problem)
    : order(problem.order),
      kappa(problem.kappa),
      inner_radius(problem.inner_radius),
      radius(problem.radius),
      walls(problem.walls.transformed([](const Input& x) { return Ball(x); })),
      green_at_radius_(size_of(regular(radius).value * decaying(radius).value)),
      at_inner_(for_walls(inner_radius)),
      at_outer_(for_walls(radius)) {
  static_cast<void>(fit_walls({}, {}));
}

ValueAndSlope Equation::regular(const Ball& r) const {
  if (r.is_zero()) {
    const Ball slope = kappa.is_zero() ? Ball(1) : kappa / 2;
    return {order.is_zero() ? 1 : 0, (order - 1).is_zero() ? slope : Ball(0)};
  }
  if (kappa.is_zero()) return {pow(r, order), order * pow(r, order) / r};
  return modified_bessel(ball_scaled_i, 1, order, kappa, r);
}

ValueAndSlope Equation::decaying(const Ball& r) const {
  if (is_logarithmic()) return {-log(r), -1 / r};
  if (kappa.is_zero()) return {1 / (2 * order * pow(r, order)), -1 / (2 * r * pow(r, order))};
  return modified_bessel(ball_scaled_k, -1, order, kappa, r);
}

Ball Equation::green_bound(const Ball& s) const {
  const Ball by_logarithm = size_of(green_at_radius_ + abs(log(radius / s)));
  const Ball by_decay = size_of(1 / larger(lower_end(2 * order), lower_end(kappa * s)));
  return smaller(by_decay, by_logarithm);
}

Homogeneous Equation::for_walls(const Ball& r) const {
  return {walls.outer ? regular(r) : ValueAndSlope(), walls.inner ? decaying(r) : ValueAndSlope()};
}

std::pair<Ball, Ball> Equation::fit_walls(const ValueAndSlope& at_inner,
                                          const ValueAndSlope& at_outer) const {
  // Each row is one condition. An open end asks that one multiple be zero.
  using Row = std::array<Ball, 3>;
  const auto row = [](const Wall<Ball>& wall, const Homogeneous& y, const ValueAndSlope& u) {
    return Row{left_side(wall, y.regular), left_side(wall, y.decaying), wall.value - left_side(wall, u)};
  };
  const Row outer = walls.outer ? row(*walls.outer, at_outer_, at_outer) : Row{1, 0, 0};
  const Row inner = walls.inner ? row(*walls.inner, at_inner_, at_inner) : Row{0, 1, 0};
  const Ball determinant = outer[0] * inner[1] - outer[1] * inner[0];
  if (determinant.is_finite() && arb_contains_zero(determinant.get()) != 0) throw NoUniqueSolution();
  return {(outer[2] * inner[1] - inner[2] * outer[1]) / determinant,
          (inner[2] * outer[0] - outer[2] * inner[0]) / determinant};
}

}  // namespace besselcert::reference::detail
