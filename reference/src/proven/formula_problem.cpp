#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/reference/formula_problem.hpp>
#include <besselcert/reference/parameters.hpp>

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

/// The midpoint, or 0 if that is within the radius. What is not finite becomes NaN.
BigFloat held(const Ball& x) {
  if (!x.is_finite()) return std::nan("");
  return is_smaller(abs(x), larger(radius_of(x), ldexp(1, -widest_exponent))) ? BigFloat(0) : x.midpoint();
}

/// The midpoints, with their roundings added to the error.
ProvenValues midpoints(std::span<const BallParts> balls, const Ball& peak, bool is_complex) {
  if (!is_smaller(peak, ldexp(1, widest_exponent))) throw Undecided("the values are too large to be held");
  ProvenValues result{.peak = held(peak * (1 - 0x1p-40))};
  Ball error;
  for (const BallParts& ball : balls) {
    const FloatParts value =
        is_finite(ball) ? ball.transformed(held) : FloatParts(std::nan(""), std::nan(""));
    result.values.push_back(value.real);
    if (is_complex) result.imag.push_back(value.imag.value_or(0));
    if (is_finite(ball)) error = larger(error, largest_modulus(ball - in_balls(value)));
  }
  result.error = upper_bound(error);
  return result;
}

/// Empty unless every value is within the tolerance. Only on the axis may there be none.
std::optional<ProvenValues> if_tight(std::span<const BallParts> balls, const Ball& peak,
                                     const BigFloat& tolerance, bool is_complex,
                                     std::span<const Ball> radii = {}) {
  for (std::size_t i = 0; i < balls.size(); ++i) {
    if (!is_finite(balls[i]) && (radii.empty() || !radii[i].is_zero())) return std::nullopt;
  }
  ProvenValues values = midpoints(balls, peak, is_complex);
  return values.error <= tolerance * values.peak ? std::optional(std::move(values)) : std::nullopt;
}

FormulaParts parts_of_formula(const FormulaProblem& problem, const Equation& equation) {
  return {problem.formula, Ball(problem.order), equation.kappa, equation.radius};
}

bool has_imaginary_part(const std::optional<Wall<BallParts>>& wall) {
  return wall && (wall->alpha.imag || wall->beta.imag || wall->value.imag);
}

/// Empty if it is not tight enough.
std::optional<ProvenSolution> rounded_solution(const EnclosedSolution& solution, std::span<const Ball> radii,
                                               bool derivative, const BigFloat& tolerance, bool is_complex) {
  std::vector<BallParts> values;
  std::vector<BallParts> slopes;
  for (const ValueAndSlope& y : solution.values) {
    values.push_back(y.value);
    if (derivative) slopes.push_back(y.slope);
  }
  auto u = if_tight(values, solution.peak, tolerance, is_complex);
  auto slope =
      derivative ? if_tight(slopes, solution.slope_peak, tolerance, is_complex, radii) : ProvenValues();
  auto averages = if_tight(solution.averages, solution.peak, tolerance, is_complex);
  if (!u || !slope || !averages) return std::nullopt;
  Walls<BigFloat> imag =
      solution.walls.transformed([](const BallParts& z) { return held(z.imag.value_or(Ball())); });
  if (!has_imaginary_part(solution.walls.outer)) imag.outer.reset();
  if (!has_imaginary_part(solution.walls.inner)) imag.inner.reset();
  return ProvenSolution{std::move(*u),
                        std::move(*slope),
                        solution.walls.transformed([](const BallParts& z) { return held(z.real); }),
                        upper_bound(solution.of_open_ends.value),
                        upper_bound(solution.of_jumps.value),
                        upper_bound(size_of(solution.of_open_ends.slope + solution.of_jumps.slope)),
                        std::move(imag),
                        std::move(*averages)};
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
  besselcert::detail::require(
      options.faces.size() != 1 &&
          std::ranges::adjacent_find(options.faces, std::greater_equal<>()) == options.faces.end(),
      "the faces of the cells must be two or more, and ascend");
  const std::optional<double> near_resonance = magnification(problem);
  // u is smaller than f·R² by the square of the number of layers in the domain.
  const double radius = problem.radius.nearest();
  const double kappa = std::hypot(problem.kappa.nearest(), problem.kappa_imag.nearest());
  const double order = std::abs(problem.order.nearest());
  const double layers =
      std::log2(1 + kappa * radius + order) + std::log2(radius / (radius - problem.inner_radius.nearest()));
  // Without n and κ, fluxes may have to be shown to balance, which takes the digits of a double.
  const int digits =
      kappa == 0 && order == 0 && problem.walls.any() ? std::max(options.digits, 16) : options.digits;
  const int finest_bits = digits_to_bits(digits) + 48 +
                          static_cast<int>(std::log2(near_resonance.value_or(1))) +
                          2 * static_cast<int>(layers);
  const long terms = digits + 14;
  // The narrowest blocks lose their width twice over, and Legendre sums lose 1.3 bits a term.
  int bits = 2 * finest_bits + static_cast<int>(3 * terms / 2) + 32;
  for (int attempt = 0; attempt < attempts; ++attempt, bits *= 2) {
    const WorkingPrecision precision(bits);
    const BigFloat tolerance = pow(BigFloat(10), BigFloat(-digits));
    const Equation equation(problem);
    const FormulaParts formula = parts_of_formula(problem, equation);
    const std::vector<Ball> places = balls_within(equation, radii);
    const std::vector<Ball> faces = balls_within(equation, options.faces);
    const auto enclose = problem.given == Given::source ? enclose_from_source : enclose_from_solution;
    const EnclosedSolution enclosed = enclose(equation, formula, {places, faces},
                                              {Ball(tolerance) / 4, options.derivative, terms, finest_bits});
    const bool is_complex = formula.imag || equation.has_complex_kappa() ||
                            has_imaginary_part(equation.walls.outer) ||
                            has_imaginary_part(equation.walls.inner);
    std::optional<ProvenSolution> solution =
        rounded_solution(enclosed, places, options.derivative, tolerance, is_complex);
    if (!solution) continue;
    solution->up_to_constant = equation.is_up_to_constant();
    solution->magnification = near_resonance;
    return std::move(*solution);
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
    const FormulaParts formula = parts_of_formula(problem, equation);
    const std::vector<Ball> places = balls_within(equation, radii);
    std::vector<BallParts> f(places.size());
    besselcert::detail::parallel_for(f.size(), [&](std::size_t i) {
      const Ball side = branch_at ? Ball(*branch_at) : places[i];
      f[i] = source_at(equation, formula, problem.given, places[i], {side, side});
    });
    Ball peak;
    for (const BallParts& value : f) peak = larger(peak, least_modulus(value));
    // An f that cancels to nothing has no peak to be relative to. It comes out as 0, with its error.
    const Ball widest = ldexp(peak.is_zero() && attempt == attempts ? Ball(1) : peak, -wanted);
    const auto is_wide = [&](const BallParts& value) {
      return is_finite(value) && is_smaller(widest, spread_of(value));
    };
    if (attempt < attempts && std::ranges::any_of(f, is_wide)) continue;
    std::ranges::replace_if(f, is_wide, BallParts(Ball(1) / 0));
    return midpoints(f, peak,
                     formula.imag || (problem.given == Given::solution && equation.has_complex_kappa()));
  }
}

}  // namespace

