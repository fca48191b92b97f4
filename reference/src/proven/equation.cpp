#include "equation.hpp"

#include <besselcert/errors.hpp>

#include <cmath>

#include "balls/ball_bessel.hpp"
#include "balls/complex_bessel.hpp"

namespace besselcert::reference::detail {
namespace {

/// I for a sign of 1 and K for −1, at an exact x. Arb's ball can be wide at one precision and tight at a
/// higher one.
BallParts tight_bessel(int sign, const Ball& order, const BallParts& x) {
  const int bits = WorkingPrecision::bits();
  constexpr int max_extra = 1 << 15;
  // More bits cannot mend an order that is itself not exact.
  const long wanted = radius_of(order).is_zero() ? bits - 48 : bits / 2;
  for (int extra = 0; extra <= max_extra; extra = 2 * extra + bits) {
    const WorkingPrecision precision(bits + extra);
    if (x.imag) {
      const ComplexBall value = ball_cylinder(sign > 0 ? BesselKind::i : BesselKind::k, order,
                                              {ComplexBall(x.real, *x.imag), sign_of(*x.imag)}, 0);
      if (acb_rel_accuracy_bits(value.get()) > wanted) return {value.real(), value.imag()};
    } else {
      const Ball scaled = sign > 0 ? ball_scaled_i(order, x.real) : ball_scaled_k(order, x.real);
      if (scaled.accurate_bits() > wanted) return scaled * exp(sign * x.real);
    }
  }
  throw Undecided("Arb could not enclose the homogeneous solutions");
}

std::optional<Wall<BallParts>> wall_in_balls(const std::optional<Wall<Input>>& real,
                                             const std::optional<Wall<Input>>& imag) {
  if (!real) return std::nullopt;
  const Wall<Input> other = imag.value_or(Wall<Input>{0, 0, 0});
  return Wall<BallParts>{parts_of(real->alpha, other.alpha), parts_of(real->beta, other.beta),
                         parts_of(real->value, other.value)};
}

/// n² is even in n, and n(n + 1) in n + 1/2.
Ball equivalent_order(const FormulaProblem& problem) {
  Ball order(problem.order);
  if (problem.order.sign() >= 0) return order;
  return shifted(negated(order), problem.geometry == Geometry::spherical ? -1 : 0);
}

[[noreturn]] void refuse_resonance() {
  throw NoUniqueSolution(
      "kappa is a resonance, to within its rounding: a solution of the homogeneous equation meets the walls, "
      "so the problem has no unique solution");
}

}  // namespace

Equation::Equation(const FormulaProblem& problem, const Ball& stretch)
    : geometry(problem.geometry),
      order(equivalent_order(problem)),
      kappa(parts_of(problem.kappa, problem.kappa_imag) * stretch),
      inner_radius(problem.inner_radius),
      radius(problem.radius),
      walls{wall_in_balls(problem.walls.outer, problem.walls_imag.outer),
            wall_in_balls(problem.walls.inner, problem.walls_imag.inner)} {
  if (!has_complex_kappa()) {
    green_at_radius_ =
        largest_modulus(regular(radius).value * decaying(radius).value * (area(radius) / radius));
  }
  const auto row = [&](const Wall<BallParts>& wall, const Ball& r) {
    const Homogeneous y = for_walls(r);
    return Multiples{left_side(wall, y.regular), left_side(wall, y.decaying)};
  };
  if (const auto outer = outer_condition()) outer_row_ = row(*outer, radius);
  if (walls.inner) inner_row_ = row(*walls.inner, inner_radius);
  determinant_ = outer_row_.regular * inner_row_.decaying - outer_row_.decaying * inner_row_.regular;
  if (!is_finite(determinant_) || !may_be_zero(determinant_)) return;
  if (has_complex_kappa()) refuse_resonance();
  throw NoUniqueSolution();
}

Ball Equation::bessel_order() const { return geometry == Geometry::spherical ? shifted(order, 0.5) : order; }

BallParts Equation::kappa_square() const {
  BallParts square = kappa * kappa;
  if (kappa.real.is_zero()) square.imag.reset();
  return square;
}

bool Equation::is_up_to_constant() const {
  return order.is_zero() && is_zero(kappa) && walls.outer && is_zero(walls.outer->alpha) &&
         (!walls.inner || is_zero(walls.inner->alpha));
}

std::optional<Wall<BallParts>> Equation::outer_condition() const {
  return is_up_to_constant() ? Wall<BallParts>::dirichlet() : walls.outer;
}

/// The slope is by DLMF 10.29.2.
ValueAndSlope Equation::bessel_solution(int sign, const Ball& r, Slope slope) const {
  const Ball nu = bessel_order();
  const BallParts x = kappa * r;
  const BallParts centre = x.transformed([](const Ball& part) { return part.without_radius(); });
  BallParts value = tight_bessel(sign, nu, centre);
  const bool needs_next = slope == Slope::wanted || (x.imag && !spread_of(x).is_zero());
  BallParts next = needs_next ? tight_bessel(sign, nu + 1, centre) : BallParts(unbounded());
  if (const Ball spread = spread_of(x); !spread.is_zero()) {
    // Arb's series would amplify the radius of x. The pair solves a system y′ = M·y with ‖M‖ ≤ 1 + (ν +
    // 1)/|x|. For a real x, each of them has |y′/y| ≤ 1 + (ν + 2)/x.
    const Ball change = Ball::from(arb_expm1, (spread * (1 + (nu + 2) / modulus(x))).get());
    const Ball common = larger(largest_modulus(value), largest_modulus(next));
    for (BallParts* y : {&value, &next}) *y = widened(*y, change * (x.imag ? common : y->real));
  }
  ValueAndSlope y{value, order / r * value + sign * kappa * next};
  if (geometry == Geometry::cylindrical) return y;
  const Ball root = sqrt(r);
  return {y.value / root, y.slope / root};
}

ValueAndSlope Equation::regular(const Ball& r, Slope slope) const {
  if (r.is_zero()) {
    // I starts as (κ/2)^ν/Γ(ν + 1)·rⁿ.
    const bool is_first_order = (order - 1).is_zero();
    BallParts leading = 1;
    if (!is_zero(kappa) && is_first_order) leading = kappa / 2;
    if (!is_zero(kappa) && geometry == Geometry::spherical) {
      const ComplexBall root = sqrt(ComplexBall(kappa.real, kappa.imag.value_or(Ball())) * (2 / Ball::pi()));
      leading = leading * (kappa.imag ? BallParts(root.real(), root.imag()) : BallParts(root.real())) /
                (is_first_order ? 1.5 : 1);
    }
    return {order.is_zero() ? leading : BallParts(), is_first_order ? leading : BallParts()};
  }
  if (is_zero(kappa)) return {pow(r, order), order * pow(r, order) / r};
  return bessel_solution(1, r, slope);
}

ValueAndSlope Equation::decaying(const Ball& r, Slope slope) const {
  if (is_logarithmic()) return {-log(r), -1 / r};
  if (!is_zero(kappa)) return bessel_solution(-1, r, slope);
  const Ball power = order + (volume_power() - 1);
  const Ball value = 1 / (2 * bessel_order() * pow(r, power));
  return {value, -power * value / r};
}

Ball Equation::green_bound(const Ball& s) const {
  if (has_complex_kappa()) {
    return size_of(8 + green_growth() * larger(0, upper_end(-log(modulus(kappa) * s))));
  }
  const Ball by_logarithm = size_of(green_at_radius_ + abs(log(radius / s)));
  const Ball by_decay = size_of(1 / larger(lower_end(2 * bessel_order()), lower_end(kappa.real * s)));
  return smaller(by_decay, by_logarithm);
}

Homogeneous Equation::for_walls(const Ball& r, Slope slope) const {
  return {walls.outer ? regular(r, slope) : ValueAndSlope(),
          walls.inner ? decaying(r, slope) : ValueAndSlope()};
}

Multiples Equation::fit_walls(const ValueAndSlope& at_inner, const ValueAndSlope& at_outer) const {
  const auto missed = [](const std::optional<Wall<BallParts>>& wall, const ValueAndSlope& u) {
    return wall ? wall->value - left_side(*wall, u) : BallParts();
  };
  const BallParts outer = missed(outer_condition(), at_outer);
  const BallParts inner = missed(walls.inner, at_inner);
  return {(outer * inner_row_.decaying - inner * outer_row_.decaying) / determinant_,
          (inner * outer_row_.regular - outer * inner_row_.regular) / determinant_};
}

// Beside a simple zero κ₀ of the determinant D, (d/d ln κ)² ln D is about −κ²/(κ − κ₀)². The powers and
// exponentials in D add next to nothing to that.
std::optional<double> magnification(const FormulaProblem& problem) {
  if (problem.kappa_imag.sign() == 0 || !problem.walls.any()) return std::nullopt;
  const WorkingPrecision precision(224);
  const Ball step = 0x1p-30;
  const BallParts here = Equation(problem).determinant();
  const BallParts above = Equation(problem, 1 + step).determinant() / here;
  const BallParts below = Equation(problem, 1 - step).determinant() / here;
  const BallParts first = (above - below) / (2 * step);
  const BallParts second = (above + below - 2) / (step * step);
  const double factor = std::sqrt(least_modulus(first + second - first * first).approximately());
  if (factor > 0x1p50) refuse_resonance();
  // Resonances lie about π/(R − A) apart, and this is within a thirtieth of that.
  const double phase = std::hypot(problem.kappa.nearest(), problem.kappa_imag.nearest()) *
                       (problem.radius.nearest() - problem.inner_radius.nearest());
  return factor > 10 * std::max(phase, 1.0) ? std::optional(factor) : std::nullopt;
}

}  // namespace besselcert::reference::detail
