#include "problems/radial_problems.hpp"

#include <besselcert/errors.hpp>

#include <arb_hypgeom.h>

#include <cmath>

#include "balls/ball_bessel.hpp"

namespace besselcert::reference::detail {
namespace {

struct ValueSlope {
  Ball value;
  Ball slope;
};

/// (r/scale)ⁿ.
ValueSlope power_law(double n, const Ball& r, const Ball& scale) {
  if (n == 0) return {1, 0};
  if (r.is_zero()) return {0, n == 1 ? 1 / scale : Ball(0)};
  const Ball value = pow(r / scale, n);
  return {value, n * value / r};
}

/// g = (r/r₀)ⁿ·e^(r₀² − r²).
ValueSlope bump(double n, const Ball& r) {
  const ValueSlope power = power_law(n, r, sqrt(Ball(n) / 2));
  const Ball decay = exp(Ball(n) / 2 - r * r);
  return {power.value * decay, (power.slope - 2 * r * power.value) * decay};
}

/// Iₙ(κr)·K_m(κR) for κ > 0, as a function of r.
class KernelProduct {
 public:
  KernelProduct(const RadialProblem& problem, const Ball& k_order)
      : problem_(problem),
        scaled_k_(ball_scaled_k(k_order, edge())),
        at_edge_(ball_scaled_i(problem.order, edge()) * scaled_k_) {}

  [[nodiscard]] ValueSlope operator()(const Ball& r, Wanted wanted) const {
    const double n = problem_.order;
    const Ball x = problem_.kappa * r;
    const Ball k = scaled_k_ * exp(x - edge());
    if (r.is_zero()) return {n == 0 ? k : Ball(0), n == 1 ? k * problem_.kappa / 2 : Ball(0)};
    // Iₙ(x)/xⁿ increases, which bounds the product deep inside, where it is costly and negligible.
    const Ball share = pow(r / problem_.radius, n);
    if (certainly_less(share, ldexp(1, -WorkingPrecision::bits()))) {
      return {Ball(0).widened(share * at_edge_),
              Ball(0).widened(share * at_edge_ * (n / r + problem_.kappa))};
    }
    const Ball value = ball_scaled_i(n, x) * k;
    if (wanted != Wanted::derivative) return {value, 0};
    return {value, n / r * value + problem_.kappa * ball_scaled_i(Ball(n) + 1, x) * k};
  }

 private:
  [[nodiscard]] Ball edge() const { return Ball(problem_.kappa) * problem_.radius; }

