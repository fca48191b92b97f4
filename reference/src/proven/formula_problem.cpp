#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/reference/formula_problem.hpp>

#include "enclosed_solution.hpp"

namespace besselcert::reference {
namespace detail {
namespace {

/// Attempts, each at twice the precision of the last, for a formula that cancels.
constexpr int attempts = 4;

/// A BigFloat can hold any magnitude within 2^(±widest_exponent).
constexpr long widest_exponent = 1L << 50U;

BigFloat upper_bound(const Ball& size) {
  if (!is_smaller(size, ldexp(1, widest_exponent))) return std::numeric_limits<double>::infinity();
  return size.is_zero() ? BigFloat(0) : Ball(0).widened(larger(size, ldexp(1, -widest_exponent))).radius();
}

/// The midpoints, with their roundings added to the error. What is not finite becomes NaN.
ProvenValues midpoints(std::span<const Ball> balls, const Ball& peak) {
  if (!is_smaller(peak, ldexp(1, widest_exponent))) throw Undecided("the values are too large to be held");
  const auto held = [](const Ball& x) {
    return is_smaller(abs(x), larger(radius_of(x), ldexp(1, -widest_exponent))) ? BigFloat(0) : x.midpoint();
  };
  ProvenValues result{.peak = held(peak * (1 - 0x1p-40))};
  Ball error;
  for (const Ball& ball : balls) {
    result.values.push_back(ball.is_finite() ? held(ball) : BigFloat(std::nan("")));
    if (ball.is_finite()) error = larger(error, size_of(ball - Ball(result.values.back())));
  }
  result.error = upper_bound(error);
  return result;
}

/// Empty unless every value is within the tolerance. On the axis there may be none.
std::optional<ProvenValues> if_tight(const EnclosedSolution& solution, Ball ValueAndSlope::*member,
                                     const Ball& peak, std::span<const Ball> radii,
                                     const BigFloat& tolerance) {
  std::vector<Ball> balls;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    balls.push_back(solution.values[i].*member);
    if (!balls.back().is_finite() && (member == &ValueAndSlope::value || !radii[i].is_zero())) {
      return std::nullopt;
    }
  }
  ProvenValues values = midpoints(balls, peak);
  return values.error <= tolerance * values.peak ? std::optional(std::move(values)) : std::nullopt;
}

template <typename Radius>
std::vector<Ball> balls_within(const Equation& equation, std::span<const Radius> radii) {
  std::vector<Ball> balls;
  for (const Radius& r : radii) {
    const Ball& ball = balls.emplace_back(r);
    if (!ball.is_finite() || certainly_less(ball, equation.inner_radius) ||
        certainly_less(equation.radius, ball)) {
      throw std::invalid_argument(
          place_text(ball) + " lies outside the domain, which ends at " +
          place_text(certainly_less(ball, equation.inner_radius) ? equation.inner_radius : equation.radius));
    }
  }
  return balls;
}

template <typename Radius>
ProvenSolution prove(const FormulaProblem& problem, std::span<const Radius> radii,
                     const ProofOptions& options) {
  check_parameters(problem);
  // One more than the limit leaves a caller room to round.
  if (options.digits < 1 || options.digits > max_proven_digits + 1) {
    throw LimitExceeded("a proven solution has from 1 to " + std::to_string(max_proven_digits) + " digits");
  }
  // u is smaller than f·R² by the square of the number of layers in the domain.
  const double radius = problem.radius.nearest();
  const double layers = std::log2(1 + problem.kappa.nearest() * radius + problem.order.nearest()) +
                        std::log2(radius / (radius - problem.inner_radius.nearest()));
  const int finest_bits = digits_to_bits(options.digits) + 48 + 2 * static_cast<int>(layers);
  const long terms = options.digits + 14;
  // The narrowest blocks lose their width twice over, and Legendre sums lose 1.3 bits a term.
  int bits = 2 * finest_bits + static_cast<int>(3 * terms / 2) + 32;
  for (int attempt = 0; attempt < attempts; ++attempt, bits *= 2) {
    const WorkingPrecision precision(bits);
    const BigFloat tolerance = pow(BigFloat(10), BigFloat(-options.digits));
    const Equation equation(problem);
    const Expression formula(problem.formula, equation.parameters());
    const std::vector<Ball> places = balls_within(equation, radii);
    const auto enclose = problem.given == Given::source ? enclose_from_source : enclose_from_solution;
    const EnclosedSolution solution =
        enclose(equation, formula, places, {Ball(tolerance) / 4, options.derivative, terms, finest_bits});
    auto u = if_tight(solution, &ValueAndSlope::value, solution.peak, places, tolerance);
    auto derivative = options.derivative
                          ? if_tight(solution, &ValueAndSlope::slope, solution.slope_peak, places, tolerance)
                          : ProvenValues();
    if (!u || !derivative) continue;
    return {std::move(*u),
            std::move(*derivative),
            solution.walls.transformed([](const Ball& x) {
              return midpoints({&x, 1}, 0).values.front();
            }),
            upper_bound(solution.of_open_ends.value),
            upper_bound(solution.of_jumps.value),
            upper_bound(size_of(solution.of_open_ends.slope + solution.of_jumps.slope))};
  }
  throw Undecided("Arb could not enclose the solution, or its slope, closely enough at every r");
}

template <typename Radius>
ProvenValues source(const FormulaProblem& problem, std::span<const Radius> radii,
                    const std::optional<BigFloat>& branch_at) {
  check_parameters(problem);
  const int wanted = WorkingPrecision::bits();
  for (int attempt = 1;; ++attempt) {
    const WorkingPrecision precision((wanted + 64) << attempt);
    const Equation equation(problem);
    const Expression formula(problem.formula, equation.parameters());
    const std::vector<Ball> places = balls_within(equation, radii);
    std::vector<Ball> f(places.size());
    besselcert::detail::parallel_for(f.size(), [&](std::size_t i) {
      const Ball side = branch_at ? Ball(*branch_at) : places[i];
      f[i] = source_at(equation, formula, problem.given, places[i], {side, side});
    });
    Ball peak;
    for (const Ball& value : f) peak = larger(peak, least_size_of(value));
    // An f that cancels to nothing has no peak to be relative to. It comes out as 0, with its error.
    const Ball widest = ldexp(peak.is_zero() && attempt == attempts ? Ball(1) : peak, -wanted);
    const auto is_wide = [&](const Ball& value) {
      return value.is_finite() && is_smaller(widest, radius_of(value));
    };
    if (attempt < attempts && std::ranges::any_of(f, is_wide)) continue;
    std::ranges::replace_if(f, is_wide, Ball(1) / 0);
    return midpoints(f, peak);
  }
}

}  // namespace
}  // namespace detail

