#include "measure/formula_places.hpp"

#include <besselcert/detail/interruption.hpp>
#include <besselcert/reference/quick_values.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace besselcert::verify::detail {

std::vector<double> sign_changes(Function function, double order, double low, double high) {
  constexpr int intervals = 48;
  constexpr double farthest = 64;  // beyond, the zeros of an oscillating function would be too dense to scan
  const auto sign_at = [&](double x) {
    besselcert::detail::stop_if_asked();
    const std::optional<reference::QuickValue> value = reference::quick_value(function, order, x, x, 100);
    return !value ? 0 : value->high > 0 ? 1 : -1;
  };
  const double nearest = std::clamp(0.0, low, high);
  const double reach = farthest + 2 * std::abs(order);
  low = std::max(low, nearest - reach);
  high = std::min(high, nearest + reach);
  std::vector<double> places;
  double left = low;
  int left_sign = sign_at(left);
  for (int k = 1; k <= intervals; ++k) {
    const double right = low + (high - low) * k / intervals;
    const int right_sign = sign_at(right);
    if (left_sign * right_sign < 0) {
      double above = right;
      double middle = std::midpoint(left, above);
      for (int step = 0; step < 64 && middle != left && middle != above; ++step) {
        const int sign = sign_at(middle);
        if (sign == 0) break;
        (sign == left_sign ? left : above) = middle;
        middle = std::midpoint(left, above);
      }
      places.push_back(middle);
    }
    left = right;
    left_sign = right_sign;
  }
  return places;
}

}  // namespace besselcert::verify::detail
