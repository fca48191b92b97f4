#pragma once

#include <besselcert/verify/hunt.hpp>

namespace besselcert::verify::detail {

/// The x in the hunt's range at which implementations tend to go wrong at this order, in families:
/// the range's ends and the turning point; zeros; the edges of overflow and underflow; round numbers.
[[nodiscard]] std::vector<std::vector<double>> hard_places(const HuntOptions& options, double order);

}  // namespace besselcert::verify::detail
