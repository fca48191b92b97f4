// Arb's functions of one argument, and their Taylor series.
#include <stdexcept>

#include "expressions/complex_series.hpp"
#include "expressions/special.hpp"

// After ball.hpp, for the reason given there.
#include <acb_hypgeom.h>
#include <arb_hypgeom.h>

namespace besselcert::reference::detail {
namespace {

struct ArbRules {
  void (*value)(acb_ptr, acb_srcptr, slong);
  void (*series)(acb_poly_struct*, const acb_poly_struct*, slong, slong);
};

/// Arb gives Ai, Ai′, Bi and Bi′ together.
template <std::size_t Which>
ArbRules airy_rules() {
  return {[](acb_ptr result, acb_srcptr z, slong bits) {
            std::array<acb_ptr, 4> out{};
            out[Which] = result;
            acb_hypgeom_airy(out[0], out[1], out[2], out[3], z, bits);
          },
          [](acb_poly_struct* result, const acb_poly_struct* z, slong terms, slong bits) {
            std::array<acb_poly_struct*, 4> out{};
            out[Which] = result;
            acb_hypgeom_airy_series(out[0], out[1], out[2], out[3], z, terms, bits);
          }};
}

void tanh_of_series(acb_poly_struct* result, const acb_poly_struct* z, slong terms, slong bits) {
  ComplexSeries sinh;
  ComplexSeries cosh;
  acb_poly_sinh_cosh_series(sinh.get(), cosh.get(), z, terms, bits);
  acb_poly_div_series(result, sinh.get(), cosh.get(), terms, bits);
}

/// A series need not have the right constant term.
ArbRules arb_rules(Analytic function) {
  switch (function) {
    case Analytic::exp:
      return {acb_exp, acb_poly_exp_series};
    case Analytic::log:
      return {acb_log, acb_poly_log_series};
    case Analytic::sqrt:
      return {acb_sqrt, acb_poly_sqrt_series};
    case Analytic::sin:
      return {acb_sin, acb_poly_sin_series};
    case Analytic::cos:
      return {acb_cos, acb_poly_cos_series};
    case Analytic::tan:
      return {acb_tan, acb_poly_tan_series};
    case Analytic::sinh:
      return {acb_sinh, acb_poly_sinh_series};
    case Analytic::cosh:
      return {acb_cosh, acb_poly_cosh_series};
    case Analytic::tanh:
      return {acb_tanh, tanh_of_series};
    case Analytic::erf:
      return {acb_hypgeom_erf, acb_hypgeom_erf_series};
    case Analytic::atan:
      return {acb_atan, acb_poly_atan_series};
    case Analytic::log1p:
      return {acb_log1p, acb_poly_log1p_series};
    case Analytic::expm1:
      return {acb_expm1, acb_poly_exp_series};
    case Analytic::gamma:
      return {acb_gamma, acb_poly_gamma_series};
    case Analytic::lgamma:
      return {acb_lgamma, acb_poly_lgamma_series};
    case Analytic::polygamma:
      return {acb_digamma, acb_poly_digamma_series};
    case Analytic::ai:
      return airy_rules<0>();
    case Analytic::ai_prime:
      return airy_rules<1>();
    case Analytic::bi:
      return airy_rules<2>();
    case Analytic::bi_prime:
      return airy_rules<3>();
  }
  throw std::logic_error("a function has no rule in Arb");
}

bool has_cut_to_the_left(Analytic function) {
  return function == Analytic::log || function == Analytic::sqrt || function == Analytic::log1p ||
         function == Analytic::lgamma;
}

bool may_jump(Analytic function, const ComplexBall& z) {
  if (function == Analytic::atan) {
    return !z.is_imaginary() && arb_contains_zero(z.real().get()) != 0 && !certainly_less(abs(z.imag()), 1);
  }
  return has_cut_to_the_left(function) && straddles_cut(function == Analytic::log1p ? z + 1 : z);
}

}  // namespace

ComplexBall analytic_value(Analytic function, int in_argument, const ComplexBall& z) {
  if (in_argument > 0) return analytic_taylor(function, in_argument, z, 1).front();
  if (!is_finite(z) || may_jump(function, z)) return indeterminate();
  ComplexBall value = ComplexBall::from(arb_rules(function).value, z.get());
  if (!is_finite(value)) return indeterminate();
  return z.is_real() && !has_cut_to_the_left(function) ? ComplexBall(value.real()) : value;
}

std::vector<ComplexBall> analytic_taylor(Analytic function, int in_argument, const ComplexBall& z,
                                         long terms) {
  std::vector c(static_cast<std::size_t>(terms), indeterminate());
  const ComplexBall value = analytic_value(function, 0, z);
  if (!is_finite(value)) return c;
  ComplexSeries series =
      ComplexSeries::from(arb_rules(function).series, ComplexSeries::line(z).get(), terms + in_argument);
  series.set(0, value);
  for (int k = 0; k < in_argument; ++k) series = ComplexSeries::from(acb_poly_derivative, series.get());
  for (long k = 0; k < terms; ++k) {
    c[static_cast<std::size_t>(k)] =
        z.is_real() && value.is_real() ? ComplexBall(series[k].real()) : series[k];
  }
  return c;
}

ComplexBall power_value(const ComplexBall& base, const ComplexBall& exponent) {
  if (!is_finite(base) || !is_finite(exponent)) return indeterminate();
  if (is_zero(exponent)) return 1;
  if (is_zero(base)) return certainly_less(0, exponent.real()) ? ComplexBall() : indeterminate();
  const bool is_counted = exponent.is_real() && is_whole(exponent.real());
  if (!is_counted && straddles_cut(base)) return indeterminate();
  const ComplexBall value = ComplexBall::from(acb_pow, base.get(), exponent.get());
  return is_counted && base.is_real() ? ComplexBall(value.real()) : value;
}

std::vector<ComplexBall> power_taylor(const ComplexBall& z, const Ball& exponent, long terms) {
  std::vector<ComplexBall> c{power_value(z, exponent)};
  for (long k = 1; k < terms; ++k) {
    const auto step = static_cast<double>(k);
    c.push_back(c.back() * ((exponent - (step - 1)) / step) / z);
  }
  return c;
}

std::vector<ComplexBall> entire_taylor(const Ball& order, const ComplexBall& z, long terms) {
  std::vector<ComplexBall> c;
  for (int k = 0; k < terms; ++k) {
    const ComplexBall parameter = order + (k + 1);
    c.push_back(ComplexBall::from(acb_hypgeom_0f1, parameter.get(), z.get(), 1) / factorial(k));
  }
  return c;
}

Ball airy_zero_value(Analytic function, const Ball& index) {
  fmpz_t whole;
  fmpz_init(whole);
  arf_get_fmpz(whole, arb_midref(index.get()), ARF_RND_NEAR);
  Ball zero;
  const bool of_ai = function == Analytic::ai;
  arb_hypgeom_airy_zero(of_ai ? zero.get() : nullptr, nullptr, of_ai ? nullptr : zero.get(), nullptr, whole,
                        WorkingPrecision::bits());
  fmpz_clear(whole);
  return zero;
}

}  // namespace besselcert::reference::detail
