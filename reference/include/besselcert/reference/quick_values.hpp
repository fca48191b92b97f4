// Values from pairs of doubles, a hundred times sooner than true_values() gives them, each with a bound on
// its error. A caller decides what it can from them, and asks true_values() for the rest.
//
// The bounds are estimates: what the methods are built to deliver, with a wide margin that is tested against
// Arb. docs/method.md has the figures.
#pragma once

#include <besselcert/catalogue.hpp>

#include <cstddef>
#include <optional>
#include <span>

namespace besselcert::reference {

/// (high + low)·2^twos, with 1 ≤ |high| < 2.
struct QuickValue {
  /// Of a value beyond 2^±farthest, only that and its sign are known, and `twos` is ±farthest.
  static constexpr int farthest = 1 << 16;

  double high = 1;
  double low = 0;
  int twos = 0;
  double relative_error = 0;
};

/// The value at a point of the domain, to about `bits` bits away from its zeros. It is empty where the value
/// is not real, and where a pair of doubles is of no use, as at x = 0.
[[nodiscard]] std::optional<QuickValue> quick_value(Function function, double order, double x, double y,
                                                    int bits);

/// Each value is within radius[i] of high[i] + low[i]. Where nothing is known the radius is infinite. A value
/// beyond 2^300 may be given as an infinity, with radius 0.
struct Sweep {
  std::span<double> high;
  std::span<double> low;
  std::span<double> radius;
};

/// The values at x = first, first + step, …, for formats up to float: about 45 bits of the envelope, in a few
/// nanoseconds each. The step is a power of two, and the x are floats of one sign that have real values.
void sweep(Function function, double order, double first, double step, const Sweep& values);

}  // namespace besselcert::reference
