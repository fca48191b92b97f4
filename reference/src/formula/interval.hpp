// Arithmetic on the two ends of a range, which may be infinite. It gives no derivatives, but unlike a ball it
// keeps a sign: sqrt(1 - r) and exp(-1/(1 - r)) stay bounded all the way to r = 1.
#pragma once

#include "series.hpp"

namespace besselcert::reference::detail {

/// The ends are exact. NaN ends mean that the value may not be real.
struct Interval {
  Ball low;
  Ball high;

  [[nodiscard]] static Interval around(const Ball& x);
  /// Not finite unless both ends are.
  [[nodiscard]] Ball ball() const;
};

struct IntervalAlgebra {
  using Value = Interval;

  Segment segment;

  [[nodiscard]] Interval variable() const { return {lower_end(segment.low), upper_end(segment.high)}; }
  [[nodiscard]] static Interval constant(const Ball& x) { return Interval::around(x); }
  [[nodiscard]] static Interval add(const Interval& a, const Interval& b);
  [[nodiscard]] static Interval multiply(const Interval& a, const Interval& b);
  [[nodiscard]] static Interval divide(const Interval& a, const Interval& b);
  [[nodiscard]] static Interval power(const Interval& base, const Ball& exponent);
  [[nodiscard]] static Interval unary(Unary operation, const Interval& x);
  [[nodiscard]] static Interval bessel(Cylinder kind, const Ball& order, const Interval& x);
  [[nodiscard]] static Interval either(const Interval& a, const Interval& b);
  [[nodiscard]] Branch branch(const Ball& threshold, bool inclusive) const {
    return segment.branch(threshold, inclusive);
  }
};

}  // namespace besselcert::reference::detail
