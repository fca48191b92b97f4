#include "fields/truth.hpp"

#include <besselcert/errors.hpp>

#include <algorithm>
#include <cmath>
#include <memory>

#include "fields/interpolant.hpp"
#include "fields/meshes.hpp"
#include "fields/wall_value.hpp"

namespace besselcert::verify::fields {
namespace {

FieldPoints probes_on(const Cylinder& cylinder, std::size_t axis, double place) {
  FieldPoints points = probe_points(cylinder, 64);
  std::ranges::fill(points.axes[axis], place);
  return points;
}

/// How far the formula is from repeating itself along this axis, in the unit of u.
double seam_of(const Cylinder& cylinder, const FieldFormula& u, std::size_t axis) {
  const double period = cylinder.extent()[axis];
  const auto jump = [&](FieldQuantity quantity) {
    return largest_difference(u.evaluate(probes_on(cylinder, axis, 0), quantity).values,
                              u.evaluate(probes_on(cylinder, axis, period), quantity).values);
  };
  const double kink = axis == along_z ? jump(FieldQuantity::axial_slope) : 0;
  return jump(FieldQuantity::value) + kink * std::min(period / 8, cylinder.radius);
}

void check_wall_value(const Cylinder& cylinder, const Wall<double>& wall, const FieldFormula& u,
                      double peak) {
  const FieldPoints points = probes_on(cylinder, along_r, cylinder.radius);
  std::vector<double> defects = u.evaluate(points).values;
  const std::vector<double> slopes =
      wall.beta == 0 ? defects : u.evaluate(points, FieldQuantity::radial_slope).values;
  for (std::size_t i = 0; i < defects.size(); ++i) {
    defects[i] = wall.alpha * defects[i] + wall.beta * slopes[i] - wall.value;
  }
  const double size = peak * (std::abs(wall.alpha) + std::abs(wall.beta) / cylinder.radius);
  besselcert::detail::require(finite_peak(defects) <= 1e-12 * size,
                              "the solution does not give this V on the wall; leave V out");
}

Reference from_solution(const FieldProblem& problem, const FieldFormula& u, const FieldPoints& points) {
  const Cylinder& cylinder = problem.cylinder;
  Reference reference{.at_points = u.evaluate(points),
                      .peak = finite_peak(u.evaluate(probe_points(cylinder, 512)).values),
                      .elsewhere = [u](const FieldPoints& others) { return u.evaluate(others).values; }};
  reference.peak = std::max(reference.peak, finite_peak(reference.at_points.values));
  if (problem.has_wall_value) check_wall_value(cylinder, cylinder.wall.value(), u, reference.peak);
  besselcert::detail::require(seam_of(cylinder, u, along_theta) <= 1e-9 * reference.peak,
                              "the solution does not have the period 2 pi in theta");
  if (cylinder.z == AxialBoundary::periodic) {
    // A bump that has all but died out at both ends is a fair test, to within what is left of it.
    const double seam = seam_of(cylinder, u, along_z);
    besselcert::detail::require(seam <= 1e-2 * reference.peak,
                                "z is periodic, but the solution does not repeat over the length");
    if (seam > 1e-14 * reference.peak) reference.at_points.uncertainty += seam;
  }
  return reference;
}

Reference solved_reference(FieldSolution solution, Truth elsewhere) {
  return {.at_points = {std::move(solution.u), solution.uncertainty},
          .peak = solution.peak,
          .elsewhere = std::move(elsewhere),
          .mesh = solution.shape,
          .least_resolved = solution.least_resolved,
          .removed_mean = solution.removed_mean};
}

Reference from_samples(const FieldProblem& problem, const Field& source, const FieldPoints& points) {
  const Cylinder& cylinder = problem.cylinder;
  FieldSolution solution = solve_field(cylinder, source, {.remove_mean = problem.remove_mean});
  const auto u = std::make_shared<const Field>(Field{source.points, std::move(solution.u), source.mesh});
  solution.u = interpolate(cylinder, *u, points);
  solution.uncertainty +=
      2 * largest_difference(solution.u, interpolate(cylinder, *u, points, usual_width - 2));
  return solved_reference(std::move(solution), [cylinder, u](const FieldPoints& others) {
    return interpolate(cylinder, *u, others, usual_width / 2);
  });
}

Reference from_source(const FieldProblem& problem, const FieldFormula& f, const FieldPoints& points,
                      const Tolerance& tolerance) {
  FieldSolution solution =
      solve_formula(problem.cylinder, f, points, {.remove_mean = problem.remove_mean}, tolerance);
  Truth elsewhere = std::move(solution.elsewhere);
  return solved_reference(std::move(solution), std::move(elsewhere));
}

}  // namespace

void accept_jumps(const Cylinder& cylinder, const Field& field, std::span<double> truth) {
  const Wall<double> wall = cylinder.wall.value_or(Wall<double>());
  for (std::size_t i = 0; wall.value != 0 && i < truth.size(); ++i) {
    if (!is_at_jump(cylinder, field.points[i]) || !std::isfinite(field.values[i])) continue;
    const double held = wall.value / wall.alpha;
    truth[i] = std::clamp(field.values[i], std::min(held, 0.0), std::max(held, 0.0));
  }
}

Reference reference_for(const FieldProblem& problem, const Field& field, const Tolerance& tolerance) {
  const auto* formula = std::get_if<FieldFormula>(&problem.stated);
  if (problem.given == reference::Given::solution) {
    return from_solution(problem, std::get<FieldFormula>(problem.stated), field.points);
  }
  Reference reference = formula != nullptr
                            ? from_source(problem, *formula, field.points, tolerance)
                            : from_samples(problem, std::get<Field>(problem.stated), field.points);
  accept_jumps(problem.cylinder, field, reference.at_points.values);
  return reference;
}

}  // namespace besselcert::verify::fields
