#include <besselcert/cylinder_solver.hpp>
#include <besselcert/verify/sampled_cylinder.hpp>

#include <cmath>

#include "io/tables/formats/npy.hpp"
#include "io/tables/radial_reader.hpp"
#include "jobs/solutions/equation.hpp"
#include "report/describe.hpp"

namespace besselcert::jobs {
namespace {

bool is_not_finite(double value) { return !std::isfinite(value); }

double noticeable(double precision) { return std::max(1e-12, 8 * precision); }

void warn_about(const Request& request, const verify::CylinderNotes& notes, double precision,
                bool assumed_mesh) {
  const auto check = [&](double size, std::string_view trouble, std::string_view remedy) {
    if (size > noticeable(precision)) {
      request.warn(fmt::format("the source {} ({:.1e} of its peak); {}", trouble, size, remedy));
    }
  };
  const CylinderDiagnostics& found = notes.diagnostics;
  if (!notes.radial.walled) {
    check(found.wall, "does not vanish at R", "use a larger radius, or --method panel if it does end there");
  } else {
    check(found.wall, "does not vanish at R", "use --method panel");
  }
  check(found.ends, "touches the ends of the free-space box", "use a longer box");
  check(found.radial_tail, "is unresolved in r",
        fmt::format("use more {}{}{}", assumed_mesh ? "blocks" : "radii",
                    notes.radial.method == verify::Method::hankel ? ", or raise --modes" : "",
                    assumed_mesh
                        ? ". Its radii were assumed to be Chebyshev nodes: if they are not, pass --radii"
                        : ""));
  check(found.angular_tail, "is unresolved in theta", "use more angles");
  check(found.axial_tail, "is unresolved in z", "use more levels");
}

std::vector<double> read_source(io::NpyReader& array) {
  const std::span<const std::size_t> shape = array.shape();
  std::vector<double> field = array.read_cube();
  if (const auto bad = std::ranges::find_if(field, is_not_finite); bad != field.end()) {
    const auto at = static_cast<std::size_t>(bad - field.begin());
    throw io::InputError(
        array.name(), 0,
        fmt::format("the value at [{}, {}, {}] is {}; the source must be finite", at / (shape[1] * shape[2]),
                    at / shape[2] % shape[1], at % shape[2], std::isnan(*bad) ? "NaN" : "infinite"));
  }
  return field;
}

void check_shape(const io::NpyReader& array, const std::optional<io::RadialTable>& mesh) {
  const std::span<const std::size_t> shape = array.shape();
  if (shape.size() == 3 && shape[1] > 0 && shape[2] > 0 &&
      (mesh ? shape[0] == mesh->r.size() : shape[0] % block_degree == 1 && shape[0] > 1)) {
    return;
  }
  throw io::InputError(
      array.name(), 0,
      fmt::format(
          "the shape is ({}), but must be {}", fmt::join(shape, ", "),
          mesh ? fmt::format("({}, angles, levels), to match {}", mesh->r.size(), mesh->name)
               : "(16N + 1, angles, levels), on the radii of `nodes --blocks N`; --radii takes any others"));
}

void reverse_radii(std::span<double> field, std::size_t radii) {
  const std::size_t slab = field.size() / radii;
  for (std::size_t i = 0; 2 * i + 1 < radii; ++i) {
    std::ranges::swap_ranges(field.subspan(i * slab, slab), field.subspan((radii - 1 - i) * slab, slab));
  }
}

Outcome run_poisson(const Request& request) {
  verify::SampledCylinder cylinder{
      .length = required(request.number("length"), "--length"),
      .z = required(request.choice<AxialBoundary>("z", {AxialBoundary::periodic, AxialBoundary::free_space}),
                    "--z"),
      .radial = {
          .radius = required(request.number("radius"), "--radius"),
          .method = request.choice<verify::Method>("method", {verify::Method::hankel, verify::Method::panel}),
          .modes = request.count("modes"),
          .walls = walls(request)}};
  if (!request.door.keeps_results) static_cast<void>(required(request.text("output"), "-o FILE"));
  std::optional<io::RadialTable> mesh;
  if (const auto path = request.text("radii")) {
    mesh = io::read_radial_table(request.open(*path), io::RadialColumns::mesh);
  }
  io::NpyReader array{request.open(required(request.text("file"), "FILE"))};
  check_shape(array, mesh);
  const std::span<const std::size_t> shape = array.shape();
  cylinder.angles = shape[1];
  cylinder.levels = shape[2];
  cylinder.radial.sample_precision = array.epsilon();
  if (mesh) cylinder.r = nearest_doubles(mesh->r);
  const bool descending = mesh && mesh->file_order.front() != 0;

  std::vector<double> field = read_source(array);
  if (descending) reverse_radii(field, shape[0]);
  const verify::CylinderNotes notes = solve_in_place(cylinder, field);
  if (descending) reverse_radii(field, shape[0]);
  if (std::ranges::any_of(field, is_not_finite)) {
    throw io::InputError(array.name(), 0, "the solution overflows a double; scale the source down");
  }
  request.note(
      mesh ? "used " + report::summary(notes.radial)
           : fmt::format(
                 "assumed the Chebyshev mesh of `nodes --radius {} --blocks {}`; --radii names another",
                 notes.radial.radius, shape[0] / block_degree));
  if (notes.radial.extent.inner == verify::InnerEnd::first_sample) {
    request.note(fmt::format("the radii start off the axis, so f is taken as 0 inside r = {}",
                             notes.radial.extent.inner_radius));
  }
  if (notes.radial.extent.inner == verify::InnerEnd::extrapolated) {
    request.note("f is extrapolated from the first r to the axis");
  }
  const CylinderDiagnostics& found = notes.diagnostics;
  if (found.imbalance >
      std::max({noticeable(array.epsilon()), found.radial_tail, found.angular_tail, found.axial_tail})) {
    throw io::InputError(array.name(), 0,
                         fmt::format("the problem has no solution: inside a Neumann wall the mean of f must "
                                     "be 0, but is {:.1e} of its peak",
                                     found.imbalance));
  }
  if (notes.up_to_constant) {
    request.note("with a Neumann wall u is fixed only up to a constant; its mean on the wall is set to 0");
  }
  warn_about(request, notes, array.epsilon(), !mesh);
  return {.array = Array{{shape.begin(), shape.end()}, std::move(field)}};
}

}  // namespace

Job poisson_job() {
  return {
      .name = "poisson",
      .summary = "Solve Poisson's equation in a cylinder",
      .example = "poisson f.npy --radius 8 --length 16 --z free -o u.npy",
      .options = {{"FILE", "", "A .npy array of shape (radii, angles, levels)", Role::input_file},
                  {"--radius", "R", "Of the cylinder", Role::required},
                  {"--length", "L", "Of the cylinder", Role::required},
                  {"--z", "periodic|free", "What lies beyond its ends", Role::required},
                  {"--radii", "FILE", "A table of the array's r (default: those of `nodes --blocks N`)",
                   Role::input_file},
                  {"--outer", "open|dirichlet|neumann", "The wall at R: none (default), u = 0 or du/dr = 0"},
                  {"--method", "hankel|panel",
                   "panel is slower, but f need not vanish at R (default hankel)"},
                  {"--modes", "M", "Hankel modes at each order (default: as many as the blocks resolve)"},
                  output_option()},
      .run = run_poisson};
}

}  // namespace besselcert::jobs
