// The cylinder on the smallest mesh that resolves an off-axis Gaussian to the last bit of double, and
// between caps on a polynomial.
#include <besselcert/cylinder_solver.hpp>
#include <besselcert/reference/capped_cylinder.hpp>

#include "certificate/case_runners.hpp"

namespace besselcert::verify::detail {
namespace {

constexpr double length = 13.25;
constexpr double offset = 0.25;

std::size_t angles(const Case& c) { return 2 * static_cast<std::size_t>(c.order) + 1; }
std::size_t level_count(const Case& c) { return has_caps(c.z) ? 17 : 52; }
/// One kind of cap on each kind of level.
Placement placement_of(const Case& c) {
  return c.z == AxialBoundary::neumann ? Placement::centres : Placement::nodes;
}

reference::ExactValues exact_cylinder(const Case& c, std::span<const BigFloat> radii) {
  if (has_caps(c.z)) {
    return exact_values(
        reference::detail::CappedCylinder{c.z, placement_of(c), c.radius, length, angles(c), level_count(c)},
        radii);
  }
  const reference::GaussianBlob blob{
      .z = c.z, .offset = offset, .length = length, .angles = angles(c), .levels = level_count(c)};
  return exact_values(blob, radii);
}

template <Scalar T>
CylinderSolver<T> make_solver(const Case& c) {
  return CylinderSolver<T>({.radius = static_cast<T>(c.radius),
                            .length = static_cast<T>(length),
                            .blocks = c.blocks,
                            .angles = angles(c),
                            .levels = level_count(c),
                            .z = c.z,
                            .modes = c.modes,
                            .panels = c.method == Method::panel,
                            .wall = has_caps(c.z) ? std::optional(Wall<T>::dirichlet()) : std::nullopt,
                            .levels_at = placement_of(c)});
}

template <std::floating_point T>
CaseResult run_in(const Case& c, const Limit& limit, const Probe& probe) {
  constexpr SolverType type = std::same_as<T, float> ? SolverType::binary32 : SolverType::binary64;
  // Each type rounds the nodes in its own way, so each is compared with the exact solution at its own.
  const auto exact_on_mesh = [&]<Scalar S>(const S& radius) {
    return exact_cylinder(c, widened(RadialGrid<S>::chebyshev(radius, c.blocks).nodes()));
  };
  const reference::ExactValues coarse = exact_on_mesh(static_cast<T>(c.radius));
  const reference::ExactValues fine = exact_on_mesh(BigFloat(c.radius));

  const std::vector<T> rounded_f = narrowed<T>(coarse.f);
  Values perturbed_f = fine.f;
  for (std::size_t i = 0; i < rounded_f.size(); ++i) perturbed_f[i] += rounded_f[i] - coarse.f[i];
  Values tested_f = widened(rounded_f);
  if (probe) probe(Stage::interpolation, Run::under_test, tested_f);
  Values tested_u = widened(make_solver<T>(c).solve(narrowed<T>(tested_f)));
  for (std::size_t i = 0; i < tested_u.size(); ++i) tested_u[i] += fine.u[i] - coarse.u[i];

  const CylinderSolver<BigFloat> reference = make_solver<BigFloat>(c);
  Values reference_u = fine.f;
  const CylinderDiagnostics found = reference.solve_in_place(reference_u);
  CaseResult result{.tested = c};
  judge(type, {tested_u, reference.solve(perturbed_f), reference_u, fine.u}, limit, result);
  if (result.diagnosis.cause == Cause::discretisation) {
    result.diagnosis.source_reaches_edge = found.wall > epsilon(type);
    // Both show as a tail in the Hankel coefficients.
    result.diagnosis.too_few_modes = result.diagnosis.too_few_blocks = found.radial_tail > epsilon(type);
  }
  return result;
}

}  // namespace

std::size_t cylinder_points(const Case& c) {
  return (c.blocks * block_degree + 1) * angles(c) * level_count(c);
}

CaseResult run_cylinder(const Case& c, SolverType type, const Limit& limit, const Probe& probe) {
  if (type == SolverType::binary32) return run_in<float>(c, limit, probe);
  if (type == SolverType::binary64) return run_in<double>(c, limit, probe);
  throw std::invalid_argument("the cylinder cannot certify " + std::string(name(type)));
}

}  // namespace besselcert::verify::detail
