// The size and the phase of J to leading order, in plain double, for choosing methods and starting points.
#pragma once

#include <cmath>
#include <numbers>

namespace besselcert::detail {

/// For x < ν, J(x) ≤ e^(−decay_exponent) (DLMF 10.14.5).
inline double decay_exponent(double order, double x) {
  const double w = std::sqrt((order - x) * (order + x));
  return order * std::log((order + w) / x) - w;
}

/// For x > ν, J(x) oscillates like cos(leading_phase − π/4).
inline double leading_phase(double order, double x) {
  const double w = std::sqrt((x - order) * (x + order));
  return w - order * std::atan2(w, order);
}

/// Where the leading phase is (index − 1/4)π: within a fiftieth of the gap between zeros of the true one.
inline double estimate_zero(double order, double index) {
  const double target = (index - 0.25) * std::numbers::pi;
  // The phase is convex, so Newton's method descends to the root from this point beyond it.
  double x = target + order * std::numbers::pi / 2;
  for (int iteration = 0; iteration < 64; ++iteration) {
    const double excess = leading_phase(order, x) - target;
    if (excess < 1e-4) break;
    x -= excess * x / std::sqrt((x - order) * (x + order));
  }
  return x;
}

}  // namespace besselcert::detail
