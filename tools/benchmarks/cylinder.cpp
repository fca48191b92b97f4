// The cylinder from samples, as `poisson` solves it, with the estimate of its error.
#include <besselcert/verify/sampled_cylinder.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "comparison.hpp"

namespace besselcert::bench {
namespace {

struct Shape {
  std::size_t radii;
  std::size_t angles;
  std::size_t levels;

  [[nodiscard]] std::string text() const { return fmt::format("{} × {} × {}", radii, angles, levels); }
};

/// Calls visit(index, u, f) at each point, for u = (1 − r²)·eˣ·Z(z) in a pipe of radius 1. f touches the
/// wall, and any caps.
template <typename Visit>
void for_each_point(const verify::SampledCylinder& pipe, std::size_t radii, Visit visit) {
  std::vector<std::pair<double, double>> along;  // Z and Z″
  for (const double z : verify::detail::levels_of(pipe)) {
    const double sine = std::sin(std::numbers::pi * z);
    const double bend = std::numbers::pi * std::numbers::pi * (1 - sine * sine - sine);
    along.push_back(has_caps(pipe.z) ? std::pair(z * (2 - z) * std::exp(z), (2 - z * (z + 2)) * std::exp(z))
                                     : std::pair(std::exp(sine), bend * std::exp(sine)));
  }
  std::size_t index = 0;
  for (const double r : verify::detail::radii_of(pipe, radii)) {
    for (std::size_t j = 0; j < pipe.angles; ++j) {
      const double x =
          r * std::cos(2 * std::numbers::pi * static_cast<double>(j) / static_cast<double>(pipe.angles));
      const double across = (1 - r * r) * std::exp(x);
      const double laplacian = across - 4 * (1 + x) * std::exp(x);
      for (const auto& [value, second] : along) {
        visit(index++, across * value, laplacian * value + across * second);
      }
    }
  }
}

/// The time includes a comparison with the exact solution, and an error of 1e-13 stops the benchmark.
Implementation in_pipe(std::string name, Shape shape, AxialBoundary ends = AxialBoundary::periodic) {
  const auto prepare = [=]() -> Work {
    verify::SampledCylinder pipe{.length = 2,
                                 .z = ends,
                                 .radial = {.radius = 1},
                                 .angles = shape.angles,
                                 .levels = shape.levels,
                                 .levels_at = Placement::centres,
                                 .even_radii = Placement::centres};
    pipe.radial.walls.outer = Wall<reference::Input>::dirichlet();
    std::vector<double> field(shape.radii * shape.angles * shape.levels);
    for_each_point(pipe, shape.radii, [&](std::size_t i, double /*u*/, double f) { field[i] = f; });
    return [=, field = std::move(field)]() mutable {
      solve_in_place(pipe, field);
      double error = 0;
      double peak = 0;
      for_each_point(pipe, shape.radii, [&](std::size_t i, double u, double /*f*/) {
        error = std::max(error, std::abs(field[i] - u));
        peak = std::max(peak, u);
      });
      if (!(error < 1e-13 * peak)) {
        throw std::runtime_error(fmt::format("the pipe is off by {}", error / peak));
      }
    };
  };
  return {.name = std::move(name), .prepare = prepare, .once = true};
}

Implementation numpy_in_pipe(Shape shape) {
  return {.name = "NumPy, second order", .prepare = {}, .timed_elsewhere = [=] {
            return seconds_in_python(
                "numpy_cylinder.py",
                {std::to_string(shape.radii), std::to_string(shape.angles), std::to_string(shape.levels)});
          }};
}

}  // namespace

void add_pipe_comparisons(Comparisons& all) {
  constexpr Shape base{256, 64, 256};
  constexpr Shape finer{2560, 64, 256};
  all.push_back({"pipe",
                 "`poisson`, " + base.text() + " (32 MiB), periodic",
                 "0.2",
                 in_pipe("ours", base),
                 {numpy_in_pipe(base)}});
  all.push_back({"pipe",
                 "The same between Dirichlet caps",
                 "",
                 in_pipe("ours", base, AxialBoundary::dirichlet),
                 {numpy_in_pipe(base)}});
  all.push_back({"pipe",
                 "Periodic, beside ten times the radii",
                 "at most 15",
                 in_pipe("ours", base),
                 {in_pipe(finer.text() + " (320 MiB)", finer)}});
  for (const Shape prime : {Shape{256, 61, 256}, Shape{256, 64, 251}}) {
    all.push_back({"pipe",
                   "A prime size, " + prime.text(),
                   "0.25",
                   in_pipe("ours", prime),
                   {in_pipe(base.text(), base)}});
  }
}

}  // namespace besselcert::bench
