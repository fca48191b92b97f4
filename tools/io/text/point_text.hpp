// The argument x of a point, which may be complex or infinite, from text and back.
#pragma once

#include "io/text/number.hpp"

namespace besselcert::io {

/// For a flag or a gate. Throws std::invalid_argument for NaN, a decimal comma, or what is no number.
[[nodiscard]] ComplexNumber parse_argument(std::string_view text);

/// The same, for a finite real number. It may lie beyond the range of double if the mode allows.
[[nodiscard]] reference::Input parse_input(std::string_view text, InputMode mode);

/// Sets x, and y to its default. A function of real x alone takes an imaginary part of 0 as none.
void set_argument(reference::Point& point, reference::Input x, std::optional<reference::Input> x_imag = {});
void set_argument(reference::Point& point, const ComplexNumber& x, InputMode mode);

/// "1.5+2j", or just the real part if `imag` is empty.
[[nodiscard]] std::string complex_text(std::string_view real, std::string_view imag);

/// Empty for a real x. A zero keeps its sign in any reader, so it is "-0.0".
[[nodiscard]] std::string imag_text(const reference::Point& point);

}  // namespace besselcert::io
