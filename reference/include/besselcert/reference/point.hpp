// A function and the exact numbers at which it is wanted.
#pragma once

#include <besselcert/functions.hpp>

#include <string>
#include <string_view>

namespace besselcert::reference {

/// A double, or a decimal number that no double equals.
class Input {
 public:
  Input(double value = 0) : nearest_(value) {}

  /// The number exactly as written, which must lie within the range of double.
  [[nodiscard]] static Input decimal(std::string_view text);

  [[nodiscard]] bool is_double() const { return decimal_.empty(); }
  [[nodiscard]] double nearest() const { return nearest_; }
  /// Empty for a double.
  [[nodiscard]] const std::string& decimal_text() const { return decimal_; }
  /// Rounded to the working precision.
  [[nodiscard]] BigFloat value() const { return is_double() ? BigFloat(nearest_) : BigFloat(decimal_); }
  /// Text that reads back as this number, if read as what it is: a double or a decimal.
  [[nodiscard]] std::string to_string() const;

  friend bool operator==(const Input&, const Input&) = default;
  friend auto operator<=>(const Input&, const Input&) = default;

 private:
  double nearest_;
  std::string decimal_;
};

struct Point {
  Function function = Function::j;
  Input order{};
  Input x{};
  Input y = x;  ///< only `ik` uses it

  friend bool operator==(const Point&, const Point&) = default;
  friend auto operator<=>(const Point&, const Point&) = default;
};

/// Such as "IK(2, 0.5, 0.75)".
[[nodiscard]] std::string to_string(const Point& point);

/// Throws std::domain_error or LimitExceeded unless the function is defined there.
void check_domain(const Point& point);

/// What the library computes in T at the inputs rounded to T.
template <std::floating_point T>
[[nodiscard]] T evaluate_in(const Point& point) {
  return evaluate(point.function, static_cast<T>(point.order.nearest()), static_cast<T>(point.x.nearest()),
                  static_cast<T>(point.y.nearest()));
}

namespace detail {

/// The extra precision at which rounding the decimal inputs no longer changes the value or its domain.
[[nodiscard]] int input_bits(const Point& point);

}  // namespace detail
}  // namespace besselcert::reference
