// Arb's own functions sum hypergeometric series, which at high orders cancel by thousands of bits.
// There we take its values at an order below 1, and recur in ball arithmetic in O(ν) steps.
#include "balls/ball_bessel.hpp"

#include <acb.h>
#include <acb_hypgeom.h>
#include <arb.h>
#include <arb_hypgeom.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "balls/ball_methods.hpp"

namespace besselcert::reference::detail {
namespace {

Ball real_direct(ArbFunction function, const Ball& order, const Ball& x) {
  return direct(function, order, x).real();
}

/// Y is the imaginary part of H1, which is K at −ix (DLMF 10.27.8).
Ball y_direct(const Ball& order, const Ball& x) {
  const ComplexBall turn = exp_i_pi(ldexp(negated(order), -1)) * exp(ComplexBall(0, x));
  return (direct(scaled_k_by_series, order, ComplexBall(0, negated(x))) * turn).real() * -2 / Ball::pi();
}

/// Upward to the turning point. Above it J_{n+1}/J_n lies in (0, 1), and the descending recurrence
/// contracts that interval to a point.
Ball j_by_recurrence(const Ball& order, const Ball& x) {
  const double size = x.approximately();
  const auto [whole, mu] = SplitOrder(order);
  const long turning = static_cast<long>(std::min(size + 2, static_cast<double>(whole)));
  const Ball two_over_x = 2 / x;
  const Transfer<Ball> t = transfer(mu, two_over_x, -1, 1, turning);
  Ball value = t.a * real_direct(acb_hypgeom_bessel_j, shifted(mu, 1), x) +
               t.b * real_direct(acb_hypgeom_bessel_j, mu, x);
  if (turning == whole) return value;
  const double bits = WorkingPrecision::bits();
  Ball ratio = Ball(0.5).widened(0.5);
  for (long n = whole + static_cast<long>(bits + std::cbrt(bits * bits * size)); n > turning; --n) {
    ratio = 1 / ((mu + static_cast<double>(n)) * two_over_x - ratio);
    if (n <= whole) value = value * ratio;
  }
  return value;
}

/// K_ν·e^x and K_{ν+1}·e^x. Every term is positive, so the radii keep in proportion.
std::pair<Ball, Ball> k_by_recurrence(const Ball& order, const Ball& x) {
  const auto [whole, mu] = SplitOrder(order);
  const Ball two_over_x = 2 / x;
  Ball lower = real_direct(scaled_k_by_series, mu, x);
  Ball upper = real_direct(scaled_k_by_series, shifted(mu, 1), x);
  for (long n = 1; n <= whole; ++n) {
    lower = std::exchange(upper, (mu + static_cast<double>(n)) * two_over_x * upper + lower);
  }
  return {lower, upper};
}

/// Newton's method on midpoints, first on the leading phase and then on J.
Ball search_zero(const Ball& order, const Ball& index, int bits) {
  constexpr int max_iterations = 64;
  const Ball target = (index - 0.25) * Ball::pi();
  Ball x = (target + order * Ball::pi() / 2).without_radius();
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    const Ball excess = ball_leading_phase(order, x) - target;
    if (excess.approximately() < 1e-4) break;
    x = (x - excess * x / sqrt((x - order) * (x + order))).without_radius();
  }
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    const Ball value = ball_j(order, x).without_radius();
    const Ball step = value / (order / x * value - ball_j(order + 1, x).without_radius());
    x = (x - step).without_radius();
    if (!step.is_finite() || certainly_less(abs(step * step), ldexp(1, -bits - 4))) break;
  }
  return x;
}

}  // namespace

Ball ball_j(const Ball& order, const Ball& x) {
  const double nu = order.approximately();
  const double size = x.approximately();
  constexpr double mild_cancellation = 200;
  const bool series_suits = size * std::min(1.0, size / (2 * nu + 2)) < mild_cancellation;
  return nu < 2 || series_suits || far_out(nu, size) ? real_direct(acb_hypgeom_bessel_j, order, x)
                                                     : j_by_recurrence(order, x);
}

