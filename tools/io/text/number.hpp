// Numbers as programs print them: 1.5, 1.0D+00, Fortran's 1.0-300, Mathematica's 1.5`*^-3 and 1/2, 0x1.8p0,
// Inf and NaN in any spelling, and 1.5+2j.
#pragma once

#include <besselcert/reference/point.hpp>
#include <besselcert/scalar.hpp>
#include <besselcert/verify/check.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace besselcert::io {

/// What the text of an input stands for: the nearest number of a format, or with none, just what it says.
struct InputMode {
  std::optional<verify::FloatType> format;

  static const InputMode nearest_double, nearest_float, decimal;
  friend bool operator==(const InputMode&, const InputMode&) = default;
};
inline constexpr InputMode InputMode::nearest_double{verify::FloatType::binary64};
inline constexpr InputMode InputMode::nearest_float{verify::FloatType::binary32};
inline constexpr InputMode InputMode::decimal{};

[[nodiscard]] std::string_view name(InputMode mode);

/// The most digits that a double is printed with: a little beyond the 19 of numpy.savetxt.
inline constexpr int longest_print = 21;

struct Number {
  std::string text;                            ///< as C would read it
  double nearest = 0;                          ///< an infinity or a zero, if the number is out of range
  std::optional<verify::Printing> printing{};  ///< for a finite decimal
  char decimal_mark = 0;                       ///< '.' or ',', if it has one
  bool recurring = false;                      ///< a fraction such as 1/3, of which `text` has 80 digits

  [[nodiscard]] static Number exactly(double value);
  [[nodiscard]] static Number exactly(const BigFloat& value);

  /// Whether the mark could be a thousands separator, as in 1,024.
  [[nodiscard]] bool may_be_grouped() const;
  [[nodiscard]] bool is_zero() const { return nearest == 0 && in_full() == 0; }

  /// With every digit.
  [[nodiscard]] BigFloat in_full() const;
  [[nodiscard]] BigFloat nearest_in(verify::FloatType type) const;
  /// That number, as the nearest double.
  [[nodiscard]] double rounded_to(verify::FloatType type) const;
  /// Whether it is finite and not zero, but rounds to an infinity or a zero.
  [[nodiscard]] bool is_beyond(verify::FloatType type) const;
  /// Whether it is longer than the type needs, and is no number of the type printed at length.
  [[nodiscard]] bool has_more_digits_than(verify::FloatType type) const;

  /// Throws LimitExceeded if a finite number is too large for the mode's format.
  [[nodiscard]] reference::Input as_input(InputMode mode) const;
  /// The nearest number of the type if the text could be that number printed, and otherwise every digit.
  [[nodiscard]] BigFloat as_written(verify::FloatType type = verify::FloatType::binary64) const;
};

template <Scalar T>
[[nodiscard]] std::vector<T> values_of(const std::vector<Number>& column, InputMode mode) {
  std::vector<T> values;
  values.reserve(column.size());
  for (const Number& number : column) {
    values.push_back(static_cast<T>(mode.format ? number.nearest_in(*mode.format) : number.in_full()));
  }
  return values;
}

struct ComplexNumber {
  Number real;
  std::optional<Number> imag{};  ///< if one was written
};

/// Takes a decimal comma as well as a point.
[[nodiscard]] std::optional<Number> parse_number(std::string_view text);

/// A real number, or 1.5+2j, (1.5 + 2i), 1.5 + 2*I, 1.5 + 2im or Fortran's (1.5,2.0).
[[nodiscard]] std::optional<ComplexNumber> parse_complex(std::string_view text);

/// Throws std::invalid_argument unless the text is a finite number with no decimal comma.
[[nodiscard]] Number finite_number(std::string_view text);

/// Throws std::invalid_argument unless the text is a whole number from 0 to 2^53.
[[nodiscard]] std::size_t whole_number(std::string_view text);

/// Why parse_number() refuses this text.
[[nodiscard]] std::string why_not_a_number(std::string_view text);

/// The shortest text that reads back as this double.
[[nodiscard]] inline std::string shortest(double x) { return reference::Input(x).to_string(); }

}  // namespace besselcert::io
