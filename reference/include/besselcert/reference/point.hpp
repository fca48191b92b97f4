// A function and the exact numbers at which it is wanted.
#pragma once

#include <besselcert/functions.hpp>

#include <cmath>
#include <compare>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>

namespace besselcert::reference {

/// A double, or a number that no double equals. Those may be as large or small as binary128's.
class Input {
 public:
  Input(double value = 0) : nearest_(value) {}
  /// A long double, or one of Boost's numbers, with every bit.
  template <AdaptedScalar T>
  Input(const T& value) : Input(exact(BigFloat(value))) {}

  /// The number exactly as written.
  [[nodiscard]] static Input decimal(std::string_view text);
  /// Exactly this number. to_string() gives `shown`, or else digits enough to read back in binary128.
  [[nodiscard]] static Input exact(const BigFloat& value, std::string shown = {});

  [[nodiscard]] bool is_double() const { return text_.empty(); }
  /// Whether a BigFloat can hold it exactly.
  [[nodiscard]] bool is_binary() const;
  [[nodiscard]] bool is_finite() const { return !is_double() || std::isfinite(nearest_); }
  /// −1, 0 or 1.
  [[nodiscard]] int sign() const {
    return is_double() && nearest_ == 0 ? 0 : std::signbit(nearest_) ? -1 : 1;
  }
  /// It overflows and underflows as a double does.
  [[nodiscard]] double nearest() const { return nearest_; }
  /// Empty for a double, and hexadecimal if made by exact().
  [[nodiscard]] const std::string& decimal_text() const { return text_; }
  /// A decimal is rounded to the working precision.
  [[nodiscard]] BigFloat value() const;
  /// Text that reads back as this number, if read as what it is: a decimal, or a number of some format.
  [[nodiscard]] std::string to_string() const;

  friend bool operator==(const Input& a, const Input& b) { return a.key() == b.key(); }
  friend std::partial_ordering operator<=>(const Input& a, const Input& b) { return a.key() <=> b.key(); }

 private:
  [[nodiscard]] std::tuple<double, const std::string&> key() const { return {nearest_, text_}; }

  double nearest_;
  std::string text_;
  std::string shown_;
};

struct Point {
  Function function = Function::j;
  Input order{};
  Input x{};
  Input y = x;  ///< only where takes_y(function)
  /// If set, x is complex. On the cut along the negative axis, the sign of a zero here chooses the side.
  std::optional<Input> x_imag{};

  [[nodiscard]] bool below_axis() const { return x_imag && std::signbit(x_imag->nearest()); }

  friend bool operator==(const Point& a, const Point& b) { return a.key() == b.key(); }
  friend std::partial_ordering operator<=>(const Point& a, const Point& b) { return a.key() <=> b.key(); }

 private:
  using Key =
      std::tuple<Function, const Input&, const Input&, const Input&, const std::optional<Input>&, bool>;
  [[nodiscard]] Key key() const { return {function, order, x, y, x_imag, below_axis()}; }
};

/// Such as "IK(2, 0.5, 0.75)" or "K(0, -1+0j)".
[[nodiscard]] std::string to_string(const Point& point);

enum class ValueKind {
  real,
  complex,   ///< x has an imaginary part, though it may be zero, or the function is one of Hankel's
  not_real,  ///< x is real, and there is no real value
};

/// Throws std::domain_error or LimitExceeded unless the function is defined there.
[[nodiscard]] ValueKind value_kind(const Point& point);

/// The same, and it also throws where the kind is `not_real`.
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
