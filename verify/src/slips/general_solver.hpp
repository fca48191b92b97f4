// Every solution of u″ + a·u′/r − (b/r² + c)·u = d·f, for any complex coefficients, to about six digits.
//
// The solvers of lib/ need a = 1, b ≥ 0 and c ≥ 0, which a slip does not respect. This one steps outward by
// collocation at two Gauss points. After each step it removes the growing solution from the others, as in
// Godunov's orthogonal sweep, so that nothing overflows. It imposes no walls, and so meets no resonance.
#pragma once

#include "slips/rows.hpp"

namespace besselcert::verify::detail::fitting {

struct State {
  Complex u{};
  Complex slope{};
};

/// A solution in the rows, and at the two ends. On a disc the inner end is the first row.
struct Curve {
  Column u{};
  State inner{};
  State outer{};

  void add(Complex factor, const Curve& other);
  [[nodiscard]] const State& end(bool is_outer) const { return is_outer ? outer : inner; }
};

struct GeneralSolution {
  Curve particular{};
  std::array<Curve, 2> homogeneous{};
};

/// The least-squares combination of the curves, of which there is at least one.
[[nodiscard]] Curve closest(const Rows& rows, std::span<const Curve> curves, const Column& values);
[[nodiscard]] Curve closest(const Rows& rows, const GeneralSolution& solution, Column values);

/// values − curve.
[[nodiscard]] Column left_over(Column values, const Curve& curve);

/// How much of ∫|f| a scheme on the solver's grid could misplace, by moving f one step.
struct SourceRoughness {
  double total = 0;
  double largest_jump = 0;  ///< the part that is due to one place
};

class GeneralSolver {
 public:
  /// Evaluates f, once for all solves. Solutions are in the unit of the rows.
  GeneralSolver(const Equation& equation, const Rows& rows);

  [[nodiscard]] GeneralSolution solve(const Coefficients& coefficients) const;

  [[nodiscard]] double end(bool outer) const { return outer ? mesh_.back() : mesh_.front(); }
  [[nodiscard]] SourceRoughness roughness(const Rows& rows) const;

 private:
  std::vector<double> mesh_;
  std::vector<std::size_t> row_nodes_;  ///< where each row is in the mesh
  std::vector<double> gauss_points_;    ///< two for each step
  Column f_;                            ///< at those
  double length_;                       ///< over which u varies: it makes a slope comparable with a value
};

}  // namespace besselcert::verify::detail::fitting
