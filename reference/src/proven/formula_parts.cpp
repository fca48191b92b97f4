#include "formula_parts.hpp"

#include "equation.hpp"

namespace besselcert::reference::detail {

FormulaParts::FormulaParts(const Formula& formula, const Ball& order, const BallParts& kappa,
                           const Ball& radius)
    : real(formula, {order, kappa.real, radius}, kappa.imag.value_or(Ball()), Part::real) {
  if (!formula.can_be_complex(kappa.imag.has_value())) return;
  imag.emplace(formula, FormulaParameters<Ball>{order, kappa.real, radius}, kappa.imag.value_or(Ball()),
               Part::imag);
}

AxisBound FormulaParts::bound_near_axis(const Ball& reach) const {
  AxisBound a = real.bound_near_axis(reach);
  if (!imag) return a;
  AxisBound b = imag->bound_near_axis(reach);
  if (a.size.is_zero()) return b;
  if (b.size.is_zero()) return a;
  if (is_smaller(b.exponent, a.exponent)) std::swap(a, b);
  return {a.exponent, size_of(a.size + b.size * pow(reach, b.exponent - a.exponent))};
}

}  // namespace besselcert::reference::detail
