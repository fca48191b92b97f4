// A function as x falls to 0: a sum of terms c·xᵖ·(ln x)ᵏ with real p, and a remainder.
#pragma once

#include <vector>

#include "expressions/special.hpp"

namespace besselcert::reference::detail {

/// The function has no series of this kind, or the balls do not show its leading term.
struct NoOriginSeries {};

class OriginSeries {
 public:
  /// How many terms of a Taylor series are used.
  static constexpr int depth = 12;

  struct Monomial {
    Ball power;
    int logs = 0;
    ComplexBall coefficient;
  };

  OriginSeries(const ComplexBall& constant = {});
  /// The remainder is O(x^remainder) times some power of the logarithm.
  OriginSeries(std::vector<Monomial> terms, const Ball& remainder);

  [[nodiscard]] static OriginSeries x() { return {{{1, 0, 1}}, no_remainder}; }
  [[nodiscard]] static OriginSeries remainder(const Ball& power) { return {{}, power}; }

  /// No term, nor the remainder, has a lower power.
  [[nodiscard]] Ball least_power() const;
  [[nodiscard]] bool is_zero() const;
  /// That of a real function for small x, or 0 if it is 0.
  [[nodiscard]] int sign() const;
  /// Each part is a ball, or exactly infinite. The caller may know that the function is real.
  [[nodiscard]] ComplexBall limit(bool is_real = false) const;

  [[nodiscard]] OriginSeries with_each(ComplexBall (*change)(const ComplexBall&)) const;
  [[nodiscard]] OriginSeries derivative() const;
  [[nodiscard]] OriginSeries power(const Ball& exponent) const;
  [[nodiscard]] OriginSeries log() const;
  /// Of a function that has these Taylor coefficients at limit().
  [[nodiscard]] OriginSeries composed(const std::vector<ComplexBall>& coefficients) const;

  friend OriginSeries operator+(const OriginSeries& a, const OriginSeries& b);
  friend OriginSeries operator*(const OriginSeries& a, const OriginSeries& b);

 private:
  static constexpr double no_remainder = 1e300;

  /// The first term, which the rest are negligible beside.
  [[nodiscard]] const Monomial& leading() const;
  /// This over its leading term, which must have no logarithm.
  [[nodiscard]] OriginSeries normalised(bool minds_cut) const;

  std::vector<Monomial> terms_;  ///< the largest first
  Ball remainder_;
};

}  // namespace besselcert::reference::detail