void check_parameters(const FormulaProblem& problem) {
  const besselcert::detail::DefaultModes default_modes;
  using besselcert::detail::require;
  besselcert::detail::check_order(problem.order.nearest());
  besselcert::detail::check_length(problem.radius.nearest(), "the radius");
  besselcert::detail::check_kappa(problem.kappa.nearest(), problem.radius.nearest());
  const double inner = problem.inner_radius.nearest();
  require(inner >= 0 && inner < problem.radius.nearest(),
          "the inner radius must be at least 0, and below the radius");
  if (inner > 0) besselcert::detail::check_length(inner, "the inner radius");
  require(!problem.walls.inner || inner > 0, "an inner wall needs an inner radius above 0");
}

ProvenSolution prove_solution(const FormulaProblem& problem, std::span<const Input> radii,
                              const ProofOptions& options) {
  const besselcert::detail::DefaultModes default_modes;
  return detail::prove(problem, radii, options);
}

ProvenSolution prove_solution(const FormulaProblem& problem, std::span<const BigFloat> radii,
                              const ProofOptions& options) {
  const besselcert::detail::DefaultModes default_modes;
  return detail::prove(problem, radii, options);
}

ProvenValues source_values(const FormulaProblem& problem, std::span<const Input> radii) {
  const besselcert::detail::DefaultModes default_modes;
  return detail::source(problem, radii, std::nullopt);
}

ProvenValues source_values(const FormulaProblem& problem, std::span<const BigFloat> radii,
                           const std::optional<BigFloat>& branch_at) {
  const besselcert::detail::DefaultModes default_modes;
  return detail::source(problem, radii, branch_at);
}

std::vector<double> breakpoints(const FormulaProblem& problem) {
  const besselcert::detail::DefaultModes default_modes;
  using detail::Ball;
  std::vector<double> points{problem.inner_radius.nearest(), problem.radius.nearest()};
  const detail::Expression formula(problem.formula,
                                   {Ball(problem.order), Ball(problem.kappa), Ball(problem.radius)});
  for (const Ball& threshold : formula.thresholds()) {
    const double c = threshold.approximately();
    if (c > points[0] && c < points[1]) points.push_back(c);
  }
  std::ranges::sort(points);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

}  // namespace besselcert::reference
