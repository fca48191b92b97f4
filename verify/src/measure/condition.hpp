// The measure `condition`: an error counts in units of the larger of the spacing at the true value, and of
// |f′(x)| times the spacing at x. That is how far the true value moves when x moves by one ULP.
#pragma once

#include <besselcert/verify/finding.hpp>

#include <span>

namespace besselcert::verify::detail {

/// That unit over the spacing at the true value. It is 1 where f′ is not finite or cannot be established, so
/// that doubt never lets a value pass.
[[nodiscard]] BigFloat condition_factor(const Format& format, const reference::Point& point,
                                        const reference::ComplexValue& truth);

/// Whether the default measure is in use, and each of these that failed would pass by `condition`.
[[nodiscard]] bool conditioning_explains(std::span<const Finding> findings, const CheckOptions& options);

}  // namespace besselcert::verify::detail
