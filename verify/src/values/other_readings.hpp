#pragma once

#include <besselcert/verify/finding.hpp>

#include <vector>

namespace besselcert::verify::detail {

/// Tries other readings of some failed rows, and gives the hint of the first that explains nine in ten of
/// them. Missing values that stand for infinities get a hint of their own, and are not counted in the ten.
[[nodiscard]] std::vector<ValueHint> hints_from_other_readings(std::vector<Finding> failures,
                                                               const CheckOptions& options);

}  // namespace besselcert::verify::detail
