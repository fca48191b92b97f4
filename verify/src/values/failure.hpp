// The rule that names a failure. MPFR and the quick values each establish the facts in their own arithmetic.
#pragma once

#include <besselcert/verify/finding.hpp>

namespace besselcert::verify::detail {

/// Of a value that is over the limit, and is not NaN.
struct FailureFacts {
  bool passes_by_envelope = false;
  double envelope_ratio = 1;  ///< of the spacing at the envelope to that at the true value
  bool is_zero = false;
  bool overflowed_early = false;
  bool has_opposite_sign = false;
};

constexpr Failure kind_of_failure(const FailureFacts& facts, double epsilon) {
  if (facts.passes_by_envelope) return Failure::near_zero;
  if (facts.overflowed_early) return Failure::early_overflow;
  // Where the true value is below √ε of the envelope, a small error can give either sign, or 0. The ratio is
  // a power of two but for rounding, so the threshold lies between two of those.
  if (facts.envelope_ratio * facts.envelope_ratio * epsilon >= 0.75) return Failure::inaccurate;
  if (facts.is_zero) return Failure::early_underflow;
  return facts.has_opposite_sign ? Failure::wrong_sign : Failure::inaccurate;
}

/// Under `printed`, whether the printed digits are the right ones.
[[nodiscard]] bool is_correctly_rounded(const Finding& finding, const CheckOptions& options);

}  // namespace besselcert::verify::detail
