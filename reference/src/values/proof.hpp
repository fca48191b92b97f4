// Holding the library's values, divided by 10^decades(point), against Arb's enclosures.
// Each function throws Undecided unless Arb confirms the value.
#pragma once

#include <besselcert/reference/enclosure.hpp>

#include <string>

namespace besselcert::reference::detail {

/// That the relative error of `value` is below 2^(−bits).
void prove_value(const Point& point, const BigFloat& value, int bits);

/// That the interval holds the truth.
void prove_interval(const Point& point, const Estimate& estimate);

/// That the truth rounds to the scientific `text`. `hint` speeds up a zero.
void prove_rounding(const Point& point, const BigFloat& hint, const std::string& text, int digits);

}  // namespace besselcert::reference::detail
