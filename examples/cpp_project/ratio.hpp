#pragma once

#include <cmath>

/// I(order + 1, x) / I(order, x), by the descending recursion from far enough above.
inline double ratio(double order, double x) {
  double result = 0;
  for (int k = 40 + static_cast<int>(std::sqrt(60 * x)); k > 0; --k) {
    result = x / (2 * (order + k) + x * result);
  }
  return result;
}
