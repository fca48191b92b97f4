#pragma once

#include <besselcert/verify/check.hpp>

namespace besselcert::verify::detail {

/// Tries other readings of some failed rows. `x_digits` is the most that any x was printed with.
[[nodiscard]] std::vector<FalseAlarm> find_false_alarms(std::span<const Finding> failures,
                                                        const CheckOptions& options, int x_digits);

}  // namespace besselcert::verify::detail
