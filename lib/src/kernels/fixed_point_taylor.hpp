// The two steps of a Taylor march. BigFloat takes them in fixed point, where they are several times quicker.
#pragma once

#include <besselcert/detail/taylor_patches.hpp>

namespace besselcert::detail {

/// Truncation errors add up along the march, and grow by ∛ν through the turning point.
inline constexpr int march_margin = 16;

/// Which of Bessel's equations a patch solves.
struct EquationForm {
  bool modified = false;
  bool spherical = false;
};

/// As extend_taylor_series(). It applies only where twice the order is a whole number, and returns false,
/// with nothing changed, if it does not.
[[nodiscard]] bool extend_in_fixed_point(Patch<BigFloat>& patch, const BigFloat& order, EquationForm form,
                                         double reach, int bits);

/// As horner_with_slope(), for |τ| < 2, to `bits` of the larger of the first two coefficients.
[[nodiscard]] ValueSlope<BigFloat> horner_in_fixed_point(const std::vector<BigFloat>& c, const BigFloat& tau,
                                                         int bits);

/// In fixed point where that applies.
template <Real G>
void extend_patch(Patch<G>& patch, const G& order, EquationForm form, double reach, int bits) {
  if constexpr (std::same_as<G, BigFloat>) {
    if (extend_in_fixed_point(patch, order, form, reach, bits)) return;
  }
  const double h = patch.width;
  extend_taylor_series(patch.coefficients,
                       {G(h) / patch.centre, form.modified ? -h * h : h * h, order, form.spherical}, reach,
                       bits);
}

/// The slope is in τ.
template <Real G>
ValueSlope<G> evaluate_patch(const Patch<G>& patch, const G& tau) {
  if constexpr (std::same_as<G, BigFloat>) {
    return horner_in_fixed_point(patch.coefficients, tau, WorkingPrecision::bits());
  } else {
    return horner_with_slope(patch.coefficients, tau);
  }
}

}  // namespace besselcert::detail
