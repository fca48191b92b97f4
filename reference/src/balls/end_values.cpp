#include "balls/end_values.hpp"

#include <besselcert/detail/kinds.hpp>

#include <cmath>

namespace besselcert::reference::detail {
namespace {

using enum BesselKind;
using besselcert::detail::no_method;

bool is_at_zero(const Point& point) {
  return point.x.sign() == 0 && (!point.x_imag || point.x_imag->sign() == 0);
}

bool is_derivative(Variant variant) {
  switch (variant) {
    case Variant::derivative:
    case Variant::spherical_derivative:
      return true;
    case Variant::plain:
    case Variant::scaled:
    case Variant::spherical:
      return false;
  }
  no_method();
}

int parity(const Ball& whole) { return std::fmod(whole.approximately(), 2) == 0 ? 1 : -1; }

/// J and I start as (x/2)^ν / Γ(ν + 1), and their spherical forms as x^n / (2n + 1)!!.
Ball regular_at_zero(BesselKind kind, Variant variant, const Ball& order) {
  if (sign_of(order) < 0 && is_whole(order)) {
    const Ball mirrored = regular_at_zero(kind, variant, abs(order));
    return kind == j && parity(order) < 0 ? negated(mirrored) : mirrored;
  }
  const Ball power = is_derivative(variant) ? shifted(order, -1) : order;
  if (power.is_zero()) {
    return !is_derivative(variant) ? Ball(1) : Ball(1) / (variant == Variant::spherical_derivative ? 3 : 2);
  }
  if (sign_of(power) > 0 || order.is_zero()) return 0;
  // The derivative has ν/Γ(ν + 1) = 1/Γ(ν).
  return sign_of(Ball::from(arb_rgamma, shifted(power, 1).get())) * infinity;
}

/// Y starts as −Γ(ν)·(2/x)^ν / π. At order −ν that has the factor cos νπ, and where that is 0, Y is ±J.
Ball y_at_zero(Variant variant, const Ball& order) {
  const ComplexBall turn = sign_of(order) < 0 ? exp_i_pi(abs(order)) : ComplexBall(1);
  if (!turn.real().is_zero()) return sign_of(turn.real()) * (is_derivative(variant) ? infinity : -infinity);
  const Ball regular = regular_at_zero(j, variant, abs(order));
  return sign_of(turn.imag()) < 0 ? negated(regular) : regular;
}

ComplexBall at_zero(BesselKind kind, Variant variant, const Ball& order) {
  switch (kind) {
    case j:
    case i:
      return regular_at_zero(kind, variant, order);
    case k:
      return is_derivative(variant) ? -infinity : infinity;
    case y:
      return y_at_zero(variant, order);
    case h1:
      return {regular_at_zero(j, variant, order), y_at_zero(variant, order)};
    case h2:
      return {regular_at_zero(j, variant, order), negated(y_at_zero(variant, order))};
  }
  no_method();
}

/// Toward −∞ this is asked only where the value is real, or tends to 0.
double at_infinity(BesselKind kind, Variant variant, const Ball& order, int sign) {
  const int of_slope = is_derivative(variant) ? -1 : 1;
  if (variant == Variant::scaled) return 0;
  switch (kind) {
    case i:
      return sign > 0 ? infinity : parity(order) * of_slope * infinity;
    case k:
      return sign > 0 ? 0 : -of_slope * infinity;
    case j:
    case y:
    case h1:
    case h2:
      return 0;
  }
  no_method();
}

/// I₀/I₁ has a pole. At every higher order the ratio starts as x/(2ν + 2).
double i_ratio_at_zero(const Point& point) { return shifted(Ball(point.order), 1).is_zero() ? infinity : 0; }

}  // namespace

Limit solution_limit(BesselKind kind, Variant variant, const Point& point) {
  if (is_at_zero(point)) return at_zero(kind, variant, Ball(point.order));
  if (point.x.is_finite()) return std::nullopt;
  return at_infinity(kind, variant, Ball(point.order), point.x.sign());
}

Limit product_limit(const Point& point) {
  const bool zero_order = point.order.sign() == 0;
  const bool zero_x = point.x.sign() == 0;
  if (!point.y.is_finite()) return 0.0;
  if (!point.x.is_finite()) return infinity;
  if (point.y.sign() == 0) return zero_x && !zero_order ? ComplexBall(0.5 / Ball(point.order)) : infinity;
  return zero_x && !zero_order ? Limit(0.0) : std::nullopt;
}

Limit log_i_limit(const Point& point) {
  const Ball order(point.order);
  const bool has_pole = sign_of(order) < 0 && !is_whole(order);
  return constant_limits(point, has_pole ? infinity : order.is_zero() ? 0 : -infinity, infinity);
}

Limit i_ratio_limit(const Point& point) { return constant_limits(point, i_ratio_at_zero(point), 1); }

Limit i_ratio_complement_limit(const Point& point) {
  return constant_limits(point, 1 - i_ratio_at_zero(point), 0);
}

// K starts as a multiple of x^(−|ν|), and |ν + 1| passes |ν| at ν = −1/2.
Limit k_ratio_limit(const Point& point) {
  const int side = sign_of(shifted(Ball(point.order), 0.5));
  return constant_limits(point, side > 0 ? infinity : side == 0 ? 1 : 0, 1);
}

Limit constant_limits(const Point& point, double at_zero, double at_infinity) {
  if (is_at_zero(point)) return at_zero;
  return point.x.is_finite() ? std::nullopt : Limit(at_infinity);
}

}  // namespace besselcert::reference::detail
