// The operator L = d²/dr² + (a/r)·d/dr − n(n + a − 1)/r² − κ² on [A, R], its homogeneous solutions, and its
// walls. In a cylinder a = 1, and in a sphere a = 2. With ν = n + (a − 1)/2, the solutions I and K are the
// modified Bessel functions of order ν, divided by √r in a sphere.
//
// The Green's function of the open problem is −s·G, with G = sᵃ⁻¹·I(r<)·K(r>) and rᵃ·(I′K − IK′) = 1.
//
// For a real κ, both terms of that Wronskian are positive, I rises and rᵃ⁻¹·K falls. So
//
//   G ≤ G(s, s) ≤ G(R, R) + ln(R/s),   and   |∂G/∂r| ≤ 1/r.
//
// Also G ≤ 1/max(2ν, κs), since r^(−ν)·I_ν rises while r^ν·K_ν and e^(κr)·K_ν fall.
// Unless 0 < n < 1, I′ rises too, and |∂G/∂r| ≤ 1/s. For ν = κ = 0, G = −ln r> obeys the same with |ln R|.
//
// For a complex κ with Re κ ≥ 0, put DLMF 10.32.4 into the heat kernel. With ρ(c)² = r² + s² − 2rs·c,
//
//   π·I_ν(κr<)·K_ν(κr>) = ∫₀^π K₀(κρ(cos θ))·cos νθ dθ − sin νπ·∫₀^∞ K₀(κρ(−cosh t))·e^(−νt) dt.
//
// By DLMF 10.32.8, |K₀(z)| is below both √(π/2|z|) and 1.84 + 1.19·ln⁺(1/|z|). And ρ ≥ s·sin θ up to θ = π/2,
// and ρ ≥ s elsewhere. So the product is below both 3/√(|κ|s) and 4.1 + 2.4·ln⁺(1/|κ|s). A sphere adds the
// factor √(s/r), but inside r = 1/|κ| the power series keeps |I| below 1.5 times any later value. In both,
//
//   |G| ≤ 8 + 5·ln⁺(1/|κ|s).
#pragma once

#include <besselcert/reference/formula_problem.hpp>

#include "maybe_complex.hpp"

namespace besselcert::reference::detail {

struct ValueAndSlope {
  BallParts value{};
  BallParts slope{};
};

/// I and K at one radius, as far as the walls need them.
struct Homogeneous {
  ValueAndSlope regular{};
  ValueAndSlope decaying{};
};

/// regular·I + decaying·K.
struct Multiples {
  BallParts regular{};
  BallParts decaying{};
};

/// A slope costs a second Bessel function. One that is skipped comes out unbounded.
enum class Slope { wanted, skipped };

class Equation {
 public:
  /// κ is multiplied by `stretch`. Throws NoUniqueSolution.
  explicit Equation(const FormulaProblem& problem, const Ball& stretch = 1);

  Geometry geometry;
  Ball order;  ///< n ≥ 0: a negative order is replaced by the one with the same equation
  BallParts kappa;
  Ball inner_radius;
  Ball radius;
  Walls<BallParts> walls;

  /// a.
  [[nodiscard]] int volume_power() const { return geometry == Geometry::spherical ? 2 : 1; }
  /// rᵃ.
  [[nodiscard]] Ball area(const Ball& r) const { return geometry == Geometry::spherical ? r * r : r; }
  /// ν.
  [[nodiscard]] Ball bessel_order() const;
  /// n(n + a − 1).
  [[nodiscard]] Ball order_term() const { return order * (order + (volume_power() - 1)); }
  /// It is real if κ is real or imaginary.
  [[nodiscard]] BallParts kappa_square() const;

  [[nodiscard]] bool reaches_axis() const { return inner_radius.is_zero(); }
  [[nodiscard]] bool has_complex_kappa() const { return kappa.imag.has_value(); }
  [[nodiscard]] bool is_logarithmic() const { return bessel_order().is_zero() && is_zero(kappa); }
  /// Whether u may go like rⁿ with 0 < n < 1.
  [[nodiscard]] bool is_steep_at_axis() const { return !order.is_zero() && !certainly_at_most(1, order); }
  /// Whether a constant solves the homogeneous problem.
  [[nodiscard]] bool is_up_to_constant() const;

  /// I, for r ≥ 0. On the axis its slope is taken as 0 except at order 1.
  [[nodiscard]] ValueAndSlope regular(const Ball& r, Slope slope = Slope::wanted) const;
  /// K, for r > 0.
  [[nodiscard]] ValueAndSlope decaying(const Ball& r, Slope slope = Slope::wanted) const;

  /// rᵃ·(y·z′ − y′·z).
  [[nodiscard]] BallParts wronskian(const Ball& r, const ValueAndSlope& y, const ValueAndSlope& z) const {
    return area(r) * (y.value * z.slope - y.slope * z.value);
  }

  /// Bounds |G(r, s)| for every r, and every s from this one up.
  [[nodiscard]] Ball green_bound(const Ball& s) const;
  /// Toward the axis, that bound grows by at most this times ln(1/s).
  [[nodiscard]] double green_growth() const { return has_complex_kappa() ? 5 : 1; }

  [[nodiscard]] Homogeneous for_walls(const Ball& r, Slope slope = Slope::wanted) const;

  /// What takes a solution of the open problem, with these ends, to the walls. If that leaves a constant
  /// open, u(R) = 0 stands in for the outer wall.
  [[nodiscard]] Multiples fit_walls(const ValueAndSlope& at_inner, const ValueAndSlope& at_outer) const;

  /// Of the system that fit_walls() solves. It vanishes at a resonance.
  [[nodiscard]] const BallParts& determinant() const { return determinant_; }

 private:
  /// The wall that is fitted at R.
  [[nodiscard]] std::optional<Wall<BallParts>> outer_condition() const;
  [[nodiscard]] ValueAndSlope bessel_solution(int sign, const Ball& r, Slope slope) const;

  Ball green_at_radius_;
  /// What I and K give in each end's condition. An open end asks that one multiple be zero.
  Multiples outer_row_{1, 0};
  Multiples inner_row_{0, 1};
  BallParts determinant_;
};

/// |κ| over its distance from a resonance, if that is near. Throws NoUniqueSolution if it is within a few
/// roundings of a double.
[[nodiscard]] std::optional<double> magnification(const FormulaProblem& problem);

/// A Dirichlet wall needs no slope, which may not be finite.
[[nodiscard]] inline BallParts left_side(const Wall<BallParts>& wall, const ValueAndSlope& y) {
  return is_zero(wall.beta) ? wall.alpha * y.value : wall.alpha * y.value + wall.beta * y.slope;
}

/// For sizes, which are exact and may be infinite.
[[nodiscard]] inline bool is_smaller(const Ball& a, const Ball& b) {
  return arf_cmp(arb_midref(a.get()), arb_midref(b.get())) < 0;
}
[[nodiscard]] inline Ball larger(const Ball& a, const Ball& b) { return is_smaller(a, b) ? b : a; }
[[nodiscard]] inline Ball smaller(const Ball& a, const Ball& b) { return is_smaller(a, b) ? a : b; }
[[nodiscard]] inline Ball size_of(const Ball& x) { return upper_end(abs(x)); }
[[nodiscard]] inline Ball least_size_of(const Ball& x) { return larger(0, lower_end(abs(x))); }
[[nodiscard]] inline Ball largest_modulus(const BallParts& z) { return upper_end(modulus(z)); }
[[nodiscard]] inline Ball least_modulus(const BallParts& z) { return larger(0, lower_end(modulus(z))); }

}  // namespace besselcert::reference::detail
