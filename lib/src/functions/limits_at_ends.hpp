// The limits of the functions at x = 0, from above, and at infinity.
#pragma once

#include <besselcert/detail/evaluation.hpp>
#include <besselcert/detail/kinds.hpp>

#include "functions/methods/sin_cos_pi.hpp"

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

/// Of a solution, or its derivative or its logarithm.
template <Real G>
G solution_at_zero(const FunctionInfo& f, const G& order) {
  const double pole = f.derivative ? -infinity : infinity;  // of K, and of −Y
  const SinCosPi<G> pi_nu = sin_cos_pi(order < 0 ? -order : G(0));
  // In the reflection formulas the singular term prevails, unless its factor is zero.
  const auto combined = [&](const G& of_singular, const G& of_regular) -> G {
    if (of_singular != 0) return of_singular > 0 ? pole : -pole;
    const G regular = regular_at_zero(f, abs(order));
    return of_regular < 0 && regular != 0 ? -regular : regular;
  };
  switch (f.kind) {
    case BesselKind::j:
      return combined(pi_nu.sine.mantissa, pi_nu.cosine.mantissa);
    case BesselKind::y:
      return combined(-pi_nu.cosine.mantissa, pi_nu.sine.mantissa);
    case BesselKind::i:
      return combined(pi_nu.sine.mantissa, 1);
    case BesselKind::k:
      return pole;
    case BesselKind::h1:
    case BesselKind::h2:
      break;
  }
  no_method();
}

/// I's ratio starts as x/(2ν + 2), or as 2/x at ν = −1. K's starts as a multiple of x^(|ν| − |ν + 1|).
template <Real G>
double ratio_at_zero(BesselKind kind, const G& order) {
  if (is_i_not_k(kind)) return order == -1 ? infinity : 0;
  if (order == -0.5) return 1;
  return order > -0.5 ? infinity : 0;
}

template <Real G>
G limit_at_zero(const FunctionInfo& f, const G& order) {
  using Form = FunctionInfo::Form;
  switch (f.form) {
    case Form::plain:
    case Form::scaled:
    case Form::logarithm:
      return solution_at_zero(f, order);
    case Form::ratio:
      return ratio_at_zero(f.kind, order);
    case Form::ratio_complement:
      return 1 - ratio_at_zero(f.kind, order);
    case Form::product:
    case Form::zero:
    case Form::cross_zero:
      break;
  }
  no_method();
}

inline double limit_at_infinity(const FunctionInfo& f) {
  using Form = FunctionInfo::Form;
  switch (f.form) {
    case Form::plain:
      return pair_of(f.kind) == KindPair::i_and_k && is_i_not_k(f.kind) ? infinity : 0;
    case Form::scaled:
    case Form::ratio_complement:
      return 0;
    case Form::logarithm:
      return is_i_not_k(f.kind) ? infinity : -infinity;
    case Form::ratio:
      return 1;
    case Form::product:
    case Form::zero:
    case Form::cross_zero:
      break;
  }
  no_method();
}

}  // namespace besselcert::detail
