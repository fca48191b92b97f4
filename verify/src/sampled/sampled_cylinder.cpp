#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/verify/sampled_cylinder.hpp>

#include <numeric>
#include <random>

#include "sampled/source_uncertainty.hpp"

namespace besselcert::verify {
namespace {

/// A sum of all the radial lines with random weights, which has every feature that any of them has.
std::vector<double> mixed_profile(std::span<const double> field, std::size_t slab) {
  std::mt19937 engine;
  std::vector<double> weights(slab);
  for (double& weight : weights) weight = (std::ldexp(engine(), -31) - 1) / static_cast<double>(slab);
  std::vector<double> profile;
  for (std::size_t first = 0; first < field.size(); first += slab) {
    const std::span<const double> values = field.subspan(first, slab);
    profile.push_back(std::inner_product(values.begin(), values.end(), weights.begin(), 0.0));
  }
  return profile;
}

}  // namespace

CylinderNotes solve_in_place(const SampledCylinder& cylinder, std::span<double> field) {
  const besselcert::detail::DefaultModes default_modes;
  using besselcert::detail::require;
  const std::size_t slab = cylinder.angles * cylinder.levels;
  const SampledOptions& radial = cylinder.radial;
  require(slab > 0 && field.size() % slab == 0 && radial.radius, "the array does not fit the mesh");
  std::vector<double> r = cylinder.r;
  if (r.empty()) {
    const auto blocks =
        RadialGrid<double>::chebyshev(radial.radius.value_or(0), field.size() / slab / block_degree);
    r.assign(blocks.nodes().begin(), blocks.nodes().end());
  }
  const detail::SampledGrid<double> grid =
      detail::recognise_grid<double>(r, mixed_profile(field, slab), radial);
  require(grid.rows.size() == r.size(), "the first and the last r must not be repeated");
  const bool is_whole = grid.pieces.size() == 1 && grid.extent.inner_radius == 0;
  const Method method = radial.method.value_or(is_whole ? Method::hankel : Method::panel);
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
                                        .wall = detail::walls_in<double>(radial.walls).outer};
  CylinderNotes notes{CylinderSolver<double>(options).solve_in_place(field),
                      {.grid = grid.kind,
                       .method = method,
                       .radius = options.radius,
                       .degree = std::ranges::max(grid.pieces, {}, &RadialGrid<double>::degree).degree(),
                       .extent = grid.extent,
                       .walled = options.wall.has_value()},
                      options.wall && options.wall->alpha == 0};
  // A series of the default length that misses the samples shows a poor interpolant too. No other does.
  const double smooth = method == Method::panel || radial.modes ? grid.interpolation_error : 0;
  notes.diagnostics.radial_tail = std::max(
      {notes.diagnostics.radial_tail, smooth, detail::SourceUncertainty(grid, radial).largest_roughness()});
  return notes;
}

}  // namespace besselcert::verify
