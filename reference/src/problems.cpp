#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/reference/problems.hpp>

#include <arb_hypgeom.h>

#include <algorithm>
#include <cmath>

#include "ball_bessel.hpp"
#include "radial_problems.hpp"

namespace besselcert::reference {
namespace detail {
namespace {

using besselcert::detail::parallel_for;

/// The midpoints, if every radius is below the working precision relative to the largest midpoint.
std::optional<std::vector<BigFloat>> if_tight(std::span<const BallValues> balls, Ball BallValues::*member) {
  std::vector<BigFloat> values;
  values.reserve(balls.size());
  BigFloat largest = 0;
  BigFloat widest = 0;
  for (const BallValues& entry : balls) {
    const Ball& ball = entry.*member;
    if (!ball.is_finite()) return std::nullopt;
    values.push_back(ball.midpoint());
    largest = std::max(largest, abs(values.back()));
    widest = std::max(widest, ball.radius());
  }
  return widest <= ldexp(largest, -WorkingPrecision::bits()) ? std::optional(std::move(values))
                                                             : std::nullopt;
}

/// Runs `compute` at higher and higher precision until its balls are tight.
ExactValues tighten(Wanted wanted, const std::function<std::vector<BallValues>()>& compute) {
  constexpr int max_extra_bits = 8192;
  for (int extra = 56; extra <= max_extra_bits; extra *= 3) {
    const std::vector<BallValues> balls = [&] {
      const WorkingPrecision precision(WorkingPrecision::bits() + extra);
      return compute();
    }();
    const auto take = [&](Wanted level, Ball BallValues::*member) {
      return wanted >= level ? if_tight(balls, member) : std::vector<BigFloat>();
    };
    auto f = take(Wanted::source, &BallValues::f);
    auto u = take(Wanted::solution, &BallValues::u);
    auto derivative = take(Wanted::derivative, &BallValues::derivative);
    if (f && u && derivative) return {std::move(*f), std::move(*u), std::move(*derivative)};
  }
  throw Undecided("Arb could not enclose the exact solution");
}

BallValues blob_values(const GaussianBlob& blob, const Ball& distance_square) {
  const Ball variance = Ball(blob.sigma) * blob.sigma;
  const Ball t = distance_square / variance;
  const Ball gaussian = exp(-t);
  if (blob.z == AxialBoundary::periodic) return {(4 * t - 6) * gaussian / variance, gaussian};
  // √π·erf(s)/(2s) is 1 − s²/3 + …, which serves where the point is the centre itself.
  if (certainly_less(t, ldexp(1, -WorkingPrecision::bits() / 2))) {
    return {gaussian, -variance / 2 * (1 - t / 3).widened(t * t)};
  }
  return {gaussian, -variance * sqrt(Ball::pi() / t) * Ball::from(arb_hypgeom_erf, sqrt(t).get()) / 4};
}

}  // namespace
}  // namespace detail

std::string_view name(Problem problem) {
  constexpr std::array<std::string_view, all_problems.size()> names{"paper", "gaussian", "mode", "power",
                                                                    "cylinder"};
  return names.at(static_cast<std::size_t>(problem));
}

ExactValues exact_values(const RadialProblem& problem, std::span<const BigFloat> radii, Wanted wanted) {
  const bool finite = std::isfinite(problem.order + problem.kappa + problem.beta + problem.radius);
  if (!finite || problem.order < 0 || problem.kappa < 0 || problem.radius <= 0) {
    throw std::invalid_argument("the problem's parameters are out of range");
  }
  if (!std::ranges::all_of(radii, [&](const BigFloat& r) { return r >= 0 && r <= problem.radius; })) {
    throw std::invalid_argument("every r must lie between 0 and the radius");
  }
  ExactValues values = detail::tighten(wanted, [&] {
    const detail::Formula formula = detail::radial_formula(problem, wanted);
    std::vector<detail::BallValues> balls(radii.size());
    detail::parallel_for(radii.size(), [&](std::size_t i) { balls[i] = formula(detail::Ball(radii[i])); });
    return balls;
  });
  for (std::size_t i = 0; i < values.derivative.size(); ++i) {
    if (radii[i] == 0 && problem.order > 0 && problem.order < 1) values.derivative[i] = std::nan("");
  }
  return values;
}

ExactTransform exact_transform(double order, double radius, std::size_t modes) {
  using detail::Ball;
  constexpr std::size_t most_modes = 256;
  if (modes > most_modes) {
    throw LimitExceeded("an exact transform is limited to " + std::to_string(most_modes) + " modes");
  }
  if (modes == 0 || !std::isfinite(radius) || radius <= 0) {
    throw std::invalid_argument("the modes and the radius must be positive");
  }
  check_domain({Function::j_zero, order, 1});
  // The nodes travel as f, in the first row, and the matrix as u.
  ExactValues values = detail::tighten(Wanted::solution, [&] {
    std::vector<Ball> zeros(modes + 1);
    const int zero_bits = WorkingPrecision::bits() - 16;
    detail::parallel_for(zeros.size(), [&](std::size_t k) {
      zeros[k] = detail::ball_j_zero(order, static_cast<double>(k + 1), zero_bits);
    });
    std::vector<detail::BallValues> balls(modes * modes);
    detail::parallel_for(balls.size(), [&](std::size_t i) {
      const Ball fraction = zeros[i % modes] / zeros.back();
      if (fraction.is_finite() && zeros[i / modes].is_finite()) {
        balls[i] = {radius * fraction, detail::ball_j_of_inexact(order, zeros[i / modes] * fraction)};
      } else {
        balls[i].f = Ball(1) / 0;
      }
    });
    return balls;
  });
  values.f.resize(modes);
  return {std::move(values.f), std::move(values.u)};
}

ExactValues exact_values(const GaussianBlob& blob, std::span<const BigFloat> radii) {
  using detail::Ball;
  return detail::tighten(Wanted::solution, [&] {
    std::vector<detail::BallValues> balls(radii.size() * blob.angles * blob.levels);
    detail::parallel_for(radii.size() * blob.angles, [&](std::size_t ring) {
      const Ball r(radii[ring / blob.angles]);
      const Ball angle =
          2 * Ball::pi() * static_cast<double>(ring % blob.angles) / static_cast<double>(blob.angles) - 0.5;
      const Ball across = r * r + Ball(blob.offset) * blob.offset - 2 * r * blob.offset * cos(angle);
      for (std::size_t l = 0; l < blob.levels; ++l) {
        const Ball along =
            blob.length * (Ball(static_cast<double>(l)) / static_cast<double>(blob.levels) - 0.5);
        balls[ring * blob.levels + l] = detail::blob_values(blob, across + along * along);
      }
    });
    return balls;
  });
}

}  // namespace besselcert::reference
