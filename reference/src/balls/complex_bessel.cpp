// Everything is turned to I and K in the right half-plane, where one grows and the other decays, or on the
// axes to real functions. So nothing cancels but near a zero. H1 in the upper half-plane, for one, is K
// alone.
#include "balls/complex_bessel.hpp"

#include <besselcert/detail/kinds.hpp>
#include <besselcert/errors.hpp>

#include <acb.h>
#include <acb_hypgeom.h>
#include <arb.h>

#include <algorithm>
#include <cmath>

#include "balls/ball_bessel.hpp"
#include "balls/ball_methods.hpp"

namespace besselcert::reference::detail {
namespace {

using enum BesselKind;
using besselcert::detail::no_method;

void require_bounded_work(double steps) {
  constexpr double max_steps = 2e6;  // some ten seconds, at up to 512 bits
  if (steps * std::pow(std::max(WorkingPrecision::bits() / 512.0, 1.0), 1.5) > max_steps) {
    throw Undecided(
        "off the axes, a value may take 2e6 steps of a recurrence at most, and fewer beyond 150 digits");
  }
}

void scaled_i_asymptotically(acb_ptr result, acb_srcptr order, acb_srcptr w, slong bits) {
  acb_hypgeom_bessel_i_asymp(result, order, w, 1, bits);
}

void scaled_i_by_series(acb_ptr result, acb_srcptr order, acb_srcptr w, slong bits) {
  acb_hypgeom_bessel_i_0f1(result, order, w, 1, bits);
}

/// The expansion for large w is cheaper than the recurrence long after it has begun to cancel.
bool expansion_suits(double order, double size) {
  return size > 200 && (far_out(order, size) || (size > 50 * order && order * order < 4000 * size));
}

/// K_ν·e^w and K_{ν+1}·e^w.
std::pair<ComplexBall, ComplexBall> k_by_recurrence(const Ball& order, const ComplexBall& w) {
  const auto [whole, mu] = SplitOrder(order);
  require_bounded_work(static_cast<double>(whole));
  const ComplexBall lower = direct(scaled_k_by_series, mu, w);
  const ComplexBall upper = direct(scaled_k_by_series, shifted(mu, 1), w);
  const Transfer<ComplexBall> t = transfer(mu, 2 / w, 1, 1, whole + 1);
  return {t.c * upper + t.d * lower, t.a * upper + t.b * lower};
}

/// K_ν(w)·e^w, for Re w > 0.
ComplexBall scaled_k(const Ball& order, const ComplexBall& w) {
  if (w.is_real()) return ball_scaled_k(order, w.real());
  const double nu = order.approximately();
  return nu < 2 || expansion_suits(nu, w.modulus().approximately()) ? direct(scaled_k_by_series, order, w)
                                                                    : k_by_recurrence(order, w).first;
}

/// I_ν(w)·e^(−w), for Re w > 0.
ComplexBall scaled_i(const Ball& order, const ComplexBall& w) {
  if (w.is_real()) return ball_scaled_i(order, w.real());
  const double nu = order.approximately();
  const double size = w.modulus().approximately();
  const double bits = WorkingPrecision::bits();
  if (size > bits && expansion_suits(nu, size)) return direct(scaled_i_asymptotically, order, w);
  const double series_loss = size * std::min(1.0, size / (2 * nu + 2));
  if (series_loss < std::max(1000.0, bits)) return direct(scaled_i_by_series, order, w);

  // From n = |w| on, |I_{n+1}/I_n| ≤ 1 (Pringsheim), and the descending recurrence contracts that disc. Its
  // matrix is the transpose of the ascending one, with determinant ±1. Then the Wronskian.
  const double steps = std::max(size - nu, 0.0) + bits + std::cbrt(bits * bits * size);
  require_bounded_work(steps + nu);
  const Transfer<ComplexBall> t = transfer(order, 2 / w, 1, 1, static_cast<long>(steps));
  const ComplexBall disc(Ball(0).widened(1), Ball(0).widened(1));
  const Ball spread = 1 / (t.a.modulus() * (t.a.modulus() - t.c.modulus()));
  const ComplexBall ratio = t.b / t.a + disc * spread;
  const auto [lower, upper] = k_by_recurrence(order, w);
  return 1 / (w * (upper + ratio * lower));
}

/// Arb's own root knows only the upper side of the cut.
ComplexBall root(const Place& at) {
  const bool on_cut = at.z.is_real() && sign_of(at.z.real()) < 0;
  return on_cut ? times_i(sqrt(-at.z), at.side) : sqrt(at.z);
}

/// For Hankel's functions, J + σiY.
int sigma(BesselKind kind) {
  switch (kind) {
    case h1:
      return 1;
    case h2:
      return -1;
    case j:
    case y:
    case i:
    case k:
      break;
  }
  no_method();
}

/// J, Y, H1 or H2 at a real x of either sign (DLMF 10.11.1, 10.11.2).
ComplexBall on_real_axis(BesselKind kind, const Ball& order, const Ball& x, int side) {
  switch (kind) {
    case j:
    case y:
      break;
    case h1:
    case h2:
      return on_real_axis(j, order, x, side) + times_i(on_real_axis(y, order, x, side), sigma(kind));
    case i:
    case k:
      no_method();
  }
  if (sign_of(x) > 0) return kind == j ? ball_j(order, x) : ball_y(order, x);
  const ComplexBall turn = exp_i_pi(side > 0 ? order : negated(order));
  const Ball size = abs(x);
  if (kind == j) return turn * ball_j(order, size);
  return ComplexBall(turn.real(), -turn.imag()) * ball_y(order, size) +
         ComplexBall(0, 2 * side * turn.real() * ball_j(order, size));
}

/// I or K (DLMF 10.27.6, 10.27.8, 10.34.1, 10.34.2).
ComplexBall modified(BesselKind kind, const Ball& order, const Place& at, const ComplexBall& power) {
  const Ball turns = at.side > 0 ? order : negated(order);
  if (at.z.is_imaginary()) {
    const Ball x = abs(at.z.imag());
    if (kind == i) return exp_i_pi(ldexp(turns, -1)) * ball_j(order, x) * exp(power);
    return times_i(exp_i_pi(ldexp(negated(turns), -1)), -at.side) * ldexp(Ball::pi(), -1) *
           on_real_axis(at.side > 0 ? h2 : h1, order, x, 1) * exp(power);
  }
  const bool left = sign_of(at.z.real()) < 0;
  const ComplexBall w = left ? -at.z : at.z;
  const auto growing = [&] { return scaled_i(order, w) * exp(power + w); };
  const auto decaying = [&] { return scaled_k(order, w) * exp(power - w); };
  if (!left) return kind == i ? growing() : decaying();
  if (kind == i) return exp_i_pi(turns) * growing();
  return exp_i_pi(negated(turns)) * decaying() + times_i(growing(), -at.side) * Ball::pi();
}

/// J, Y, H1 or H2 off the real axis, from w = ∓iz (DLMF 10.27.6, 10.27.11).
ComplexBall off_real_axis(BesselKind kind, const Ball& order, const Place& at, const ComplexBall& power) {
  const ComplexBall w = times_i(at.z, -at.side);
  const ComplexBall turn = exp_i_pi(ldexp(at.side > 0 ? order : negated(order), -1));
  const auto regular = [&] { return turn * scaled_i(order, w) * exp(power + w); };
  if (kind == j) return regular();
  const ComplexBall singular =
      ComplexBall(turn.real(), -turn.imag()) * scaled_k(order, w) * exp(power - w) * (-2 / Ball::pi());
  if (kind == y) return times_i(regular(), at.side) + singular;
  const ComplexBall decaying = times_i(singular, sigma(kind));
  return sigma(kind) == at.side ? decaying : decaying + 2 * regular();
}

/// K, H1 or H2 at order 1/2 or 3/2, where they are elementary and have zeros and parts that are exactly zero.
ComplexBall elementary(BesselKind kind, bool three_halves, const Place& at, const ComplexBall& power) {
  const ComplexBall w = kind == k ? at.z : times_i(at.z, -sigma(kind));
  const ComplexBall value = (three_halves ? (w + 1) / w : 1) * exp(power - w) / root(at);
  if (kind == k) return value * sqrt(ldexp(Ball::pi(), -1));
  return (three_halves ? -value : times_i(value, -sigma(kind))) * sqrt(2 / Ball::pi());
}

ComplexBall at_positive_order(BesselKind kind, const Ball& order, const Place& at, const ComplexBall& power) {
  const bool three_halves = shifted(order, -1.5).is_zero();
  const bool has_closed_form = kind == k || kind == h1 || kind == h2;
  if (has_closed_form && (three_halves || shifted(order, -0.5).is_zero())) {
    return elementary(kind, three_halves, at, power);
  }
  switch (kind) {
    case i:
    case k:
      return modified(kind, order, at, power);
    case j:
    case y:
    case h1:
    case h2:
      if (!at.z.is_real()) return off_real_axis(kind, order, at, power);
      return on_real_axis(kind, order, at.z.real(), at.side) * exp(power);
  }
  no_method();
}

}  // namespace

// DLMF 10.4.6 to 10.4.8, 10.27.2 and 10.27.3.
ComplexBall ball_cylinder(BesselKind kind, const Ball& order, const Place& at, const ComplexBall& power) {
  const Ball nu = abs(order);
  if (sign_of(order) >= 0) return at_positive_order(kind, nu, at, power);
  const auto term = [&](const Ball& factor, BesselKind of) {
    return factor.is_zero() ? ComplexBall() : at_positive_order(of, nu, at, power) * factor;
  };
  const ComplexBall turn = exp_i_pi(nu);
  switch (kind) {
    case j:
      return term(turn.real(), j) - term(turn.imag(), y);
    case y:
      return term(turn.imag(), j) + term(turn.real(), y);
    case k:
      return at_positive_order(k, nu, at, power);
    case h1:
      return turn * at_positive_order(h1, nu, at, power);
    case h2:
      return exp_i_pi(order) * at_positive_order(h2, nu, at, power);
    case i:
      break;
  }
  // On the axes the sum would only nearly cancel in a part that is zero.
  if (at.z.is_imaginary()) {
    return exp_i_pi(ldexp(at.side > 0 ? order : nu, -1)) * ball_cylinder(j, order, {abs(at.z.imag())}, power);
  }
  if (sign_of(at.z.real()) < 0) {
    return exp_i_pi(at.side > 0 ? order : nu) * ball_cylinder(i, order, {-at.z, -at.side}, power);
  }
  return term(1, i) + term(2 * turn.imag() / Ball::pi(), k);
}

// DLMF 10.6.2 and 10.29.2, stepping away from order 0.
ComplexBall ball_derivative(BesselKind kind, const Ball& order, const Place& at, const ComplexBall& power) {
  // K_{1/2}′ has a zero at −1/2.
  if (kind == k && shifted(abs(order), -0.5).is_zero()) {
    return -(ball_cylinder(k, order, at, power) * (at.z + 0.5) / at.z);
  }
  const bool upward = sign_of(order) >= 0;
  const ComplexBall next = ball_cylinder(kind, shifted(order, upward ? 1 : -1), at, power);
  const ComplexBall own =
      order.is_zero() ? ComplexBall() : ball_cylinder(kind, order, at, power) * abs(order) / at.z;
  switch (kind) {
    case i:
      return own + next;
    case k:
      return own - next;
    case j:
    case y:
    case h1:
    case h2:
      return upward ? own - next : own + next;
  }
  no_method();
}

// DLMF 10.47.3 to 10.47.9, 10.51.2 and 10.51.5.
ComplexBall ball_spherical(BesselKind kind, bool derivative, const Ball& n, const Place& at,
                           const ComplexBall& power) {
  if (kind == k && at.z.is_imaginary()) {
    // The two parts are j and y, which may differ vastly in size (DLMF 10.47.13).
    const ComplexBall hankel =
        ball_spherical(at.side > 0 ? h2 : h1, derivative, n, {abs(at.z.imag())}, power);
    const Ball turns = ldexp(shifted(n, derivative ? 3 : 2), -1);
    return exp_i_pi(at.side > 0 ? negated(turns) : turns) * hankel * ldexp(Ball::pi(), -1);
  }
  const auto at_order = [&](double above) { return ball_cylinder(kind, shifted(n, above), at, power); };
  ComplexBall value = derivative ? at_order(1.5) : at_order(0.5);
  if (derivative) {
    value = (n.is_zero() ? ComplexBall() : at_order(0.5) * n / at.z) + (kind == i ? value : -value);
  }
  value = value * sqrt(ldexp(Ball::pi(), -1)) / root(at);
  if (!at.z.is_imaginary() || !is_whole(n)) return value;
  // The rest are even or odd, and so on the imaginary axis they are real or imaginary.
  const bool odd = ((std::lround(n.approximately()) % 2 != 0) != (kind == y)) != derivative;
  return odd ? ComplexBall(0, value.imag()) : ComplexBall(value.real());
}

}  // namespace besselcert::reference::detail
