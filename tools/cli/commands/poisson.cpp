#include <besselcert/cylinder_solver.hpp>
#include <besselcert/radial_grid.hpp>

#include <cmath>

#include "cli/console.hpp"
#include "cli/settings.hpp"
#include "io/npy.hpp"

namespace besselcert::cli {
namespace {

void warn_about(const CylinderDiagnostics& found, double precision) {
  const double noticeable = std::max(1e-12, 8 * precision);
  const auto check = [&](double size, std::string_view trouble, std::string_view remedy) {
    if (size > noticeable) warn(fmt::format("the source {} ({:.1e} of its peak); {}", trouble, size, remedy));
  };
  check(found.wall, "does not vanish at R", "use a larger radius");
  check(found.ends, "touches the ends of the free-space box", "use a longer box");
  check(found.radial_tail, "is unresolved in r", "use more blocks, or raise --modes");
  check(found.angular_tail, "is unresolved in theta", "use more angles");
  check(found.axial_tail, "is unresolved in z", "use more levels");
}

Status run(const Arguments& arguments) {
  CylinderOptions<double> options{.radius = required(arguments.number("radius"), "--radius"),
                                  .length = required(arguments.number("length"), "--length"),
                                  .modes = arguments.count("modes"),
                                  .plan_bytes = 0};
  options.z = required(
      arguments.choice<AxialBoundary>("z", {AxialBoundary::periodic, AxialBoundary::free_space}), "--z");
  io::OutputFile output(required(arguments.text("output"), "-o FILE"));
  io::NpyReader array{io::InputFile(required(arguments.text("file"), "FILE"))};
  const std::span<const std::size_t> shape = array.shape();
  if (shape.size() != 3 || shape[0] % block_degree != 1 || shape[0] == 1 || shape[1] == 0 || shape[2] == 0) {
    throw io::InputError(
        array.name(), 0,
        fmt::format(
            "the shape is ({}), but must be (16N + 1, angles, levels), on the radii of `nodes --blocks N`",
            fmt::join(shape, ", ")));
  }
  options.blocks = shape[0] / block_degree;
  options.angles = shape[1];
  options.levels = shape[2];
  const CylinderSolver<double> solver(options);

  std::vector<double> field = array.read_cube();
  const auto not_finite = [](double value) { return !std::isfinite(value); };
  if (const auto bad = std::ranges::find_if(field, not_finite); bad != field.end()) {
    const auto at = static_cast<std::size_t>(bad - field.begin());
    throw io::InputError(
        array.name(), 0,
        fmt::format("the value at [{}, {}, {}] is {}; the source must be finite", at / (shape[1] * shape[2]),
                    at / shape[2] % shape[1], at % shape[2], std::isnan(*bad) ? "NaN" : "infinite"));
  }
  warn_about(solver.solve_in_place(field), array.epsilon());
  if (std::ranges::any_of(field, not_finite)) {
    throw io::InputError(array.name(), 0, "the solution overflows a double; scale the source down");
  }
  output.write(io::npy_header(shape));
  output.write({reinterpret_cast<const char*>(field.data()), field.size() * sizeof(double)});
  output.commit();
  return Status::done;
}

}  // namespace

Command poisson_command() {
  return {.name = "poisson",
          .summary = "Solve Poisson's equation in a cylinder",
          .example = "poisson f.npy --radius 8 --length 16 --z free -o u.npy",
          .options = {{"FILE", "", "A .npy array of shape (16N + 1, angles, levels)", Role::input_file},
                      {"--radius", "R", "Of the cylinder", Role::required},
                      {"--length", "L", "Of the cylinder", Role::required},
                      {"--z", "periodic|free", "What lies beyond its ends", Role::required},
                      {"--modes", "M", "Hankel modes at each order (default: as many as the blocks resolve)"},
                      output_option()},
          .run = run};
}

}  // namespace besselcert::cli
