// Rounding an interval to decimal digits.
#pragma once

#include <besselcert/reference/enclosure.hpp>

#include <optional>
#include <string>
#include <utility>

namespace besselcert::reference::detail {

/// The first attempt at a value has this many bits to spare, so few values need a second.
inline constexpr int first_margin = 24;
/// J₁ of a subnormal double can be within 2^−2150 of a tie.
inline constexpr int last_margin = 6144;

/// Rounded outward.
[[nodiscard]] std::pair<BigFloat, BigFloat> ends(const Estimate& estimate);

/// The scientific text that every number in the interval rounds to, if there is one.
[[nodiscard]] std::optional<std::string> common_rounding(const Estimate& estimate, int digits);

/// That text in the form of decimal_text(), times 10^decades.
[[nodiscard]] std::string with_decades(const std::optional<BigFloat>& decades, std::string text);

}  // namespace besselcert::reference::detail
