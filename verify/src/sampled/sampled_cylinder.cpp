#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/verify/sampled_cylinder.hpp>

#include <algorithm>

#include "sampled/cylinder_error.hpp"
#include "sampled/source_uncertainty.hpp"

namespace besselcert::verify {
namespace {

std::vector<double> evenly_placed(double length, std::size_t points, std::size_t cells, Placement placement) {
  std::vector<double> places(points);
  const double offset = placement == Placement::centres ? 0.5 : 0;
  for (std::size_t i = 0; i < points; ++i) {
    places[i] = i == cells ? length : length * (static_cast<double>(i) + offset) / static_cast<double>(cells);
  }
  return places;
}

CylinderSolver<double> with_panels(CylinderOptions<double> options) {
  options.panels = true;
  return CylinderSolver<double>(options);
}

/// The true peak may be lower than the computed one, by about the error. An error beyond the peak says only
/// that no digit is right.
CylinderError relative_to_peak(CylinderError error, double computed_peak) {
  const double total = error.total();
  if (total == 0) return error;
  const double peak = computed_peak / (1 + std::min(total / computed_peak, 1.0));
  for (double* part : {&error.radial, &error.angular, &error.axial, &error.rounding}) {
    *part = *part == 0 ? 0 : *part / peak;
  }
  return error;
}

}  // namespace

std::vector<double> detail::radii_of(const SampledCylinder& cylinder, std::size_t radii) {
  if (!cylinder.r.empty()) return cylinder.r;
  const double radius = cylinder.radial.radius.value_or(0);
  if (const std::optional<Placement> placement = cylinder.even_radii) {
    return evenly_placed(radius, radii, placement == Placement::nodes ? radii - 1 : radii, *placement);
  }
  const auto blocks = RadialGrid<double>::chebyshev(radius, radii / block_degree);
  return {blocks.nodes().begin(), blocks.nodes().end()};
}

std::vector<double> detail::levels_of(const SampledCylinder& cylinder) {
  const bool on_caps = has_caps(cylinder.z) && cylinder.levels_at == Placement::nodes;
  return evenly_placed(cylinder.length, cylinder.levels, cylinder.levels - (on_caps ? 1 : 0),
                       cylinder.levels_at);
}

CylinderNotes solve_in_place(const SampledCylinder& cylinder, std::span<double> field) {
  const besselcert::detail::DefaultModes default_modes;
  using besselcert::detail::require;
  const std::size_t slab = cylinder.angles * cylinder.levels;
  const SampledOptions& radial = cylinder.radial;
  require(slab > 0 && field.size() % slab == 0 && radial.radius, "the array does not fit the mesh");
  const std::vector<double> r = detail::radii_of(cylinder, field.size() / slab);
  require(r.size() * slab == field.size(), "the array does not fit the mesh");
  besselcert::detail::check_finite<double>(field);
  const detail::SampledGrid<double> grid =
      detail::recognise_grid<double>(r, detail::mixed_profile(field, slab), radial);
  require(grid.rows.size() == r.size(), "the first and the last r must not be repeated");
  const Method method = radial.method.value_or(radial.modes ? Method::hankel : Method::panel);
  require(method == Method::hankel || !radial.modes, "the panel method has no modes");

  const CylinderOptions<double> options{.radius = grid.pieces.back().radius(),
                                        .length = cylinder.length,
                                        .angles = cylinder.angles,
                                        .levels = cylinder.levels,
                                        .z = cylinder.z,
                                        .modes = radial.modes,
                                        .plan_bytes = 0,
                                        .mesh = grid.pieces,
                                        .panels = method == Method::panel,
                                        .wall = detail::walls_in<double>(radial.walls).outer,
                                        .levels_at = cylinder.levels_at};
  const CylinderSolver<double> solver(options);
  CylinderError error = detail::error_from_samples(cylinder, r, grid, field);
  // The estimate is for the panels, so a series is charged with its distance from them.
  std::vector<double> by_panels = options.panels ? std::vector<double>() : with_panels(options).solve(field);
  CylinderNotes notes{solver.solve_in_place(field),
                      {.grid = grid.kind,
                       .method = method,
                       .radius = options.radius,
                       .degree = std::ranges::max(grid.pieces, {}, &RadialGrid<double>::degree).degree(),
                       .extent = grid.extent,
                       .walled = options.wall.has_value()},
                      options.wall && options.wall->alpha == 0 && cylinder.z != AxialBoundary::dirichlet};
  // A series of the default length that misses the samples shows a poor interpolant too. No other does.
  const double smooth = method == Method::panel || radial.modes ? grid.interpolation_error : 0;
  notes.diagnostics.radial_tail = std::max(
      {notes.diagnostics.radial_tail, smooth, detail::SourceUncertainty(grid, radial).largest_roughness()});
  if (!by_panels.empty()) {
    for (std::size_t i = 0; i < field.size(); ++i) by_panels[i] -= field[i];
    error.radial += 2 * detail::largest<double>(by_panels);
  }
  notes.error = relative_to_peak(error, detail::largest<double>(field));
  // What the transforms themselves may lose, with the quadrature of free space or the fit at the caps.
  notes.error.rounding += cylinder.z == AxialBoundary::periodic ? 1e-14 : 1e-13;
  return notes;
}

}  // namespace besselcert::verify
