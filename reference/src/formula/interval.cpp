#include "interval.hpp"

namespace besselcert::reference::detail {
namespace {

arf_srcptr number(const Ball& end) { return arb_midref(end.get()); }
int sign(const Ball& end) { return arf_sgn(number(end)); }
bool is_real(const Interval& x) { return arf_is_nan(number(x.low)) == 0 && arf_is_nan(number(x.high)) == 0; }
bool is_only_zero(const Interval& x) { return sign(x.low) == 0 && sign(x.high) == 0; }
Interval not_real() { return {std::nan(""), std::nan("")}; }

Ball least(const Ball& a, const Ball& b) { return arf_cmp(number(a), number(b)) < 0 ? a : b; }
Ball greatest(const Ball& a, const Ball& b) { return arf_cmp(number(a), number(b)) < 0 ? b : a; }

Ball sum(const Ball& a, const Ball& b, arf_rnd_t direction) {
  Ball result;
  arf_add(arb_midref(result.get()), number(a), number(b), WorkingPrecision::bits(), direction);
  return result;
}

/// An infinite end is never reached, so its product with 0 is 0.
Interval product_of_ends(const Ball& a, const Ball& b) {
  Interval result;
  if (sign(a) == 0 || sign(b) == 0) return result;
  arf_mul(arb_midref(result.low.get()), number(a), number(b), WorkingPrecision::bits(), ARF_RND_FLOOR);
  arf_mul(arb_midref(result.high.get()), number(a), number(b), WorkingPrecision::bits(), ARF_RND_CEIL);
  return result;
}

/// For a function that rises from `bottom` to `top`, which also stand in where it is not finite.
template <typename Function>
Interval rising(const Interval& x, double bottom, double top, Function function) {
  const auto at = [&](const Ball& end) { return end.is_finite() ? function(end) : end; };
  return {greatest(lower_end(at(x.low)), bottom), least(upper_end(at(x.high)), top)};
}

Interval reciprocal(const Interval& x) {
  if (sign(x.low) < 0 && sign(x.high) > 0) return {-infinity, infinity};
  if (is_only_zero(x)) return not_real();
  if (sign(x.low) < 0) {
    return IntervalAlgebra::unary(Unary::negate, reciprocal(IntervalAlgebra::unary(Unary::negate, x)));
  }
  return {x.high.is_finite() ? lower_end(1 / x.high) : Ball(0), upper_end(1 / x.low)};
}

}  // namespace

Interval Interval::around(const Ball& x) {
  return x.is_finite() ? Interval{lower_end(x), upper_end(x)} : not_real();
}

Ball Interval::ball() const { return low.is_finite() && high.is_finite() ? hull(low, high) : Ball(1) / 0; }

Interval IntervalAlgebra::add(const Interval& a, const Interval& b) {
  return {sum(a.low, b.low, ARF_RND_FLOOR), sum(a.high, b.high, ARF_RND_CEIL)};
}

Interval IntervalAlgebra::either(const Interval& a, const Interval& b) {
  return is_real(a) && is_real(b) ? Interval{least(a.low, b.low), greatest(a.high, b.high)} : not_real();
}

Interval IntervalAlgebra::multiply(const Interval& a, const Interval& b) {
  if (!is_real(a) || !is_real(b)) return not_real();
  // An infinite end may stand for a division by zero, which a factor of 0 must not hide.
  if ((is_only_zero(a) && !b.ball().is_finite()) || (is_only_zero(b) && !a.ball().is_finite())) {
    return not_real();
  }
  return either(either(product_of_ends(a.low, b.low), product_of_ends(a.low, b.high)),
                either(product_of_ends(a.high, b.low), product_of_ends(a.high, b.high)));
}

Interval IntervalAlgebra::divide(const Interval& a, const Interval& b) {
  return is_real(b) ? multiply(a, reciprocal(b)) : not_real();
}

Interval IntervalAlgebra::power(const Interval& base, const Ball& exponent) {
  if (!is_real(base)) return not_real();
  if (exponent.is_zero()) return base.ball().is_finite() ? Interval{1, 1} : not_real();
  if (certainly_less(exponent, 0)) return divide({1, 1}, power(base, -exponent));
  if (!certainly_less(0, exponent) || (!is_whole(exponent) && sign(base.low) < 0)) return not_real();
  const bool odd = is_whole(exponent) && !is_whole(ldexp(exponent, -1));
  return rising(odd ? base : unary(Unary::abs, base), odd ? -infinity : 0, infinity,
                [&](const Ball& x) { return x.is_zero() ? x : pow(x, exponent); });
}

Interval IntervalAlgebra::unary(Unary operation, const Interval& x) {
  if (!is_real(x)) return not_real();
  const auto function = [operation](const Ball& at) { return SeriesAlgebra().unary(operation, {at})[0]; };
  switch (operation) {
    case Unary::negate:
      return multiply(x, {-1, -1});
    case Unary::abs:
      if (sign(x.low) >= 0) return x;
      return sign(x.high) <= 0 ? unary(Unary::negate, x)
                               : Interval{0, greatest(x.high, unary(Unary::negate, x).high)};
    case Unary::sqrt:
      return power(x, 0.5);
    case Unary::exp:
      return rising(x, 0, infinity, function);
    case Unary::log:
      return sign(x.low) < 0 || is_only_zero(x) ? not_real() : rising(x, -infinity, infinity, function);
    case Unary::sinh:
      return rising(x, -infinity, infinity, function);
    case Unary::cosh:
      return rising(unary(Unary::abs, x), 1, infinity, function);
    case Unary::tanh:
    case Unary::erf:
      return rising(x, -1, 1, function);
    case Unary::tan:
      return divide(unary(Unary::sin, x), unary(Unary::cos, x));
    case Unary::sin:
    case Unary::cos:
      return x.ball().is_finite() ? Interval::around(function(x.ball())) : Interval{-1, 1};
  }
  return not_real();
}

Interval IntervalAlgebra::bessel(Cylinder kind, const Ball& order, const Interval& x) {
  return Interval::around(SeriesAlgebra().bessel(kind, order, {x.ball()})[0]);
}

}  // namespace besselcert::reference::detail
