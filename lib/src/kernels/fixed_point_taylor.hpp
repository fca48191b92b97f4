// The two steps of a Taylor march in BigFloat, done in fixed point, where they are several times quicker.
#pragma once

#include <besselcert/detail/taylor_patches.hpp>

namespace besselcert::detail {

/// As extend_taylor_series() for Bessel's equation. It applies only where twice the order is a whole number,
/// and returns false, with nothing changed, if it does not.
[[nodiscard]] bool extend_in_fixed_point(Patch<BigFloat>& patch, const BigFloat& order, double reach,
                                         int bits);

/// As horner_with_slope(), for |τ| < 2, to `bits` of the larger of the first two coefficients.
[[nodiscard]] ValueSlope<BigFloat> horner_in_fixed_point(const std::vector<BigFloat>& c, const BigFloat& tau,
                                                         int bits);

}  // namespace besselcert::detail
