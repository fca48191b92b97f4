// The operator L = d²/dr² + (1/r)·d/dr − n²/r² − κ² on [A, R], its homogeneous solutions, and its walls.
//
// The Green's function of the open problem is −s·I(r<)·K(r>), where r·(I′K − IK′) = 1. Both terms of that
// Wronskian are positive, I rises and K falls. So with G = I(r<)·K(r>),
//
//   G ≤ I(s)·K(s) ≤ I(R)·K(R) + ln(R/s),   and   |∂G/∂r| ≤ 1/r.
//
// Also I·K ≤ 1/max(2n, κs), since r⁻ⁿI rises while rⁿK and e^(κr)·K fall.
// Unless 0 < n < 1, I′ rises too, and |∂G/∂r| ≤ 1/s. For n = κ = 0, G = −ln r> obeys the same with |ln R|.
#pragma once

#include <besselcert/reference/formula_problem.hpp>

#include "formula/series.hpp"

namespace besselcert::reference::detail {

struct ValueAndSlope {
  Ball value;
  Ball slope;
};

/// I and K at one radius, as far as the walls need them.
struct Homogeneous {
  ValueAndSlope regular;
  ValueAndSlope decaying;
};

class Equation {
 public:
  explicit Equation(const FormulaProblem& problem);

  Ball order;
  Ball kappa;
  Ball inner_radius;
  Ball radius;
  Walls<Ball> walls;

  [[nodiscard]] FormulaParameters<Ball> parameters() const { return {order, kappa, radius}; }
  [[nodiscard]] bool reaches_axis() const { return inner_radius.is_zero(); }
  [[nodiscard]] bool is_logarithmic() const { return order.is_zero() && kappa.is_zero(); }
  /// Whether u may go like rⁿ with 0 < n < 1.
  [[nodiscard]] bool is_steep_at_axis() const { return !order.is_zero() && !certainly_at_most(1, order); }

  /// I, for r ≥ 0. On the axis its slope is taken as 0 except at order 1.
  [[nodiscard]] ValueAndSlope regular(const Ball& r) const;
  /// K, for r > 0.
  [[nodiscard]] ValueAndSlope decaying(const Ball& r) const;

  /// Bounds |G(r, s)| for every r, and every s from this one up.
  [[nodiscard]] Ball green_bound(const Ball& s) const;

  [[nodiscard]] Homogeneous for_walls(const Ball& r) const;

  /// The multiples of I and K that take a solution of the open problem, with these ends, to the walls.
  /// Throws NoUniqueSolution.
  [[nodiscard]] std::pair<Ball, Ball> fit_walls(const ValueAndSlope& at_inner,
                                                const ValueAndSlope& at_outer) const;

 private:
  Ball green_at_radius_;
  Homogeneous at_inner_;
  Homogeneous at_outer_;
};

[[nodiscard]] inline Ball left_side(const Wall<Ball>& wall, const ValueAndSlope& y) {
  return wall.alpha * y.value + wall.beta * y.slope;
}

/// r·(a·b′ − a′·b).
[[nodiscard]] inline Ball wronskian(const Ball& r, const ValueAndSlope& a, const ValueAndSlope& b) {
  return r * (a.value * b.slope - a.slope * b.value);
}

/// For sizes, which are exact and may be infinite.
[[nodiscard]] inline bool is_smaller(const Ball& a, const Ball& b) {
  return arf_cmp(arb_midref(a.get()), arb_midref(b.get())) < 0;
}
[[nodiscard]] inline Ball larger(const Ball& a, const Ball& b) { return is_smaller(a, b) ? b : a; }
[[nodiscard]] inline Ball smaller(const Ball& a, const Ball& b) { return is_smaller(a, b) ? a : b; }
[[nodiscard]] inline Ball size_of(const Ball& x) { return upper_end(abs(x)); }
[[nodiscard]] inline Ball least_size_of(const Ball& x) { return larger(0, lower_end(abs(x))); }

}  // namespace besselcert::reference::detail
