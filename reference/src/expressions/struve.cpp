// Struve's functions: their power series, and for a large real x what sets them apart from Y and I.
#include <besselcert/errors.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include "expressions/complex_series.hpp"
#include "expressions/special.hpp"

// After ball.hpp, for the reason given there.
#include <acb_hypgeom.h>

namespace besselcert::reference::detail {
namespace {

/// DLMF 11.2.1 and 11.2.2, as series in a change of the order.
ComplexBall struve_by_series(bool is_h, int in_order, const Ball& order, const ComplexBall& z) {
  const double size = z.modulus().approximately();
  const double cancelled = size * std::min(1.0, size / (2 * std::abs(order.approximately()) + 2));
  constexpr double most_cancelled = 2e4;
  if (cancelled > most_cancelled) {
    throw Undecided("the power series of Struve's function is summed up to |x| = 2e4 only");
  }
  const bool is_positive = !is_h && z.is_real();
  const WorkingPrecision precision(WorkingPrecision::bits() + 16 +
                                   (is_positive ? 0 : static_cast<int>(1.5 * cancelled)));
  const long terms = in_order + 1;
  const ComplexBall half = z * 0.5;
  const ComplexSeries square(std::vector{is_h ? -(half * half) : half * half});
  const ComplexSeries first(std::vector<ComplexBall>{1.5});
  const ComplexSeries second = ComplexSeries::line(shifted(order, 1.5));
  const std::array lower{*first.get(), *second.get()};
  const ComplexSeries sum = ComplexSeries::from(acb_hypgeom_pfq_series_direct, nullptr, 0, lower.data(), 2,
                                                square.get(), 1, -1, terms);
  ComplexBall factor = power_value(half, shifted(order, 1));
  ComplexBall value = factor * sum[in_order];
  for (int k = 1; k <= in_order; ++k) {
    factor = factor * analytic_value(Analytic::log, 0, half) / k;
    value = value + factor * sum[in_order - k];
  }
  value = value * factorial(in_order);
  return z.is_real() && sign_of(z.real()) > 0 ? ComplexBall(value.real()) : value;
}

/// (x/2)^(ν−1)/(√π·Γ(ν + ½)).
Ball struve_leading_term(const Ball& order, const Ball& x) {
  return pow(ldexp(x, -1), order - 1) * Ball::from(arb_rgamma, shifted(order, 0.5).get()) / sqrt(Ball::pi());
}

/// H − Y by DLMF 11.6.1. From the term k = ν − ½ on, the remainder is below the first term left out.
Ball h_beyond_y(const Ball& order, const Ball& x) {
  const Ball inverse_square = 4 / (x * x);
  const double last = std::max(order.approximately() + 1, 0.0) + WorkingPrecision::bits();
  Ball term = struve_leading_term(order, x);
  Ball sum;
  for (long count = 0;; ++count) {
    const auto k = static_cast<double>(count);
    const bool is_small =
        term.is_zero() || certainly_less(abs(term), ldexp(abs(sum), -WorkingPrecision::bits()));
    if (certainly_less(order, k + 0.5) && (is_small || k > last)) return sum.widened(term);
    sum += term;
    term = term * (k + 0.5) * (order - (k + 0.5)) * inverse_square;
  }
}

/// A ball that holds L − I. From ν = ½ on, DLMF 11.5.4 bounds it by the leading term; 11.4.25 goes down.
Ball l_beyond_i(const Ball& order, const Ball& x) {
  const long steps = std::max(std::lround(1.5 - order.approximately()), 0L);
  Ball nu = shifted(order, static_cast<double>(steps));
  Ball above = Ball(0).widened(struve_leading_term(nu + 1, x));
  Ball here = Ball(0).widened(struve_leading_term(nu, x));
  for (long k = 0; k < steps; ++k) {
    above = std::exchange(here, above + 2 * nu / x * here + struve_leading_term(shifted(nu, 1), x));
    nu = shifted(nu, -1);
  }
  return here;
}

}  // namespace

ComplexBall struve_value(BesselKind kind, int in_order, const Ball& order, const Place& at) {
  const bool is_h = kind == BesselKind::j;
  if (!is_finite(at.z) || !order.is_finite()) return indeterminate();
  if (is_zero(at.z)) return certainly_less(-1, order) ? ComplexBall() : indeterminate();
  if (at.side < 0) return conjugated(struve_value(kind, in_order, order, {conjugated(at.z)}));
  // DLMF 11.4.3 and 11.4.4.
  if (in_order == 0 && sign_of(order) < 0 && is_whole(shifted(order, 0.5))) {
    const ComplexBall bessel = cylinder_value(kind, 0, abs(order), at);
    return is_h && !is_whole(ldexp(shifted(order, 0.5), -1)) ? -bessel : bessel;
  }
  if (in_order > 0 || !at.z.is_real()) return struve_by_series(is_h, in_order, order, at.z);
  const Ball x = at.z.real();
  if (certainly_less(x, 0)) return exp_i_pi(shifted(order, 1)) * struve_value(kind, 0, order, {negated(x)});
  if (x.approximately() < WorkingPrecision::bits() + 2 * std::abs(order.approximately())) {
    return struve_by_series(is_h, 0, order, at.z);
  }
  return is_h ? cylinder_value(BesselKind::y, 0, order, at) + h_beyond_y(order, x)
              : cylinder_value(BesselKind::i, 0, order, at) + l_beyond_i(order, x);
}

}  // namespace besselcert::reference::detail
