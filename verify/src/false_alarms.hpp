#pragma once

#include <besselcert/verify/finding.hpp>

namespace besselcert::verify::detail {

/// Tries other readings of some failed rows, and gives the first that explains nine in ten of them.
[[nodiscard]] std::optional<FalseAlarm> find_false_alarm(std::span<const Finding> failures,
                                                         const CheckOptions& options);

}  // namespace besselcert::verify::detail