  RadialProblem problem_;
  Ball scaled_k_;
  Ball at_edge_;
};

BallFormula paper(const RadialProblem& problem) {
  return [n = problem.order, kappa = Ball(problem.kappa),
          beta = Ball(problem.beta)](const Ball& r) -> BallValues {
    const ValueSlope g = bump(n, r);
    const Ball cosine = cos(beta * r);
    const Ball sine = sin(beta * r);
    const Ball sine_over_r = beta * Ball::from(arb_sinc, (beta * r).get());
    const Ball f = (4 * (r * r - n - 1) - beta * beta - kappa * kappa) * cosine -
                   beta * ((2 * Ball(n) + 1) * sine_over_r - 4 * r * sine);
    return {g.value * f, g.value * cosine, g.slope * cosine - beta * g.value * sine};
  };
}

/// Uₖ = U(k + 1, 1 − n, c) = (1/k!) ∫₀¹ sⁿ⁻¹ (1 − s)ᵏ e^(−c(1/s − 1)) ds, by the recurrence of DLMF 13.3.7.
/// Upward is its unstable direction, so this takes what precision it needs.
std::vector<Ball> gaussian_moments(double n, double kappa, std::size_t count) {
  const int bits = WorkingPrecision::bits();
  constexpr int max_bits = 1 << 19;
  for (int working = 2 * bits; working < max_bits; working *= 2) {
    const WorkingPrecision precision(working);
    const Ball c = Ball(kappa) * kappa / 4;
    Ball previous = 1;
    std::vector<Ball> moments{
        kappa == 0 ? 1 / Ball(n) : Ball::from(arb_hypgeom_u, Ball(1).get(), (1 - Ball(n)).get(), c.get())};
    while (moments.size() < count && moments.back().accurate_bits() >= bits) {
      const auto a = static_cast<double>(moments.size());
      Ball next = ((c + n + (2 * a - 1)) * moments.back() - previous) / (a * (Ball(a) + n));
      previous = moments.back();
      arb_set_round(moments.back().get(), previous.get(), bits);
      moments.push_back(std::move(next));
    }
    if (moments.back().accurate_bits() >= bits) return moments;
  }
  throw Undecided("Arb could not enclose the solution of the gaussian problem");
}

/// u = −(rⁿ/4) ∫₀¹ sⁿ⁻¹ exp(−r²s − κ²(1/s − 1)/4) ds, scaled like g. Expanding e^(r²(1 − s)) turns it into
/// −(g/4) Σ Uₖ r^(2k), a series of positive terms whose coefficients all radii share.
BallFormula gaussian(const RadialProblem& problem) {
  const double n = problem.order;
  if (n == 0 && problem.kappa == 0) {
    return [](const Ball& r) -> BallValues {
      const Ball z = r * r;
      if (r.is_zero()) return {1, -Ball::from(arb_const_euler) / 4, 0};
      return {exp(-z), (log(z) + Ball::from(arb_hypgeom_expint, Ball(1).get(), z.get())) / 4,
              -Ball::from(arb_expm1, (-z).get()) / (2 * r)};
    };
  }
  if (problem.radius > 128) throw LimitExceeded("the gaussian problem is limited to a radius of 128");
  // From k = 2r² on, each term is less than half the one before.
  const auto terms = [bits = WorkingPrecision::bits()](double r) {
    return static_cast<std::size_t>(2 * r * r + bits);
  };
  return [n, terms, moments = gaussian_moments(n, problem.kappa, terms(problem.radius) + 2)](
             const Ball& r) -> BallValues {
    const Ball z = r * r;
    const std::size_t last = terms(r.approximately());
    // The first coefficients stand for their whole tails.
    Ball sum = moments[last].widened(moments[last]);
    Ball weighted = Ball(0).widened(2 * static_cast<double>(last + 1) * moments[last]);
    for (std::size_t k = last; k-- > 0;) {
      sum = moments[k] + z * sum;
      if (k > 0) weighted = static_cast<double>(k) * moments[k] + z * weighted;
    }
    const ValueSlope g = bump(n, r);
    return {g.value, -g.value * sum / 4, -(g.slope * sum + 2 * r * g.value * weighted) / 4};
  };
}

/// P(r), the boundary factor.
std::function<ValueSlope(const Ball&)> boundary_factor(const RadialProblem& problem, Wanted wanted) {
  if (problem.kappa > 0) {
    return [product = KernelProduct(problem, problem.order), wanted](const Ball& r) {
      return product(r, wanted);
    };
  }
  return [n = problem.order, radius = Ball(problem.radius)](const Ball& r) -> ValueSlope {
    if (n == 0) return {-log(radius), 0};
    const ValueSlope power = power_law(n, r, radius);
    return {power.value / (2 * n), power.slope / (2 * n)};
  };
}

/// J, which deep inside at high orders is costly and negligible.
Ball mode_shape(const Ball& order, const Ball& x) {
  const Ball bound = ball_j_bound(order, x);
  return certainly_less(abs(bound), ldexp(1, -WorkingPrecision::bits())) ? bound
                                                                         : ball_j_of_inexact(order, x);
}

BallFormula mode(const RadialProblem& problem, Wanted wanted) {
  const double n = problem.order;
  const int bits = WorkingPrecision::bits();
  const Ball zero = [&] {
    const WorkingPrecision precision(bits + 64);
    return ball_j_zero(n, static_cast<double>(mode_index), bits);
  }();
  const Ball alpha = zero / problem.radius;
  const Ball edge_weight = zero * ball_j_of_inexact(Ball(n) + 1, zero);
  const Ball damping = 1 / (alpha * alpha + Ball(problem.kappa) * problem.kappa);
  return [=, boundary = boundary_factor(problem, wanted)](const Ball& r) -> BallValues {
    const Ball value = r.is_zero() ? Ball(n == 0 ? 1 : 0) : mode_shape(n, alpha * r);
    if (wanted == Wanted::source) return {value};
    Ball slope = n == 1 ? alpha / 2 : Ball(0);
    if (wanted == Wanted::derivative && !r.is_zero()) {
      slope = n / r * value - alpha * mode_shape(Ball(n) + 1, alpha * r);
    }
    const ValueSlope p = boundary(r);
    return {value, -(value + edge_weight * p.value) * damping, -(slope + edge_weight * p.slope) * damping};
  };
}

BallFormula power(const RadialProblem& problem, Wanted wanted) {
  const double n = problem.order;
  const Ball radius = problem.radius;
  if (problem.kappa == 0) {
    const Ball constant = radius * radius * (n == 0 ? log(radius) / 2 - 0.25 : -0.25 / Ball(n));
    return [=](const Ball& r) -> BallValues {
      const ValueSlope f = power_law(n, r, radius);
      const Ball bracket = r * r / (4 * (Ball(n) + 1)) + constant;
      return {f.value, f.value * bracket, f.slope * bracket + f.value * r / (2 * (Ball(n) + 1))};
    };
  }
  return [=, kappa = Ball(problem.kappa),
          product = KernelProduct(problem, Ball(n) + 1)](const Ball& r) -> BallValues {
    const ValueSlope f = power_law(n, r, radius);
    const ValueSlope p = product(r, wanted);
    return {f.value, (kappa * radius * p.value - f.value) / (kappa * kappa),
            (kappa * radius * p.slope - f.slope) / (kappa * kappa)};
  };
}

}  // namespace

BallFormula radial_formula(const RadialProblem& problem, Wanted wanted) {
  switch (problem.problem) {
    case Problem::paper:
      return paper(problem);
    case Problem::gaussian:
      if (wanted != Wanted::source) return gaussian(problem);
      return [n = problem.order](const Ball& r) { return BallValues{bump(n, r).value}; };
    case Problem::mode:
      return mode(problem, wanted);
    case Problem::power:
      return power(problem, wanted);
    case Problem::cylinder:
    case Problem::wall:
    case Problem::annulus:
    case Problem::formula:
      break;
  }
  throw std::invalid_argument("the " + std::string(name(problem.problem)) +
                              " problem has no radial closed form");
}

}  // namespace besselcert::reference::detail
