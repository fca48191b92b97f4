// A formula with its parameters given, in each kind of ball arithmetic. Nothing here uses the numerics of
// lib/, but to propose a zero that is then proven.
//
// An Expression is always real. For a formula that can be complex, make one for each part:
//
//   if (formula.can_be_complex(!kappa_imag.is_zero())) {
//     const Expression real(formula, {order, kappa_real, radius}, kappa_imag, Part::real);
//     const Expression imag(formula, {order, kappa_real, radius}, kappa_imag, Part::imag);
//   }
//
// Each gives the same enclosures and series in the real variable r as a real formula does. The imaginary part
// of a real formula is exactly 0.
#pragma once

#include <besselcert/reference/comparison.hpp>

#include <optional>

#include "axis.hpp"
#include "expressions/evaluator.hpp"

namespace besselcert::reference::detail {

struct Expansion {
  Series series;
  bool smooth;  ///< as in SeriesAlgebra
};

/// |value| ≤ size·r^exponent next to the axis. The size is infinite if nothing is known.
struct AxisBound {
  Ball exponent;
  Ball size;
};

/// |value| ≤ size·(r/edge)^exponent for every r ≥ edge. Both are exact, and the size is infinite if nothing
/// is known.
struct TailBound {
  Ball size;
  Ball exponent;
  /// If set, the value keeps its sign, and its size stays above some multiple of r to this power.
  std::optional<Ball> least_exponent{};
};

class Expression {
 public:
  /// The parts that do not vary are evaluated now, at the working precision. Throws std::invalid_argument if
  /// the C of a `where` has no value, or if the formula can be complex.
  Expression(const Formula& formula, const FormulaParameters<Ball>& parameters);
  /// One part of any formula, where kappa is parameters.kappa + i·kappa_imag.
  Expression(const Formula& formula, const FormulaParameters<Ball>& parameters, const Ball& kappa_imag,
             Part part);

  /// In t, for r = centre + scale·t.
  [[nodiscard]] Expansion expand(const Ball& centre, const Ball& scale, long terms,
                                 const Segment& segment) const;
  /// Holds every value on the segment.
  [[nodiscard]] Ball range(const Segment& segment) const;

  [[nodiscard]] AxisForm near_axis(const Ball& reach) const;
  [[nodiscard]] AxisBound bound_near_axis(const Ball& reach) const;

  /// The edge is at least 1. With an opening above 0, a finite bound also proves that the formula is analytic
  /// on each disc |z − r| ≤ opening·r, and it holds on all of that disc.
  [[nodiscard]] TailBound bound_tail(const Ball& edge, const Ball& opening) const;

  /// The C of each `where`.
  [[nodiscard]] std::vector<Ball> thresholds() const;

 private:
  template <typename Algebra>
  class Walk;

  template <typename Algebra>
  [[nodiscard]] typename Algebra::Value evaluate(Algebra& algebra) const;

  Formula formula_;
  Part part_;
  VariableSet complex_variables_;
  std::vector<ComplexBall> constants_;  ///< of the terms that do not vary, within those that do
  std::vector<int> uses_;               ///< how many terms have each as an operand
};

/// The variables of a source, but for r.
[[nodiscard]] Scope source_scope(const FormulaParameters<Ball>& parameters, const Ball& kappa_imag);

}  // namespace besselcert::reference::detail
