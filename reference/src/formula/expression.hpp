// A formula with its parameters given, in each kind of ball arithmetic. Nothing here uses the numerics of
// lib/.
#pragma once

#include "axis.hpp"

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

class Expression {
 public:
  /// The parts that do not vary are evaluated now, at the working precision. Throws std::invalid_argument if
  /// the C of a `where` has no value.
  Expression(const Formula& formula, const FormulaParameters<Ball>& parameters);

  /// In t, for r = centre + scale·t.
  [[nodiscard]] Expansion expand(const Ball& centre, const Ball& scale, long terms,
                                 const Segment& segment) const;
  /// Holds every value on the segment.
  [[nodiscard]] Ball range(const Segment& segment) const;

  [[nodiscard]] AxisForm near_axis(const Ball& reach) const;
  [[nodiscard]] AxisBound bound_near_axis(const Ball& reach) const;

  /// The C of each `where`.
  [[nodiscard]] std::vector<Ball> thresholds() const;

 private:
  template <typename Algebra>
  [[nodiscard]] typename Algebra::Value evaluate(Algebra& algebra) const {
    return value_of<Algebra, Ball>(nodes_, nodes_.size() - 1, constants_, algebra);
  }

  std::vector<Formula::Node> nodes_;
  std::vector<Ball> constants_;
};

}  // namespace besselcert::reference::detail
