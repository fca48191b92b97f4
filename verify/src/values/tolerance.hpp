// The rule of a relative and an absolute tolerance: |value − true| ≤ absolute + relative·|true|.
//
// As with ULP, the infinity that the true value overflows to has no error. Nor has a correctly rounded result
// below the normal numbers, where the format cannot hold a relative tolerance.
#pragma once

#include <besselcert/verify/finding.hpp>

namespace besselcert::verify::detail {

struct ToleranceErrors {
  double of_value = 0;
  double of_zero = 0;
};

/// The finding's error, and that which a value of zero would have had, over the largest that the tolerance
/// or the limit in ULP allows. The options must have a tolerance.
[[nodiscard]] ToleranceErrors errors_by_tolerance(const Finding& finding, double zero_ulp,
                                                  const CheckOptions& options);

}  // namespace besselcert::verify::detail
