#include "jobs/fields/cylinder_options.hpp"

#include "io/text/formula_text.hpp"
#include "jobs/solutions/equation.hpp"

namespace besselcert::jobs {

using verify::fields::MeshKind;

Options cylinder_options() {
  return {{"--radius", "R", "Of the cylinder", Role::required},
          {"--length", "L", "Of the cylinder", Role::required},
          {"--z", "periodic|free|dirichlet|neumann",
           "What lies beyond its ends, or caps with u = 0 or du/dz = 0", Role::required},
          {"--outer", "WALL", "At R: open (default), dirichlet[:V], neumann[:V] or robin:ALPHA:BETA[:V]"},
          {"--mesh", "nodes|centres", "An array's even mesh (default: the radii of `nodes --blocks N`)"},
          {"--radii", "FILE", "Or a table of the array's r", Role::input_file},
          {"--remove-mean", "", "Shift f by the constant that lets a Neumann problem have a solution",
           Role::flag}};
}

verify::fields::Cylinder cylinder_of(const Request& request) {
  using enum AxialBoundary;
  const auto positive = [&](const std::string& key) {
    const double size = required(real_constant(request, key), request.spelled(key)).nearest();
    if (size <= 0) throw std::invalid_argument("the " + key + " must be positive");
    return size;
  };
  const verify::fields::Cylinder cylinder{
      positive("radius"), positive("length"),
      required(request.choice<AxialBoundary>("z", {periodic, free_space, dirichlet, neumann}),
               request.spelled("z")),
      walls(request).transformed([](const reference::Input& x) { return x.nearest(); }).outer};
  request.exclude("mesh", "radii");
  request.exclude("source", "solution");
  request.exclude("solution", "remove-mean");
  static_cast<void>(request.choice<MeshKind>("mesh", {MeshKind::nodes, MeshKind::centres}));
  if (request.flag("remove-mean") && !cylinder.is_neumann()) {
    throw std::invalid_argument(fmt::format("{} is for a Neumann wall, with z periodic or Neumann caps",
                                            request.spelled("remove-mean", "true")));
  }
  return cylinder;
}

io::MeshChoice mesh_choice(const Request& request) {
  if (const std::optional<std::string> path = request.text("radii")) {
    return {MeshKind::radii, io::read_radial_table(request.open(*path), io::RadialColumns::mesh)};
  }
  return {
      request.choice<MeshKind>("mesh", {MeshKind::nodes, MeshKind::centres}).value_or(MeshKind::chebyshev)};
}

verify::fields::FieldFormula field_formula(const Request& request, const std::string& key,
                                           const verify::fields::Cylinder& cylinder) {
  const auto parse = [&](const std::string& text) {
    try {
      return verify::fields::FieldFormula(text, cylinder.radius, cylinder.length);
    } catch (const reference::FormulaError& error) {
      throw std::invalid_argument(io::located(error, text));
    }
  };
  return required(request.parse(key, parse), request.spelled(key));
}

void note_assumed_mesh(const Request& request, const io::FieldFile& file) {
  if (file.user.field.mesh != MeshKind::chebyshev) return;
  request.note(
      fmt::format("assumed the Chebyshev mesh of `nodes --radius {} --blocks {}`; {} or {} names another",
                  file.user.field.points.axes[verify::fields::along_r].back(),
                  file.shape.front() / block_degree, request.spelled("mesh"), request.spelled("radii")));
}

std::string imbalance_text(const Request& request, const verify::fields::UnbalancedSource& error) {
  return fmt::format(
      "the problem has no solution: inside a Neumann wall the mean of f must be {}, but is {:.6g}; "
      "{} shifts f to that",
      error.needed(), error.mean(), request.spelled("remove-mean", "true"));
}

}  // namespace besselcert::jobs
