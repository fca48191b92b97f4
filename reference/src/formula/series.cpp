#include "series.hpp"

#include <besselcert/detail/default_modes.hpp>
#include <besselcert/reference/scalar_formula.hpp>

#include <arb_hypgeom.h>

namespace besselcert::reference::detail {
namespace {

Ball end_of(const Ball& x, void (*bound)(arf_ptr, arb_srcptr, slong), void (*infinity)(arb_ptr)) {
  Ball end;
  if (x.is_finite()) {
    bound(arb_midref(end.get()), x.get(), std::max<slong>(WorkingPrecision::bits(), arb_bits(x.get())));
  } else {
    infinity(end.get());
  }
  return end;
}

/// From y′ = (1 − y²)·x′. A quotient of sinh and cosh would be
/// useless on a wide ball.
Series tanh_series(const Series& x, long terms) {
  std::vector<Ball> y{
      hull(Ball::from(arb_tanh, lower_end(x[0]).get()), Ball::from(arb_tanh, upper_end(x[0]).get()))};
  const Ball decay = exp(-2 * abs(x[0]));
  std::vector<Ball> slope{4 * decay / (1 + decay) / (1 + decay)};
  Series result{y[0]};
  for (std::size_t k = 1; k < static_cast<std::size_t>(terms); ++k) {
    Ball sum;
    for (std::size_t j = 1; j <= k && static_cast<long>(j) < arb_poly_length(x.get()); ++j) {
      sum = sum + static_cast<double>(j) * x[static_cast<long>(j)] * slope[k - j];
    }
    y.push_back(sum / static_cast<double>(k));
    result.set(static_cast<long>(k), y[k]);
    Ball square;
    for (std::size_t j = 0; j <= k; ++j) {
      arb_addmul(square.get(), y[j].get(), y[k - j].get(), WorkingPrecision::bits());
    }
    slope.push_back(-square);
  }
  return result;
}

BigFloat value_or_nan(const Ball& x) { return x.is_finite() ? x.midpoint() : BigFloat(std::nan("")); }

}  // namespace

Series::Series(std::initializer_list<Ball> coefficients) : Series() {
  long k = 0;
  for (const Ball& coefficient : coefficients) set(k++, coefficient);
}

Ball Series::operator[](long k) const {
  Ball coefficient;
  arb_poly_get_coeff_arb(coefficient.get(), &value_, k);
  return coefficient;
}

Ball lower_end(const Ball& x) { return end_of(x, arb_get_lbound_arf, arb_neg_inf); }
Ball upper_end(const Ball& x) { return end_of(x, arb_get_ubound_arf, arb_pos_inf); }

Ball radius_of(const Ball& x) {
  if (!x.is_finite()) return upper_end(x);
  Ball radius;
  arb_get_rad_arb(radius.get(), x.get());
  return radius;
}

Branch Segment::branch(const Ball& threshold, bool inclusive) const {
  const bool is_point = !certainly_less(low, high);
  if (is_point && !inclusive ? certainly_less(high, threshold) : certainly_at_most(high, threshold)) {
    return Branch::below;
  }
  if (is_point && inclusive ? certainly_less(threshold, low) : certainly_at_most(threshold, low)) {
    return Branch::above;
  }
  return Branch::either;
}

Series SeriesAlgebra::undefined() const {
  Series result;
  for (long k = 0; k < terms; ++k) result.set(k, Ball(1) / 0);
  return result;
}

Series SeriesAlgebra::add(const Series& a, const Series& b) {
  return Series::from(arb_poly_add, a.get(), b.get());
}

Series SeriesAlgebra::multiply(const Series& a, const Series& b) const {
  // To Arb, the zero polynomial times anything is zero, even times what has no value.
  if (!a[0].is_finite() || !b[0].is_finite()) return undefined();
  return Series::from(arb_poly_mullow, a.get(), b.get(), terms);
}

Series SeriesAlgebra::divide(const Series& a, const Series& b) const {
  if (arb_contains_zero(b[0].get()) != 0) return undefined();
  // Arb's Newton iteration would widen wide balls far more than the recurrence does.
  const long length = arb_poly_length(b.get());
  std::vector<Ball> quotient;
  Series result;
  for (long k = 0; k < terms; ++k) {
    Ball rest = a[k];
    for (long j = 1; j <= k && j < length; ++j) {
      arb_submul(rest.get(), arb_poly_get_coeff_ptr(b.get(), j),
                 quotient[static_cast<std::size_t>(k - j)].get(), WorkingPrecision::bits());
    }
    quotient.push_back(rest / b[0]);
    result.set(k, quotient.back());
  }
  return result;
}

Series SeriesAlgebra::power(const Series& base, const Ball& exponent) const {
  if (!base[0].is_finite() || !exponent.is_finite()) return undefined();
  const double whole = std::abs(exponent.approximately());
  constexpr double max_by_squaring = 0x1p30;
  if (is_whole(exponent) && whole < max_by_squaring) {
    const Series factor = certainly_less(exponent, 0) ? divide({1}, base) : base;
    return Series::from(arb_poly_pow_ui_trunc_binexp, factor.get(), static_cast<ulong>(whole), terms);
  }
  Series result = undefined();
  if (base[0].is_zero() && certainly_less(0, exponent)) {
    // A power of something that vanishes has no derivatives of lower order.
    for (long k = 0; k < terms && base[k].is_finite() && certainly_less(static_cast<double>(k), exponent);
         ++k) {
      result.set(k, 0);
    }
  }
  if (!certainly_less(0, base[0])) return result;
  return Series::from(arb_poly_pow_arb_series, base.get(), exponent.get(), terms);
}

Series SeriesAlgebra::unary(Unary operation, const Series& x) {
  if (!x[0].is_finite()) return undefined();
  const auto through = [&](auto function) { return Series::from(function, x.get(), terms); };
  switch (operation) {
    case Unary::exp:
      return through(arb_poly_exp_series_basecase);
    case Unary::log:
      return certainly_less(0, x[0]) ? through(arb_poly_log_series) : undefined();
    case Unary::sqrt:
      return power(x, 0.5);
    case Unary::sin:
      return through(arb_poly_sin_series);
    case Unary::cos:
      return through(arb_poly_cos_series);
    case Unary::tan:
      return divide(unary(Unary::sin, x), unary(Unary::cos, x));
    case Unary::sinh:
      return through(arb_poly_sinh_series);
    case Unary::cosh:
      return through(arb_poly_cosh_series);
    case Unary::tanh:
      return tanh_series(x, terms);
    case Unary::erf:
      return through(arb_hypgeom_erf_series);
    case Unary::abs:
      if (certainly_less(0, x[0])) return x;
      return certainly_less(x[0], 0) ? unary(Unary::negate, x) : either(x, unary(Unary::negate, x));
    case Unary::negate: {
      Series negative;
      arb_poly_neg(negative.get(), x.get());
      return negative;
    }
  }
  return undefined();
}

Series SeriesAlgebra::either(const Series& a, const Series& b) {
  smooth = false;
  Series both;
  for (long k = 0; k < terms; ++k) both.set(k, hull(a[k], b[k]));
  return both;
}

BigFloat apply(Unary operation, const BigFloat& x) {
  const besselcert::detail::DefaultModes default_modes;
  return value_or_nan(SeriesAlgebra().unary(operation, {Ball(x)})[0]);
}

BigFloat apply_bessel(Cylinder kind, const BigFloat& order, const BigFloat& x) {
  const besselcert::detail::DefaultModes default_modes;
  return value_or_nan(SeriesAlgebra().bessel(kind, Ball(order), {Ball(x)})[0]);
}

}  // namespace besselcert::reference::detail
