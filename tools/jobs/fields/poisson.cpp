#include <algorithm>

#include "jobs/fields/cylinder_options.hpp"
#include "report/describe.hpp"

namespace besselcert::jobs {
namespace {

using verify::fields::FieldSolution;
using verify::fields::MeshKind;

std::string radial_remedy(const Request& request, const verify::CylinderNotes& notes, bool assumed_mesh) {
  const bool is_series = notes.radial.method == verify::Method::hankel;
  if (is_series && notes.diagnostics.wall > notes.diagnostics.radial_tail / 100) {
    return "does not vanish at R, so use " + request.spelled("method", "panel");
  }
  std::string remedy =
      assumed_mesh ? "is unresolved in r, so use more blocks" : "is unresolved in r, so use more radii";
  if (is_series) remedy += ", or raise " + request.spelled("modes");
  if (!assumed_mesh) return remedy;
  return fmt::format("{} (its radii were assumed to be Chebyshev nodes: if they are not, pass {} or {})",
                     remedy, request.spelled("radii"), request.spelled("mesh"));
}

/// What to do about each part of the error of a solve from samples that matters.
std::string remedy_for(const Request& request, const verify::fields::Cylinder& cylinder,
                       const verify::CylinderNotes& notes, bool assumed_mesh) {
  const verify::CylinderError& error = notes.error;
  const double largest = std::max({error.radial, error.angular, error.axial});
  // A large error in one direction must not hide that another has few right digits too.
  const double least = std::min(largest / 100, 1e-6);
  std::vector<std::string> remedies;
  if (error.radial >= least) remedies.push_back(radial_remedy(request, notes, assumed_mesh));
  if (error.angular >= least) remedies.emplace_back("is unresolved in theta, so use more angles");
  if (error.axial >= least) {
    const bool touches = cylinder.z == AxialBoundary::free_space && notes.diagnostics.ends > 1e-14;
    remedies.emplace_back(touches ? "touches the ends of the free-space box or is unresolved in z, so use a "
                                    "longer box or more levels"
                                  : "is unresolved in z, so use more levels");
  }
  return fmt::format("the source {}", fmt::join(remedies, "; it "));
}

/// It is a warning only if the error is well above what the samples' own rounding leaves.
void tell_error(const Request& request, const FieldSolution& solution, double precision,
                std::string_view remedy) {
  const double share = solution.uncertainty == 0 ? 0 : solution.uncertainty / solution.peak;
  const std::string estimate = fmt::format("the estimated error of u is {:.1e} of max|u|", share);
  if (share <= std::max({1e-12, 8 * precision, 4 * solution.notes.error.rounding})) {
    return request.note(estimate);
  }
  request.warn(fmt::format("{}; {}", estimate, remedy));
}

FieldSolution solve_array(const Request& request, const verify::fields::Cylinder& cylinder,
                          io::FieldFile& file, const verify::fields::SolveOptions& options) {
  const bool assumed_mesh = file.user.field.mesh == MeshKind::chebyshev;
  const double precision = file.user.field.precision;
  FieldSolution solution = solve_field(cylinder, std::move(file.user.field), options);
  const verify::SolveNotes& notes = solution.notes.radial;
  if (!assumed_mesh) request.note("used " + report::summary(notes));
  if (notes.extent.inner == verify::InnerEnd::first_sample) {
    request.note(fmt::format("the radii start off the axis, so f is taken as 0 inside r = {}",
                             notes.extent.inner_radius));
  }
  if (notes.extent.inner == verify::InnerEnd::extrapolated) {
    request.note("f is extrapolated from the first r to the axis");
  }
  tell_error(request, solution, precision, remedy_for(request, cylinder, solution.notes, assumed_mesh));
  return solution;
}

FieldSolution solve_source(const Request& request, const verify::fields::Cylinder& cylinder,
                           const verify::fields::FieldFormula& source, const io::FieldFile& file,
                           const verify::fields::SolveOptions& options) {
  FieldSolution solution = solve_formula(cylinder, source, file.user.field.points, options);
  request.note(fmt::format("solved on a mesh of {} points", fmt::join(solution.shape, " x ")));
  constexpr std::array<std::string_view, 3> directions{"r", "theta", "z"};
  tell_error(request, solution, 0,
             fmt::format("f or u is not smooth enough in {} for the largest mesh that is tried",
                         directions.at(solution.least_resolved.value_or(0))));
  return solution;
}

/// The array of f, or the mesh on which a formula is wanted.
io::FieldFile given_array(const Request& request, const verify::fields::Cylinder& cylinder) {
  const bool has_formula = request.has("source") || request.has("solution");
  if (has_formula == request.has("file")) {
    throw std::invalid_argument(fmt::format("give one of {}, {} and {}", request.spelled("FILE"),
                                            request.spelled("source"), request.spelled("solution")));
  }
  if (!has_formula && request.has("shape")) {
    throw std::invalid_argument(request.spelled("shape") + " is for a formula");
  }
  const io::MeshChoice mesh = mesh_choice(request);
  if (!has_formula) return read_source_array(request.open(request.text("file").value()), cylinder, mesh);
  const auto parse = [](const std::string& text) {
    std::vector<std::size_t> shape;
    for (const std::string_view count : io::split(text, ',')) {
      shape.push_back(io::whole_number(std::string(count)));
    }
    return shape;
  };
  const auto shape = required(request.parse("shape", parse), "with a formula, " + request.spelled("shape"));
  return empty_array({request.spelled("shape"), request.door}, shape, cylinder, mesh);
}

std::vector<double> computed_field(const Request& request, const verify::fields::Cylinder& cylinder,
                                   io::FieldFile& file) {
  std::optional<verify::fields::FieldFormula> formula;
  if (!request.has("file")) {
    formula = field_formula(request, request.has("source") ? "source" : "solution", cylinder);
    if (file.shape.size() == 2 && !is_axisymmetric(cylinder, *formula)) {
      throw std::invalid_argument("the formula depends on theta, but the shape has no angles");
    }
  }
  if (request.has("solution")) {
    request.exclude("solution", "method");
    request.exclude("solution", "modes");
    request.note("the array is f, the Laplacian of the solution");
    return formula.value().evaluate(file.user.field.points, verify::fields::FieldQuantity::laplacian).values;
  }
  const verify::fields::SolveOptions options{
      request.choice<verify::Method>("method", {verify::Method::hankel, verify::Method::panel}),
      request.count("modes"), request.flag("remove-mean")};
  FieldSolution solution = formula ? solve_source(request, cylinder, *formula, file, options)
                                   : solve_array(request, cylinder, file, options);
  if (options.remove_mean) request.note(fmt::format("took {:.15g} from f", solution.removed_mean));
  if (cylinder.is_neumann()) {
    request.note("with a Neumann wall u is fixed only up to a constant; its mean on the wall is set to 0");
  }
  return std::move(solution.u);
}

Outcome run_poisson(const Request& request) {
  const verify::fields::Cylinder cylinder = cylinder_of(request);
  if (!request.door.keeps_results) static_cast<void>(required(request.text("output"), "-o FILE"));
  io::FieldFile file = given_array(request, cylinder);
  note_assumed_mesh(request, file);
  try {
    std::vector<double> values = computed_field(request, cylinder, file);
    follow_stored_order(file, values);
    return {.array = Array{file.shape, std::move(values)}};
  } catch (const verify::fields::UnbalancedSource& error) {
    throw io::InputError(request.has("file") ? file.name : request.spelled("source"), 0,
                         imbalance_text(request, error));
  }
}

}  // namespace

Job poisson_job() {
  return {
      .name = "poisson",
      .summary = "Solve Poisson's equation in a cylinder",
      .example =
          "poisson f.npy --radius 1 --length 2 --z dirichlet --outer dirichlet --mesh centres -o u.npy",
      .options =
          Options{{"FILE", "", "f, as a .npy array of shape (radii, angles, levels) or (radii, levels)",
                   Role::optional_input_file},
                  {"--source", "FORMULA", "Or f in r, theta and z, or in x, y and z"},
                  {"--solution", "FORMULA", "Or u; the array that is written is then its f"},
                  {"--shape", "NR,NT,NZ", "Of the array, with a formula; or NR,NZ"}} +
          cylinder_options() +
          Options{{"--method", "hankel|panel", "For hankel, f must vanish at R (default: chosen to suit f)"},
                  {"--modes", "M", "Hankel modes at each order (default: as many as the blocks resolve)"},
                  output_option()},
      .run = run_poisson};
}

}  // namespace besselcert::jobs
