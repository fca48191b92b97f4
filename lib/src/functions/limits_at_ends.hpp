// The limits of the functions at x = 0, from above, and at infinity.
#pragma once

#include <besselcert/detail/evaluation.hpp>

#include "sin_cos_pi.hpp"

namespace besselcert::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Of J or I, which start as a multiple of x^ν, and of their spherical forms.
template <Real G>
G regular_at_zero(const FunctionInfo& f, const G& order) {
  if (f.form == FunctionInfo::Form::logarithm) return order == 0 ? 0 : -infinity;
  if (!f.derivative) return order == 0 ? 1 : 0;
  if (order == 1) return G(1) / (f.spherical ? 3 : 2);
  return order > 0.0 && order < 1.0 ? infinity : 0;
}

template <Real G>
G limit_at_zero(const FunctionInfo& f, const G& order) {
  using Form = FunctionInfo::Form;
  const double pole = f.derivative ? -infinity : infinity;  // of K, and of −Y
  if (f.kind == BesselKind::k) return pole;
  if (f.form == Form::ratio || f.form == Form::ratio_complement) return f.form == Form::ratio ? 0 : 1;
  if (order >= 0) return f.kind == BesselKind::y ? G(-pole) : regular_at_zero(f, order);
  // In the reflection formulas the singular term prevails, unless its factor is zero.
  const SinCosPi<G> pi_nu = sin_cos_pi(-order);
  const G singular = f.kind == BesselKind::y ? -pi_nu.cosine.mantissa : pi_nu.sine.mantissa;
  if (singular != 0) return singular > 0 ? pole : -pole;
  const G regular = regular_at_zero(f, -order);
  const G factor = f.kind == BesselKind::y ? pi_nu.sine.mantissa : pi_nu.cosine.mantissa;
  return f.kind != BesselKind::i && factor < 0 && regular != 0 ? -regular : regular;
}

inline double limit_at_infinity(const FunctionInfo& f) {
  using Form = FunctionInfo::Form;
  if (f.form == Form::ratio) return 1;
  if (f.form == Form::logarithm) return f.kind == BesselKind::i ? infinity : -infinity;
  return f.kind == BesselKind::i && f.form == Form::plain ? infinity : 0;
}

}  // namespace besselcert::detail
