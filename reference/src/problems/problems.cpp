#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/reference/capped_cylinder.hpp>
#include <besselcert/reference/problems.hpp>

#include <arb_hypgeom.h>

#include <algorithm>
#include <cmath>

#include "balls/ball_bessel.hpp"
#include "problems/radial_problems.hpp"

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
  if (blob.z != AxialBoundary::free_space) return {(4 * t - 6) * gaussian / variance, gaussian};
  // √π·erf(s)/(2s) is 1 − s²/3 + …, which serves where the point is the centre itself.
  if (certainly_less(t, ldexp(1, -WorkingPrecision::bits() / 2))) {
    return {gaussian, -variance / 2 * (1 - t / 3).widened(t * t)};
  }
  return {gaussian, -variance * sqrt(Ball::pi() / t) * Ball::from(arb_hypgeom_erf, sqrt(t).get()) / 4};
}

BallValues capped_values(const CappedCylinder& cylinder, const Ball& rho, const Ball& angle,
                         const Ball& zeta) {
  const bool dirichlet = cylinder.caps == AxialBoundary::dirichlet;
  const Ball square = zeta * zeta;
  const Ball along = dirichlet ? zeta * (1 - square) : square * (2 - square);
  const Ball bend = dirichlet ? -6 * zeta : 4 - 12 * square;
  const Ball x = rho * cos(angle - 0.5);
  const Ball across = (1 - rho * rho) * (1 + x);
  return {across * bend / cylinder.length / cylinder.length -
              (4 + 8 * x) * along / cylinder.radius / cylinder.radius,
          across * along};
}

void check_transform(double order, double radius, std::size_t modes) {
  besselcert::detail::require(modes > 0, "the number of modes must be at least 1");
  besselcert::detail::require_at_most(modes, max_modes, "the number of modes");
  besselcert::detail::check_length(radius, "the radius");
  check_domain({Function::j_zero, order, 1});
  besselcert::detail::check_order(order);
}

std::vector<Ball> zeros_of_j(double order, std::size_t count) {
  std::vector<Ball> zeros(count);
  const int bits = WorkingPrecision::bits() - 16;
  parallel_for(count,
               [&](std::size_t k) { zeros[k] = ball_j_zero(order, static_cast<double>(k + 1), bits); });
  return zeros;
}

}  // namespace

ExactValues exact_values(const CappedCylinder& cylinder, std::span<const BigFloat> radii) {
  const bool centred = cylinder.levels_at == Placement::centres;
  const auto cells = static_cast<double>(cylinder.levels - (centred ? 0 : 1));
  return tighten(Wanted::solution, [&] {
    std::vector<BallValues> balls(radii.size() * cylinder.angles * cylinder.levels);
    parallel_for(balls.size(), [&](std::size_t i) {
      const std::size_t ring = i / cylinder.levels;
      const Ball turn =
          Ball(static_cast<double>(ring % cylinder.angles)) / static_cast<double>(cylinder.angles);
      const Ball level(static_cast<double>(i % cylinder.levels) + (centred ? 0.5 : 0));
      balls[i] = capped_values(cylinder, Ball(radii[ring / cylinder.angles]) / cylinder.radius,
                               2 * Ball::pi() * turn, level / cells);
    });
    return balls;
  });
}

}  // namespace detail

std::string_view name(Problem problem) {
  switch (problem) {
    case Problem::paper:
      return "paper";
    case Problem::gaussian:
      return "gaussian";
    case Problem::mode:
      return "mode";
    case Problem::power:
      return "power";
    case Problem::cylinder:
      return "cylinder";
    case Problem::wall:
      return "wall";
    case Problem::annulus:
      return "annulus";
    case Problem::formula:
      return "formula";
  }
  return {};
}

ExactValues exact_values(const RadialProblem& problem, std::span<const BigFloat> radii, Wanted wanted) {
  const besselcert::detail::DefaultModes default_modes;
  const bool finite = std::isfinite(problem.order + problem.kappa + problem.beta + problem.radius);
  if (!finite || problem.order < 0 || problem.kappa < 0 || problem.radius <= 0) {
    throw std::invalid_argument("the problem's parameters are out of range");
  }
  if (!std::ranges::all_of(radii, [&](const BigFloat& r) { return r >= 0 && r <= problem.radius; })) {
    throw std::invalid_argument("every r must lie between 0 and the radius");
  }
  ExactValues values = detail::tighten(wanted, [&] {
    const detail::BallFormula formula = detail::radial_formula(problem, wanted);
    std::vector<detail::BallValues> balls(radii.size());
    detail::parallel_for(radii.size(), [&](std::size_t i) { balls[i] = formula(detail::Ball(radii[i])); });
    return balls;
  });
  for (std::size_t i = 0; i < values.derivative.size(); ++i) {
    if (radii[i] == 0 && problem.order > 0 && problem.order < 1) values.derivative[i] = std::nan("");
  }
  return values;
}

std::vector<BigFloat> exact_nodes(double order, double radius, std::size_t modes) {
  const besselcert::detail::DefaultModes default_modes;
  detail::check_transform(order, radius, modes);
  const auto nodes = [&] {
    const std::vector<detail::Ball> zeros = detail::zeros_of_j(order, modes + 1);
    std::vector<detail::BallValues> balls(modes);
    for (std::size_t k = 0; k < modes; ++k) balls[k].f = radius * zeros[k] / zeros.back();
    return balls;
  };
  return detail::tighten(Wanted::source, nodes).f;
}

ExactTransform exact_transform(double order, double radius, std::size_t modes) {
  const besselcert::detail::DefaultModes default_modes;
  detail::check_transform(order, radius, modes);
  constexpr std::size_t copies = 6;  // with the balls, and the text that a caller will make
  besselcert::detail::require_memory(static_cast<double>(modes * modes * copies * BigFloat::bytes()),
                                     "an exact matrix of this size");
  // The matrix is symmetric, so only its lower triangle is computed.
  const auto place = [](std::size_t m, std::size_t k) {
    return std::max(m, k) * (std::max(m, k) + 1) / 2 + std::min(m, k);
  };
  const auto entries = [&] {
    const std::vector<detail::Ball> zeros = detail::zeros_of_j(order, modes + 1);
    std::vector<detail::BallValues> balls(place(modes, 0));
    detail::parallel_for(modes, [&](std::size_t m) {
      for (std::size_t k = 0; k <= m; ++k) {
        const detail::Ball x = zeros[m] * zeros[k] / zeros.back();
        balls[place(m, k)].f = x.is_finite() ? detail::ball_j_of_inexact(order, x) : x;
      }
    });
    return balls;
  };
  const std::vector<BigFloat> triangle = detail::tighten(Wanted::source, entries).f;
  ExactTransform transform{exact_nodes(order, radius, modes), {}};
  transform.matrix.reserve(modes * modes);
  for (std::size_t i = 0; i < modes * modes; ++i) {
    transform.matrix.push_back(triangle[place(i / modes, i % modes)]);
  }
  return transform;
}

ExactValues exact_values(const GaussianBlob& blob, std::span<const BigFloat> radii) {
  const besselcert::detail::DefaultModes default_modes;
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
