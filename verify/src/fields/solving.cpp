#include "fields/solving.hpp"

#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>

#include <algorithm>
#include <cmath>

#include "fields/meshes.hpp"
#include "fields/wall_value.hpp"

namespace besselcert::verify::fields {
namespace {

/// The mean by the solver's own quadrature, since no other would leave f exactly balanced. The solver gives
/// only its magnitude, so it is asked about f averaged over θ and raised to be positive.
double mean_of_source(SampledCylinder sampled, const Field& source, double peak) {
  if (peak == 0) return 0;
  const auto [radii, angles, levels] = shape_of(source.points);
  std::vector<double> raised(radii * levels);
  for (std::size_t at = 0; at < source.values.size(); ++at) {
    raised[at / (angles * levels) * levels + at % levels] += source.values[at] / peak;
  }
  for (double& value : raised) value = value / static_cast<double>(angles) + 2;
  const double raised_peak = finite_peak(raised);
  sampled.angles = 1;
  return (solve_in_place(sampled, raised).diagnostics.imbalance * raised_peak - 2) * peak;
}

}  // namespace

MeshSolution solve_on_mesh(const Cylinder& cylinder, Field source, const SolveOptions& options) {
  const MeshKind kind = source.mesh.value();
  SampledCylinder sampled = sampled_cylinder(cylinder, kind, shape_of(source.points));
  if (!sampled.even_radii) sampled.r = source.points.axes[along_r];
  sampled.radial.method = options.method;
  sampled.radial.modes = options.modes;
  sampled.radial.sample_precision = source.precision;
  if (cylinder.wall) sampled.radial.walls.outer = {cylinder.wall->alpha, cylinder.wall->beta, 0.0};
  MeshSolution solved{.source_peak = finite_peak(source.values)};
  if (cylinder.is_neumann()) {
    solved.mean = mean_of_source(sampled, source, solved.source_peak);
    for (double& value : source.values) value -= solved.mean;
  }
  solved.notes = solve_in_place(sampled, source.values);
  besselcert::detail::require(std::ranges::all_of(source.values, [](double u) { return std::isfinite(u); }),
                              "the solution overflows a double; scale the source down");
  solved.u = std::move(source);
  return solved;
}

double settle_mean(const Cylinder& cylinder, const MeshSolution& solved, double uncertainty,
                   const SolveOptions& options) {
  const double needed = wall_source(cylinder);
  if (options.remove_mean) return solved.mean - needed;
  const double rounding = std::max(1e-12, 8 * solved.u.precision) * solved.source_peak;
  if (std::abs(solved.mean - needed) > rounding + uncertainty) throw UnbalancedSource(solved.mean, needed);
  return 0;
}

FieldSolution solve_field(const Cylinder& cylinder, Field source, const SolveOptions& options) {
  const besselcert::detail::DefaultModes default_modes;
  MeshSolution solved = solve_on_mesh(cylinder, std::move(source), options);
  const double uncertainty = solved.notes.error.total() * finite_peak(solved.u.values);
  // A constant c in f changes u by c·R²/4.
  const double gain = cylinder.radius * cylinder.radius / 4;
  const double removed = settle_mean(cylinder, solved, uncertainty / gain, options);
  const double kept = std::abs(solved.mean - wall_source(cylinder) - removed);
  const double rounding = 8 * solved.u.precision * std::abs(solved.mean);
  const double of_wall = add_wall_value(cylinder, solved.u.points, solved.u.values);
  const double peak = finite_peak(solved.u.values);
  return {.u = std::move(solved.u.values),
          .uncertainty = uncertainty + (kept + rounding) * gain + of_wall,
          .peak = peak,
          .shape = shape_of(solved.u.points),
          .notes = solved.notes,
          .removed_mean = removed};
}

bool is_axisymmetric(const Field& array) {
  const auto [radii, angles, levels] = shape_of(array.points);
  const double rounding = 16 * array.precision * finite_peak(array.values);
  for (std::size_t at = 0; at < array.values.size(); ++at) {
    const std::size_t first = at - at / levels % angles * levels;
    if (std::abs(array.values[at] - array.values[first]) > rounding) return false;
  }
  return true;
}

bool is_axisymmetric(const Cylinder& cylinder, const FieldFormula& formula) {
  if (!formula.has_angle()) return true;
  FieldPoints points = probe_points(cylinder, 1024);
  const std::vector<double> turned = formula.evaluate(points).values;
  std::ranges::fill(points.axes[along_theta], 0.0);
  const std::vector<double> straight = formula.evaluate(points).values;
  const double rounding = 0x1p-50 * finite_peak(straight);
  return std::ranges::equal(turned, straight,
                            [&](double a, double b) { return std::abs(a - b) <= rounding; });
}

}  // namespace besselcert::verify::fields
