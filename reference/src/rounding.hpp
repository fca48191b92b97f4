// Rounding an interval to decimal digits.
#pragma once

#include <besselcert/reference/enclosure.hpp>

#include <optional>
#include <string>

namespace besselcert::reference::detail {

/// The first attempt at a value has this many bits to spare, so few values need a second.
inline constexpr int first_margin = 24;
/// log I₀ of the smallest double is 2^−2150 of its envelope, and nothing needs more.
inline constexpr int last_margin = 6144;

/// The scientific text that every number in the interval rounds to, if there is one.
[[nodiscard]] std::optional<std::string> common_rounding(const Estimate& estimate, int digits);

/// That text in the form of decimal_text(), with decades(point) put back.
[[nodiscard]] std::string with_decades(const Point& point, std::string text);

}  // namespace besselcert::reference::detail
