#include "end_values.hpp"

#include <cmath>

namespace besselcert::reference::detail {
namespace {

using enum BesselKind;

bool is_at_zero(const Point& point) {
  return point.x.sign() == 0 && (!point.x_imag || point.x_imag->sign() == 0);
}

bool is_derivative(Variant v) { return v == Variant::derivative || v == Variant::spherical_derivative; }
bool is_spherical(Variant v) { return v == Variant::spherical || v == Variant::spherical_derivative; }

int parity(const Ball& whole) { return std::fmod(whole.approximately(), 2) == 0 ? 1 : -1; }

/// J and I start as (x/2)^ν / Γ(ν + 1), and their spherical forms as x^n / (2n + 1)!!.
Ball regular_at_zero(BesselKind kind, Variant variant, const Ball& order) {
  if (sign_of(order) < 0 && is_whole(order)) {
    const Ball mirrored = regular_at_zero(kind, variant, abs(order));
    return kind == j && parity(order) < 0 ? negated(mirrored) : mirrored;
  }
  const Ball power = is_derivative(variant) ? shifted(order, -1) : order;
  if (power.is_zero()) return !is_derivative(variant) ? Ball(1) : Ball(1) / (is_spherical(variant) ? 3 : 2);
  if (sign_of(power) > 0 || order.is_zero()) return 0;
  // The derivative has ν/Γ(ν + 1) = 1/Γ(ν).
  return sign_of(Ball::from(arb_rgamma, shifted(power, 1).get())) * infinity;
}

/// Y starts as −Γ(ν)·(2/x)^ν / π. At order −ν that has the factor cos νπ, and where that is 0, Y is ±J.
Ball y_at_zero(Variant variant, const Ball& order) {
  const ComplexBall turn = sign_of(order) < 0 ? half_turns(abs(order)) : ComplexBall(1);
  if (!turn.real().is_zero()) return sign_of(turn.real()) * (is_derivative(variant) ? infinity : -infinity);
  const Ball regular = regular_at_zero(j, variant, abs(order));
  return sign_of(turn.imag()) < 0 ? negated(regular) : regular;
}

ComplexBall at_zero(BesselKind kind, Variant variant, const Ball& order) {
  if (kind == j || kind == i) return regular_at_zero(kind, variant, order);
  if (kind == k) return is_derivative(variant) ? -infinity : infinity;
  const Ball second = y_at_zero(variant, order);
  if (kind == y) return second;
  return {regular_at_zero(j, variant, order), kind == h1 ? second : negated(second)};
}

/// Toward −∞ this is asked only where the value is real, or tends to 0.
double at_infinity(BesselKind kind, Variant variant, const Ball& order, int sign) {
  const int of_slope = is_derivative(variant) ? -1 : 1;
  if (variant == Variant::scaled) return 0;
  if (kind == k) return sign > 0 ? 0 : -of_slope * infinity;
  if (kind != i) return 0;
  return sign > 0 ? infinity : parity(order) * of_slope * infinity;
}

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

Limit constant_limits(const Point& point, double at_zero, double at_infinity) {
  if (is_at_zero(point)) return at_zero;
  return point.x.is_finite() ? std::nullopt : Limit(at_infinity);
}

}  // namespace besselcert::reference::detail
