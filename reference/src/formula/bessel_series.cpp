// Power series of J, Y, I and K. Arb's functions are poor on wide balls, so they are called at the midpoint
// only, and Bessel's equation carries the result across the ball and up through the derivatives.
#include <besselcert/big_float.hpp>
#include <besselcert/limits.hpp>

#include <arb_hypgeom.h>

#include "balls/ball_bessel.hpp"
#include "expressions/special.hpp"
#include "series.hpp"

namespace besselcert::reference::detail {
namespace {

/// Bessel's equation is x²y″ + xy′ + (σx² − ν²)y = 0, and y′ = (ν/x)·y + τ·y_{ν+1} (DLMF 10.6.2, 10.29.2).
struct CylinderTraits {
  double sigma;
  double tau;
  bool is_regular;  ///< at x = 0
};

CylinderTraits traits_of(Cylinder kind) {
  switch (kind) {
    case Cylinder::j:
      return {1, -1, true};
    case Cylinder::y:
      return {1, -1, false};
    case Cylinder::i:
      return {-1, 1, true};
    case Cylinder::k:
      return {-1, -1, false};
  }
  throw std::logic_error("an unknown kind of Bessel function");
}

/// For an exact x > 0.
Ball value_at(Cylinder kind, const Ball& order, const Ball& x) {
  const bool negative = !certainly_at_most(0, order);
  switch (kind) {
    case Cylinder::j:
      return negative ? Ball::from(arb_hypgeom_bessel_j, order.get(), x.get()) : ball_j(order, x);
    case Cylinder::y:
      return negative ? Ball::from(arb_hypgeom_bessel_y, order.get(), x.get()) : ball_y(order, x);
    case Cylinder::i:
      return negative ? Ball::from(arb_hypgeom_bessel_i, order.get(), x.get())
                      : ball_scaled_i(order, x) * exp(x);
    case Cylinder::k:
      return ball_scaled_k(abs(order), x) * exp(-x);
  }
  return unbounded();
}

/// Bounds on how far y and y′, which have these sizes, move within `distance`, where |x| is at least `least`.
std::pair<Ball, Ball> change_across(const Ball& order, const Ball& least, const Ball& distance, const Ball& y,
                                    const Ball& slope) {
  // z = (y, y′/μ) has ‖z′‖ ≤ (μ + 1/|x|)·‖z‖ if μ² ≥ ν²/|x|² + 1, and Grönwall's inequality does the rest.
  const Ball mu = (abs(order) + 1) / least + 1;
  const Ball change = Ball::from(arb_expm1, ((mu + 1 / least) * distance).get()) * (y + slope / mu);
  return {change, mu * change};
}

/// y and y′ on a ball of positive x.
std::vector<Ball> value_and_slope(Cylinder kind, const Ball& order, const Ball& x) {
  const Ball centre = x.without_radius();
  const Ball y = value_at(kind, order, centre);
  const Ball next = value_at(kind, order + 1, centre);
  const Ball slope = order / centre * y + traits_of(kind).tau * next;
  const auto [change, slope_change] = change_across(order, lower_end(x), radius_of(x), abs(y), abs(slope));
  return {y.widened(change), slope.widened(slope_change)};
}

/// outer(x − x₀), where x₀ is the constant term of x.
Series compose(const std::vector<Ball>& outer, Series x, long terms) {
  Series polynomial;
  for (long k = 0; k < terms; ++k) polynomial.set(k, outer[static_cast<std::size_t>(k)]);
  x.set(0, 0);
  return Series::from(arb_poly_compose_series, polynomial.get(), x.get(), terms);
}

/// The Taylor coefficients of a solution of x²y″ + xy′ + (σx² − ν²)y = 0, from the first two.
template <typename Number>
void extend(std::vector<Number>& c, double sigma, const Ball& order, const Number& x, std::size_t terms) {
  const Number inverse = 1 / x;
  for (std::size_t k = 0; k + 2 < terms; ++k) {
    const auto n = static_cast<double>(k);
    Number outer = Number(n * n - order * order) * c[k];
    if (k >= 2) outer = outer + sigma * c[k - 2];
    Number middle = (n + 1) * (2 * n + 1) * c[k + 1];
    if (k >= 1) middle = middle + 2 * sigma * c[k - 1];
    c.push_back((sigma * c[k] + inverse * (middle + inverse * outer)) / (-(n + 1) * (n + 2)));
  }
}

}  // namespace

std::vector<ComplexBall> cylinder_taylor(BesselKind kind, const Ball& order, const ComplexBall& z,
                                         long terms) {
  const auto count = static_cast<std::size_t>(terms);
  const Ball least = lower_end(z.modulus());
  if (!is_finite(z) || !certainly_less(0, least) || straddles_cut(z) ||
      !certainly_at_most(abs(order), max_order)) {
    return std::vector(count, indeterminate());
  }
  const ComplexBall centre(z.real().without_radius(), z.imag().without_radius());
  const Place at{centre, sign_of(centre.imag()) < 0 ? -1 : 1};
  const ComplexBall y = ball_cylinder(kind, order, at, 0);
  const ComplexBall slope = ball_derivative(kind, order, at, 0);
  const auto [change, slope_change] =
      change_across(order, least, radius_of(z.real()) + radius_of(z.imag()), y.modulus(), slope.modulus());
  std::vector<ComplexBall> c{widened(y, change), widened(slope, slope_change)};
  extend(c, kind == BesselKind::i || kind == BesselKind::k ? -1 : 1, order, z, count);
  c.resize(count);
  return c;
}

Series SeriesAlgebra::entire_part(Cylinder kind, const Ball& order, const Series& square) const {
  // F(b; z) = Σ zᵏ/(k!·Γ(b + k)) has F′(b) = F(b + 1), and F(b) = b·F(b + 1) + z·F(b + 2).
  const Series z = multiply(square, {-traits_of(kind).sigma / 4});
  const auto count = static_cast<std::size_t>(terms);
  const auto parameter = [&](std::size_t k) { return order + static_cast<double>(k + 1); };
  std::vector<Ball> c(count + 1);
  for (std::size_t k = c.size(); k-- > 0;) {
    c[k] = k + 2 >= c.size() ? Ball::from(arb_hypgeom_0f1, parameter(k).get(), z[0].get(), 1)
                             : parameter(k) * c[k + 1] + z[0] * c[k + 2];
  }
  Ball factorial = 1;
  for (std::size_t k = 1; k < count; ++k) {
    factorial = factorial * static_cast<double>(k);
    c[k] = c[k] / factorial;
  }
  return compose(c, z, terms);
}

Series SeriesAlgebra::bessel(Cylinder kind, const Ball& order, const Series& x) const {
  if (!x[0].is_finite() || !certainly_at_most(abs(order), max_order)) return undefined();
  const CylinderTraits traits = traits_of(kind);
  const double parity = is_whole(ldexp(order, -1)) ? 1 : -1;
  if (is_whole(order) && certainly_less(order, 0)) {
    return multiply({traits.sigma > 0 ? parity : 1}, bessel(kind, -order, x));
  }
  if (traits.is_regular && certainly_less(abs(x[0]), 2)) {
    return multiply(power(multiply(x, {0.5}), order), entire_part(kind, order, multiply(x, x)));
  }
  if (traits.is_regular && is_whole(order) && certainly_less(x[0], 0)) {
    return multiply({parity}, bessel(kind, order, multiply(x, {-1})));
  }
  if (!certainly_less(0, x[0])) return undefined();
  std::vector<Ball> c = value_and_slope(kind, order, x[0]);
  extend(c, traits.sigma, order, x[0], static_cast<std::size_t>(terms));
  return compose(c, x, terms);
}

}  // namespace besselcert::reference::detail
