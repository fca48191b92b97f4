// Each function's definition in ball arithmetic. It is written apart from the catalogue of lib/, so that a
// wrong entry there cannot confirm itself.
#pragma once

#include <optional>

#include "ball.hpp"

namespace besselcert::reference::detail {

/// A point, as balls at the working precision.
struct Request {
  Ball order;  ///< its magnitude
  Ball x;      ///< likewise
  Ball y;
  int order_parity;  ///< (−1)^n if the order is negative, else 1
  int x_parity;      ///< (−1)^n if x is negative, else 1
  Ball reduction;    ///< the value is wanted times e^(−reduction)
  int bits;          ///< of a zero
  std::optional<Ball> hint;
};

struct Definition {
  Function function;
  Ball (*enclosure)(const Request&);
  /// The limit where x or y is zero, if it needs no arithmetic.
  std::optional<double> (*on_axis)(const Point&);
  /// For large arguments the value is about e^(x_growth·|x| + y_growth·y).
  int x_growth = 0;
  int y_growth = 0;
};

[[nodiscard]] const Definition& definition(Function function);

}  // namespace besselcert::reference::detail
