// A formula from some radius to infinity, on the real axis or in a thin sector about it.
//
// At z = r·(1 + u), for r ≥ edge and |u| ≤ opening, each part of the formula is held as
//
//   constant + c·r^power·exp(rate·r^degree).
//
// c and the rate are functions of r and u, known only to lie in their balls. They are continuous in u, and
// real at u = 0. So if c lies in the right half-plane, its principal power or logarithm continues the real
// one. The constant is kept apart so that it can cancel, as in 1 − tanh(r).
#pragma once

#include "balls/complex_ball.hpp"
#include "complex_parts.hpp"
#include "expression.hpp"

namespace besselcert::reference::detail {

struct TailTerm {
  ComplexBall c{};
  Ball power{};
  ComplexBall rate{};
  Ball degree{};  ///< above 0, unless the rate is 0

  [[nodiscard]] static TailTerm unknown() { return {unbounded()}; }
  [[nodiscard]] bool is_known() const {
    return acb_is_finite(c.get()) != 0 && power.is_finite() && acb_is_finite(rate.get()) != 0;
  }
  [[nodiscard]] bool is_zero() const { return is_known() && acb_is_zero(c.get()) != 0; }
  [[nodiscard]] bool is_power() const { return acb_is_zero(rate.get()) != 0; }
  [[nodiscard]] bool is_positive() const { return is_known() && certainly_less(0, c.real()); }
  [[nodiscard]] bool is_negative() const { return is_known() && certainly_less(c.real(), 0); }
  [[nodiscard]] bool decays() const {
    return is_zero() || certainly_less(is_power() ? power : rate.real(), 0);
  }
  [[nodiscard]] bool is_growing_power() const { return is_known() && is_power() && certainly_less(0, power); }
};

struct TailForm {
  Ball constant{};
  TailTerm rest{};

  [[nodiscard]] static TailForm unknown() { return {0, TailTerm::unknown()}; }
};

/// A function and its derivative on a ball.
struct Tangent {
  ComplexBall value;
  ComplexBall slope;
};

using TangentRule = std::function<Tangent(const ComplexBall&)>;

class TailAlgebra {
 public:
  using Value = TailForm;

  TailAlgebra(Ball edge, Ball opening) : edge_(std::move(edge)), opening_(std::move(opening)) {}

  [[nodiscard]] TailForm variable() const { return {0, {1 + disc(opening_), 1}}; }
  [[nodiscard]] static TailForm constant(const Ball& x);
  [[nodiscard]] TailForm add(const TailForm& a, const TailForm& b) const;
  [[nodiscard]] TailForm multiply(const TailForm& left, const TailForm& right) const;
  [[nodiscard]] TailForm divide(const TailForm& a, const TailForm& b) const;
  [[nodiscard]] TailForm power(const TailForm& base, const Ball& exponent) const;
  [[nodiscard]] TailForm unary(Unary operation, const TailForm& x) const;
  [[nodiscard]] TailForm bessel(Cylinder kind, const Ball& order, const TailForm& argument) const;
  [[nodiscard]] static TailForm either(const TailForm& a, const TailForm& b);
  [[nodiscard]] Branch branch(const Ball& threshold, bool inclusive) const;
  [[nodiscard]] TailForm expm1(const TailForm& x) const;
  [[nodiscard]] TailForm atan(const TailForm& x) const;
  /// Holds every value on the real axis. In a sector it is not finite.
  [[nodiscard]] Ball real_values(const TailForm& x) const;
  [[nodiscard]] TailBound bound(const TailForm& x) const;

 private:
  [[nodiscard]] TailTerm as_term(const TailForm& x) const { return sum({x.constant}, x.rest); }

  /// An exponential decay is bounded by its tangent in ln r, since sᵈ ≥ 1 + d·ln s.
  [[nodiscard]] TailBound envelope(const TailTerm& x) const;
  [[nodiscard]] static ComplexBall of(void (*function)(acb_ptr, acb_srcptr, slong), const ComplexBall& z);
  [[nodiscard]] static TailForm negative(TailForm x);
  /// Holds every value of at most this size. On the real axis all values are real.
  [[nodiscard]] ComplexBall disc(const Ball& size) const;
  [[nodiscard]] Ball range_of_power(const Ball& power) const;
  /// It holds 0 too if the term decays.
  [[nodiscard]] ComplexBall range(const TailTerm& x) const;
  [[nodiscard]] bool is_bounded(const TailForm& x) const { return acb_is_finite(range(x.rest).get()) != 0; }

  [[nodiscard]] TailTerm product(const TailTerm& a, const TailTerm& b) const;
  /// The sum in the shape of `a`. It is unknown if `b` outgrows that.
  [[nodiscard]] TailTerm absorbed(TailTerm a, const TailTerm& b) const;
  [[nodiscard]] TailTerm sum(const TailTerm& a, const TailTerm& b) const;
  /// For a bounded x. If it tends to its constant, φ(x) − φ(constant) is the rest times a mean of φ′.
  [[nodiscard]] TailForm near_constant(const TailForm& x, const TangentRule& function) const;
  [[nodiscard]] TailForm exponential(const TailForm& x) const;
  [[nodiscard]] TailForm logarithm(const TailForm& argument) const;
  /// The sine or the cosine, which are at most e^|Im z|.
  [[nodiscard]] TailForm wave(const TailForm& x, const TangentRule& function) const;
  /// |erfc z| ≤ |exp(−z²)| for Re z ≥ 0, from DLMF 7.2.2 along a horizontal line.
  [[nodiscard]] TailForm error_function(const TailForm& x) const;
  [[nodiscard]] TailForm absolute(const TailForm& x) const;

  Ball edge_;
  Ball opening_;
};

/// A function that has no rule of its own is bounded only on the real axis, and where its argument is.
[[nodiscard]] Parts<TailForm> composed(const TailAlgebra& algebra, const TailForm& real, const TailForm& imag,
                                       const TaylorRule& rule);
[[nodiscard]] inline Ball values_of(const TailAlgebra& algebra, const TailForm& x) {
  return algebra.real_values(x);
}

}  // namespace besselcert::reference::detail