double nonnegative_order(double order, Geometry geometry) {
  if (!(order < 0) || geometry == Geometry::cylindrical) return std::abs(order);
  besselcert::detail::require(order <= -1, "in a sphere no solution is regular at an order between -1 and 0");
  return -1 - order;
}

NoUniqueSolution unbalanced_fluxes(std::complex<double> needed, std::complex<double> given) {
  const auto text = [](std::complex<double> z) {
    const std::string real = Input(z.real()).to_string();
    return z.imag() == 0 ? real : real + (z.imag() < 0 ? "" : "+") + Input(z.imag()).to_string() + "j";
  };
  return NoUniqueSolution(
      "the fluxes do not balance, so there is no unique solution: with n = kappa = 0 and only slopes given, "
      "the "
      "source needs du/dr = " +
      text(needed) + " at R, not " + text(given));
}

ComplexConstant constant_value(const Formula& formula, int bits) {
  const besselcert::detail::DefaultModes default_modes;
  const WorkingPrecision precision(2 * bits + 256);
  const Ball unknown = Ball(1) / 0;
  const BallParts value = FormulaParts(formula, unknown, unknown, unknown).each([&](const Expression& part) {
    return part.expand(unknown, 0, 1, {unknown, unknown}).series[0];
  });
  // What cancels to nothing, as sin(pi) does, is 0.
  const Ball size = may_be_zero(value) ? Ball(1) : least_modulus(value);
  besselcert::detail::require(is_finite(value) && !is_smaller(ldexp(size, -bits), spread_of(value)),
                              "it has no finite value, or depends on r, n, kappa or R");
  return {held(value.real), held(value.imag.value_or(Ball()))};
}

}  // namespace detail

void check_parameters(const FormulaProblem& problem) {
  const besselcert::detail::DefaultModes default_modes;
  using besselcert::detail::require;
  besselcert::detail::check_order(detail::nonnegative_order(problem.order.nearest(), problem.geometry));
  besselcert::detail::check_length(problem.radius.nearest(), "the radius");
  require(problem.kappa.nearest() >= 0,
          problem.kappa_imag.sign() == 0
              ? "kappa must be a finite number of at least 0"
              : "the real part of kappa must be at least 0; -kappa gives the same equation");
  besselcert::detail::check_kappa(std::hypot(problem.kappa.nearest(), problem.kappa_imag.nearest()),
                                  problem.radius.nearest());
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
  const detail::FormulaParts formula(problem.formula, Ball(problem.order),
                                     detail::parts_of(problem.kappa, problem.kappa_imag),
                                     Ball(problem.radius));
  for (const Ball& threshold : formula.real.thresholds()) {
    const double c = threshold.approximately();
    if (c > points[0] && c < points[1]) points.push_back(c);
  }
  std::ranges::sort(points);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

}  // namespace besselcert::reference
