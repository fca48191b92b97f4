// The panel solver in a cylinder or a sphere.
//
// In a sphere, w = √r·u solves the cylinder's equation of order n + 1/2 with the source √r·f. No polynomial
// follows √r at the centre. So f is interpolated first, and √r·f is then sampled on blocks that close in on
// it.
#pragma once

#include <besselcert/panel_solver.hpp>
#include <besselcert/reference/formula_problem.hpp>

namespace besselcert::verify::detail {

/// What sampling √r·f anew may cost, relative to max|u|.
inline constexpr double sphere_resampling_error = 1e-21;

template <Scalar T>
struct RadialOperator {
  T order;
  T kappa;
  reference::Geometry geometry;
};

template <Scalar T>
class RadialPanels {
 public:
  RadialPanels(RadialOperator<T> equation, std::vector<RadialGrid<T>> pieces, OutputOptions<T> output = {});

  /// f is given at the nodes of the pieces, laid end to end.
  [[nodiscard]] RadialSolution<T> solve(std::span<const T> f, const Walls<T>& walls) const;

 private:
  [[nodiscard]] RadialSolution<T> solve_in_sphere(std::span<const T> f, Walls<T> walls) const;

  RadialOperator<T> equation_;
  std::vector<RadialGrid<T>> pieces_;
  OutputOptions<T> output_;
  std::optional<PanelSolver<T>> cylinder_;
};

}  // namespace besselcert::verify::detail
