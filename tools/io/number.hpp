// Numbers as programs print them: 1.5, 1.0D+00, Fortran's 1.0-300, 0x1.8p0, and Inf and NaN in any spelling.
#pragma once

#include <besselcert/reference/point.hpp>
#include <besselcert/verify/check.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace besselcert::io {

/// What the text of an input stands for.
enum class InputMode { nearest_double, nearest_float, decimal };

[[nodiscard]] std::string_view name(InputMode mode);

/// The most digits that a double is printed with: a little beyond the 19 of numpy.savetxt.
inline constexpr int longest_print = 21;

struct Number {
  std::string text;                            ///< as C would read it
  double nearest = 0;                          ///< an infinity or a zero, if the number is out of range
  std::optional<verify::Printing> printing{};  ///< for a finite decimal
  char decimal_mark = 0;                       ///< '.' or ',', if it has one

  /// Whether the mark could be a thousands separator, as in 1,024.
  [[nodiscard]] bool may_be_grouped() const;

  [[nodiscard]] double rounded_to(verify::FloatType type) const;
  /// Throws std::invalid_argument if a finite number does not fit the mode's format.
  [[nodiscard]] reference::Input as_input(InputMode mode) const;
  /// The nearest number of the type if the text could be that number printed, and otherwise every digit.
  [[nodiscard]] BigFloat as_written(verify::FloatType type = verify::FloatType::binary64) const;
};

/// Takes a decimal comma as well as a point.
[[nodiscard]] std::optional<Number> parse_number(std::string_view text);

/// Throws std::invalid_argument unless the text is a finite number with no decimal comma.
[[nodiscard]] Number finite_number(std::string_view text);

/// Throws std::invalid_argument unless the text is a whole number from 0 to 2^53.
[[nodiscard]] std::size_t whole_number(std::string_view text);

/// Why parse_number() refuses this text.
[[nodiscard]] std::string why_not_a_number(std::string_view text);

/// The shortest text that reads back as this double.
[[nodiscard]] inline std::string shortest(double x) { return reference::Input(x).to_string(); }

}  // namespace besselcert::io
