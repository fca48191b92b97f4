#include "solutions/slips.hpp"

#include <besselcert/reference/parameters.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include "certificate/conversions.hpp"
#include "sampled/sampled_grid.hpp"

namespace besselcert::verify {
namespace detail {
namespace {

/// An equation with only its geometry and its order.
fitting::Equation equation_in(reference::Geometry geometry, double order) {
  return {.dimension = geometry == reference::Geometry::spherical ? 3 : 2,
          .order = reference::detail::nonnegative_order(order, geometry)};
}

Walls<fitting::Complex> complex_walls(const Walls<double>& real, const Walls<double>& imag) {
  const auto joined =
      [](const std::optional<Wall<double>>& wall,
         const std::optional<Wall<double>>& wall_imag) -> std::optional<Wall<fitting::Complex>> {
    if (!wall) return std::nullopt;
    const Wall<double> part = wall_imag.value_or(Wall<double>{0, 0, 0});
    return Wall<fitting::Complex>{
        {wall->alpha, part.alpha}, {wall->beta, part.beta}, {wall->value, part.value}};
  };
  return {joined(real.outer, imag.outer), joined(real.inner, imag.inner)};
}

/// The interpolant of the samples at ascending radii, and 0 outside its pieces.
std::vector<double> interpolated_source(const SampledGrid<double>& grid, std::span<const double> radii) {
  std::vector<double> values(radii.size());
  std::span<const double> f = grid.f;
  for (const RadialGrid<double>& piece : grid.pieces) {
    const auto first = std::ranges::lower_bound(radii, piece.inner_radius());
    const auto last = std::ranges::upper_bound(radii, piece.radius());
    std::ranges::copy(piece.interpolate(f.first(piece.nodes().size()), {first, last}),
                      values.begin() + (first - radii.begin()));
    f = f.subspan(piece.nodes().size());
  }
  return values;
}

}  // namespace

fitting::Equation equation_of(const reference::FormulaProblem& problem,
                              const reference::ProvenSolution& proven) {
  fitting::Equation equation = equation_in(problem.geometry, problem.order.nearest());
  equation.kappa = {problem.kappa.nearest(), problem.kappa_imag.nearest()};
  equation.inner_radius = problem.inner_radius.nearest();
  equation.radius = problem.radius.nearest();
  equation.walls = complex_walls(narrowed<double>(proven.walls), narrowed<double>(proven.walls_imag));
  equation.breakpoints = breakpoints(problem);
  equation.source = [&problem](std::span<const double> radii) {
    const WorkingPrecision precision(64);
    const reference::ProvenValues f = source_values(problem, widened(radii));
    const auto part = [](const Values& values, std::size_t i) {
      return values.empty() || isnan(values[i]) ? 0 : static_cast<double>(values[i]);
    };
    fitting::Column values;
    for (std::size_t i = 0; i < radii.size(); ++i) values.emplace_back(part(f.values, i), part(f.imag, i));
    return values;
  };
  return equation;
}

fitting::Equation equation_of(std::span<const double> r, std::span<const double> f,
                              std::span<const double> f_imag, const SampledOptions& options) {
  fitting::Equation equation = equation_in(options.geometry, options.order);
  SampledOptions of_grid = options;
  of_grid.order = equation.order;
  const SampledGrid<double> real = recognise_grid(r, f, of_grid);
  const SampledGrid<double> imag =
      f_imag.empty() ? SampledGrid<double>() : recognise_grid(r, f_imag, of_grid);
  equation.kappa = options.kappa;
  equation.inner_radius = real.pieces.front().inner_radius();
  equation.radius = real.pieces.back().radius();
  equation.walls = complex_walls(walls_in<double>(options.walls), walls_in<double>(options.walls_imag));
  for (const RadialGrid<double>& piece : real.pieces) equation.breakpoints.push_back(piece.radius());
  equation.source = [real, imag](std::span<const double> radii) {
    const std::vector<double> real_part = interpolated_source(real, radii);
    const std::vector<double> imag_part = interpolated_source(imag, radii);
    fitting::Column values;
    for (std::size_t i = 0; i < radii.size(); ++i) values.emplace_back(real_part[i], imag_part[i]);
    return values;
  };
  return equation;
}

std::vector<ProfilePoint> profile_of(const SolutionSamples& samples, std::span<const BigFloat> reference,
                                     std::span<const BigFloat> reference_imag) {
  const BigFloat zero = 0;
  std::vector<ProfilePoint> points;
  points.reserve(samples.r.size());
  for (std::size_t i = 0; i < samples.r.size(); ++i) {
    const fitting::Complex u(samples.u[i], samples.u_imag.empty() ? 0 : samples.u_imag[i]);
    const BigFloat& imag = reference_imag.empty() ? zero : reference_imag[i];
    points.push_back({samples.r[i],
                      u,
                      {static_cast<double>(reference[i]), static_cast<double>(imag)},
                      {static_cast<double>(u.real() - reference[i]), static_cast<double>(u.imag() - imag)}});
  }
  return points;
}

double largest_step(std::span<const double> r) {
  double step = 0;
  for (std::size_t i = 1; i < r.size(); ++i) step = std::max(step, r[i] - r[i - 1]);
  return step;
}

}  // namespace detail

std::string_view name(Slip slip) {
  constexpr std::array<std::string_view, 14> names{"wall",
                                                   "first_order_wall",
                                                   "sign_of_source",
                                                   "kappa_not_squared",
                                                   "kappa_squared_twice",
                                                   "order_too_low",
                                                   "order_too_high",
                                                   "missing_order_term",
                                                   "factor",
                                                   "sign_of_kappa_squared",
                                                   "kappa_term",
                                                   "first_derivative_term",
                                                   "order_term",
                                                   "other_limit"};
  return names.at(static_cast<std::size_t>(slip));
}

}  // namespace besselcert::verify
