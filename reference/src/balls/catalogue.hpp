// Each function's definition in ball arithmetic. It is written apart from the catalogue of lib/, so that a
// wrong entry there cannot confirm itself.
#pragma once

#include <optional>

#include "balls/complex_bessel.hpp"
#include "values/rational.hpp"

namespace besselcert::reference::detail {

/// A point with a finite x, as balls at the working precision.
struct Request {
  Ball order;
  Place at;  ///< x is 0 only for the product
  Ball y;
  Ball reduction;  ///< the value is wanted times e^(−reduction)
  int bits;        ///< of a zero
  std::optional<Ball> hint;

  [[nodiscard]] Ball x() const { return at.z.real(); }
};

/// The value where x is 0 or infinite, or y is. Empty elsewhere, and where `enclosure` can give it.
using Limit = std::optional<ComplexBall>;

/// What makes the value leave MPFR's range at large arguments.
enum class Growth { none, with_size_of_x, against_x, with_x_against_y };

struct Definition {
  Function function;
  ComplexBall (*enclosure)(const Request&);
  Limit (*limit)(const Point&) = nullptr;
  Growth growth = Growth::none;
  std::optional<mpq_class> (*rational)(const Point&) = nullptr;
};

/// That of an added function has no members set: enclose_formula() gives its values.
[[nodiscard]] const Definition& definition(Function function);

}  // namespace besselcert::reference::detail