Ball ball_y(const Ball& order, const Ball& x) {
  const double nu = order.approximately();
  if (nu < 2 || (x.approximately() > 200 && far_out(nu, x.approximately()))) return y_direct(order, x);
  const auto [whole, mu] = SplitOrder(order);
  const Transfer<Ball> t = transfer(mu, 2 / x, -1, 1, whole);
  return t.a * y_direct(shifted(mu, 1), x) + t.b * y_direct(mu, x);
}

Ball ball_leading_phase(const Ball& order, const Ball& x) {
  const Ball w = Ball::from(arb_sqrtpos, ((x - order) * (x + order)).get());
  return w - order * Ball::from(arb_atan2, w.get(), order.get());
}

Ball ball_j_of_inexact(const Ball& order, const Ball& x) {
  // |J′| ≤ 1 + 1/x, by DLMF 10.6.1, 10.6.2 and 10.14.1.
  const Ball centre = x.without_radius();
  return ball_j(order, centre).widened((x - centre) * (1 + 1 / x));
}

Ball ball_j_bound(const Ball& order, const Ball& x) {
  // DLMF 10.14.1 and 10.14.5.
  if (!certainly_less(x, order)) return Ball(0).widened(1);
  const Ball w = sqrt((order - x) * (order + x));
  return Ball(0).widened(exp(w - order * log((order + w) / x)));
}

Ball ball_scaled_k(const Ball& order, const Ball& x) {
  const double nu = order.approximately();
  return nu < 2 || (x.approximately() > 200 && far_out(nu, x.approximately()))
             ? real_direct(scaled_k_by_series, order, x)
             : k_by_recurrence(order, x).first;
}

Ball ball_scaled_i(const Ball& order, const Ball& x) {
  const double nu = order.approximately();
  const double size = x.approximately();
  if (far_out(nu, size)) return real_direct(acb_hypgeom_bessel_i_scaled, order, x);
  if (size * size < 2000 * (nu + 2000)) {
    // The power series, all of whose terms are positive.
    const Ball half = ldexp(x, -1);
    const Ball sum = Ball::from(arb_hypgeom_0f1, (order + 1).get(), (half * half).get(), 1);
    // For x in the hundreds Arb takes its asymptotic series instead, which is useless at a high order.
    if (size < 100 || sum.accurate_bits() > WorkingPrecision::bits() - 32) {
      return pow(half, order) * sum * exp(-x);
    }
  }
  // I_{n+1}/I_n lies in (0, 1), and the descending recurrence contracts that. Then the Wronskian.
  const double bits = WorkingPrecision::bits();
  const Ball two_over_x = 2 / x;
  Ball ratio = Ball(0.5).widened(0.5);
  for (auto n = static_cast<long>(bits + std::sqrt(nu * nu + 2 * bits * size) - nu); n > 0; --n) {
    ratio = 1 / ((order + static_cast<double>(n)) * two_over_x + ratio);
  }
  const auto [k, next_k] = k_by_recurrence(order, x);
  return 1 / (x * (next_k + ratio * k));
}

Ball ball_j_zero(const Ball& order, const Ball& index, int bits, const std::optional<Ball>& hint) {
  const Ball centre = hint ? *hint : search_zero(order, index, bits);
  if (!centre.is_finite()) return unbounded();
  const Ball radius = ldexp(centre, -bits);
  const Ball low = (centre - radius).without_radius();
  const Ball high = (centre + radius).without_radius();
  if (!certainly_less(order, low) || !certainly_less(ball_j(order, low) * ball_j(order, high), 0)) {
    return unbounded();
  }

  // Write J = M·cos θ (DLMF 10.18). For x > ν, θ less the leading phase rises from above −π/2 toward −π/4,
  // because √(x² − ν²)·M² rises toward 2/π (Watson, §13.74). At zero k, θ is (k − 1/2)π. So there the
  // leading phase lies between (k − 1/4)π and kπ, and no other zero's lies between (k − 1)π and (k + 3/4)π.
  const Ball zero = Ball::from(arb_union, low.get(), high.get());
  const bool right_index = certainly_less(index - 1, ball_leading_phase(order, low) / Ball::pi()) &&
                           certainly_less(ball_leading_phase(order, high) / Ball::pi(), index + 0.75);
  return right_index ? zero : unbounded();
}

}  // namespace besselcert::reference::detail
