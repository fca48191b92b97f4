// The functions of a formula, on complex balls. A ball that holds a pole, or points on both sides of a cut,
// gives a result that is not finite. So a finite result also proves that the function is continuous there.
#pragma once

#include <vector>

#include "balls/complex_bessel.hpp"
#include "formula/program.hpp"

namespace besselcert::reference::detail {

[[nodiscard]] inline bool is_finite(const ComplexBall& z) { return acb_is_finite(z.get()) != 0; }
[[nodiscard]] inline bool is_zero(const ComplexBall& z) { return acb_is_zero(z.get()) != 0; }
[[nodiscard]] inline ComplexBall indeterminate() {
  ComplexBall z;
  acb_indeterminate(z.get());
  return z;
}
[[nodiscard]] inline ComplexBall conjugated(ComplexBall z) {
  acb_conj(z.get(), z.get());
  return z;
}
[[nodiscard]] inline ComplexBall widened(const ComplexBall& z, const Ball& error) {
  return {z.real().widened(error), z.imag().widened(error)};
}
/// Whether it may hold points both on and off the negative axis.
[[nodiscard]] inline bool straddles_cut(const ComplexBall& z) {
  return !z.is_real() && arb_contains_zero(acb_imagref(z.get())) != 0 &&
         arb_is_positive(acb_realref(z.get())) == 0;
}
[[nodiscard]] inline Ball factorial(int k) { return Ball::from(arb_fac_ui, static_cast<ulong>(k)); }

/// On a cut these give the value from above. `in_argument` is that of polygamma.
[[nodiscard]] ComplexBall analytic_value(Analytic function, int in_argument, const ComplexBall& z);
[[nodiscard]] ComplexBall power_value(const ComplexBall& base, const ComplexBall& exponent);

/// The first Taylor coefficients, each of which holds on the whole ball.
[[nodiscard]] std::vector<ComplexBall> analytic_taylor(Analytic function, int in_argument,
                                                       const ComplexBall& z, long terms);
[[nodiscard]] std::vector<ComplexBall> power_taylor(const ComplexBall& z, const Ball& exponent, long terms);
[[nodiscard]] std::vector<ComplexBall> cylinder_taylor(BesselKind kind, const Ball& order,
                                                       const ComplexBall& z, long terms);
/// Of Σ zᵏ/(k!·Γ(order + k + 1)).
[[nodiscard]] std::vector<ComplexBall> entire_taylor(const Ball& order, const ComplexBall& z, long terms);

/// A cylinder function, or one of its derivatives in the order, on narrow balls.
[[nodiscard]] ComplexBall cylinder_value(BesselKind kind, int in_order, const Ball& order, const Place& at);

/// The same for Struve's H, if the kind is J, or L.
[[nodiscard]] ComplexBall struve_value(BesselKind kind, int in_order, const Ball& order, const Place& at);

/// Of Ai or Bi, for a whole index of at least 1.
[[nodiscard]] Ball airy_zero_value(Analytic function, const Ball& index);

}  // namespace besselcert::reference::detail
