// A function next to the axis, as rᵃ·g(r), so that powers of r cancel before anything is divided by zero.
//
// g has two series: at r = 0, and over the whole of [0, reach]. If g(0) is exactly 0, then by Taylor's
// theorem each coefficient of g/r lies in the next one of g, and a factor r moves from g to the power.
#pragma once

#include "series.hpp"

namespace besselcert::reference::detail {

struct AxisForm {
  Ball exponent;
  Series at_axis;
  Series nearby;
  long terms;  ///< that are known of both series

  /// With the factors r that can be seen moved into the exponent. Each costs a term, of which this many stay.
  [[nodiscard]] AxisForm reduced(long kept = 1) const;
};

struct AxisAlgebra {
  using Value = AxisForm;
  static constexpr long max_terms = 24;

  Ball reach;

  [[nodiscard]] AxisForm variable() const { return {0, {0, 1}, {hull(0, reach), 1}, max_terms}; }
  [[nodiscard]] static AxisForm constant(const Ball& x) { return {0, {x}, {x}, max_terms}; }
  [[nodiscard]] AxisForm add(const AxisForm& a, const AxisForm& b) const;
  [[nodiscard]] static AxisForm multiply(const AxisForm& a, const AxisForm& b);
  [[nodiscard]] static AxisForm divide(const AxisForm& a, const AxisForm& b);
  [[nodiscard]] static AxisForm power(const AxisForm& base, const Ball& exponent);
  [[nodiscard]] AxisForm unary(Unary operation, const AxisForm& x) const;
  [[nodiscard]] AxisForm bessel(Cylinder kind, const Ball& order, const AxisForm& x) const;
  [[nodiscard]] static AxisForm either(const AxisForm& a, const AxisForm& b);
  [[nodiscard]] Branch branch(const Ball& threshold, bool inclusive) const {
    return Segment{0, reach}.branch(threshold, inclusive);
  }

  /// The same function with an exponent of 0. It is not finite if the function may be unbounded.
  [[nodiscard]] AxisForm plain(const AxisForm& x) const;
};

}  // namespace besselcert::reference::detail
