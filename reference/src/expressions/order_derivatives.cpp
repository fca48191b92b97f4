// Cylinder functions and their derivatives in the order.
//
// Each is entire in ν. The m-th central difference with the step h is the mean of the m-th derivative under a
// spline of variance mh²/12, so it errs by at most mh²/24 times the largest derivative of order m + 2.
// Cauchy's estimate bounds that by the function's size on a disc about ν. The bound may be crude, since more
// bits bring a smaller h.
#include <algorithm>

#include "balls/ball_bessel.hpp"
#include "expressions/special.hpp"
#include "formula/series.hpp"

// After ball.hpp, for the reason given there.
#include <acb_hypgeom.h>

namespace besselcert::reference::detail {
namespace {

// The bounds below are for Re w ≥ 0, and for every complex order within 1 of the given one. There
// |w^(i·Im ν)| ≤ e^(π/2), and Γ(Re ν + ½)/|Γ(ν + ½)| ≤ √cosh π (DLMF 5.6.7). Their product is below 17.

/// From DLMF 10.32.8, written as an integral of e^(−t)·t^(ν−½)·(1 + t/2w)^(ν−½).
Ball bound_on_k(const Ball& order, const ComplexBall& w) {
  return 17 * exp(-w.real()) * ball_scaled_k(upper_end(abs(order) + 1), lower_end(w.modulus()));
}

Ball bound_on_i(const Ball& order, const ComplexBall& w) {
  const Ball size = w.modulus();
  // DLMF 10.32.4 gives 20·e^(Re w) from Re ν = ½ on. The recurrence reaches −½, and DLMF 10.27.2 the rest.
  Ball anywhere = 20 * exp(w.real()) * (1 + 4 / size);
  if (!certainly_less(0.5, order)) return anywhere + 8 * bound_on_k(order, w);
  if (!certainly_less(1.5, order)) return anywhere;
  // DLMF 10.32.2.
  const Ball half = ldexp(size, -1);
  const Ball near_origin =
      17 * exp(w.real()) * pow(half, order) * (half + 1 / half) * Ball::from(arb_rgamma, order.get());
  return certainly_less(near_origin, anywhere) ? near_origin : anywhere;
}

/// Every kind is I and K at w = ±z or ±iz, with factors of at most e^π (DLMF 10.27.6 to 10.27.11, 10.34).
Ball bound_on_disc(BesselKind kind, const Ball& order, const Place& at) {
  const bool is_modified = kind == BesselKind::i || kind == BesselKind::k;
  const bool is_left = sign_of(at.z.real()) < 0;
  const ComplexBall w = !is_modified ? times_i(at.z, -at.side) : is_left ? -at.z : at.z;
  if (!certainly_at_most(0, w.real())) return unbounded();
  const bool only_i = kind == BesselKind::j || kind == BesselKind::i;
  const bool only_k =
      (kind == BesselKind::k && !is_left) || kind == (at.side > 0 ? BesselKind::h1 : BesselKind::h2);
  return 24 * ((only_k ? Ball(0) : bound_on_i(order, w)) + (only_i ? Ball(0) : bound_on_k(order, w)));
}

ComplexBall order_derivative(BesselKind kind, int m, const Ball& order, const Place& at) {
  const int bits = WorkingPrecision::bits();
  // The differences magnify the radii of inexact inputs, and beside a whole order Y and K do so once more.
  const long known = std::min(acb_rel_accuracy_bits(at.z.get()), (abs(order) + 1).accurate_bits());
  const bool is_exact = acb_is_exact(at.z.get()) != 0 && arb_is_exact(order.get()) != 0;
  const long halvings = std::max(is_exact ? bits / 2 + 8 : std::min<long>(known, bits) / (m + 3), 8L);
  const Ball step = ldexp(1, -halvings);
  const Ball error = m * factorial(m + 2) / 12 * step * step * bound_on_disc(kind, order, at);

  const WorkingPrecision precision(bits + (is_exact ? m * static_cast<int>(halvings) : 0));
  ComplexBall sum;
  Ball weight = 1;
  for (int k = 0; k <= m; ++k) {
    Ball node;
    arb_add(node.get(), order.get(), (step * (m / 2.0 - k)).get(), ARF_PREC_EXACT);
    sum = sum + ball_cylinder(kind, node, at, 0) * weight;
    weight = weight * (k - m) / (k + 1);
  }
  sum = sum * ldexp(1, m * halvings);
  const bool is_real = sum.is_real() && at.z.is_real() && sign_of(at.z.real()) > 0;
  return is_real ? ComplexBall(sum.real().widened(error)) : widened(sum, error);
}

}  // namespace

ComplexBall cylinder_value(BesselKind kind, int in_order, const Ball& order, const Place& at) {
  constexpr long narrow_bits = 16;
  const bool is_regular = kind == BesselKind::j || kind == BesselKind::i;
  if (!is_finite(at.z) || !order.is_finite() || (abs(order) + 1).accurate_bits() < 2 * narrow_bits) {
    return indeterminate();
  }
  if (is_zero(at.z) && is_regular && certainly_less(0, order)) return 0;
  if (acb_rel_accuracy_bits(at.z.get()) < narrow_bits || is_zero(at.z) || straddles_cut(at.z)) {
    if (!is_regular || in_order > 0 || !is_whole(order)) return indeterminate();
    if (is_zero(at.z)) return order.is_zero() ? 1 : 0;
    const ComplexBall value =
        ComplexBall::from(kind == BesselKind::j ? acb_hypgeom_bessel_j : acb_hypgeom_bessel_i,
                          ComplexBall(order).get(), at.z.get());
    return at.z.is_real() ? ComplexBall(value.real()) : value;
  }
  return in_order == 0 ? ball_cylinder(kind, order, at, 0) : order_derivative(kind, in_order, order, at);
}

}  // namespace besselcert::reference::detail
