#include "axis.hpp"

namespace besselcert::reference::detail {
namespace {

/// A logarithm is bounded by a multiple of r to the minus this power.
constexpr double log_exponent = 1.0 / 16;

/// Only a bound: rᵃ times something of at most this size.
AxisForm bounded_by(const Ball& exponent, const Ball& size) {
  const Ball range = Ball(0).widened(size);
  return {exponent, {range}, {range}, 1};
}

/// Only a bound: factor·x^(−ν).
AxisForm bounded_by_power(const AxisForm& x, const Ball& nu, const Ball& factor) {
  const AxisForm leading = AxisAlgebra::power(x, -nu);
  return bounded_by(leading.exponent, factor * leading.nearby[0]);
}

AxisForm unknown() { return {0, {Ball(1) / 0}, {Ball(1) / 0}, 1}; }

/// step(algebra, series) on both series of g, where `series` picks that one from any form.
template <typename Step>
AxisForm on_both(const Ball& exponent, long terms, Step step) {
  SeriesAlgebra algebra{.terms = terms};
  AxisForm result{exponent, step(algebra, &AxisForm::at_axis), step(algebra, &AxisForm::nearby), terms};
  if (!algebra.smooth) result.terms = 1;
  return result;
}

}  // namespace

AxisForm AxisForm::reduced(long kept) const {
  long zeros = 0;
  while (zeros + kept < terms && at_axis[zeros].is_zero()) ++zeros;
  AxisForm result{exponent + static_cast<double>(zeros), {}, {}, terms - zeros};
  arb_poly_shift_right(result.at_axis.get(), at_axis.get(), zeros);
  arb_poly_shift_right(result.nearby.get(), nearby.get(), zeros);
  return result;
}

AxisForm AxisAlgebra::plain(const AxisForm& x) const {
  if (x.exponent.is_zero()) return x;
  AxisForm form = certainly_less(0, x.exponent) ? x : x.reduced();
  if (form.exponent.is_zero()) return form;
  if (!certainly_less(0, form.exponent)) return unknown();
  // The series of rᵃ, as far as its derivatives are bounded.
  AxisForm power{0, {}, {}, 0};
  Ball binomial = 1;
  for (Ball rest = form.exponent; power.terms < max_terms; rest = rest - 1) {
    if (rest.is_zero()) {
      power.at_axis.set(power.terms, 1);
      power.nearby.set(power.terms, 1);
      power.terms = max_terms;
    }
    if (!certainly_less(0, rest)) break;
    power.nearby.set(power.terms++, binomial * hull(0, pow(reach, rest)));
    binomial = binomial * rest / static_cast<double>(power.terms);
  }
  return on_both(0, std::min(power.terms, form.terms), [&](SeriesAlgebra& algebra, auto series) {
    return algebra.multiply(power.*series, form.*series);
  });
}

AxisForm AxisAlgebra::add(const AxisForm& a, const AxisForm& b) const {
  if (certainly_less(b.exponent, a.exponent)) return add(b, a);
  const AxisForm raised = plain({b.exponent - a.exponent, b.at_axis, b.nearby, b.terms});
  return on_both(a.exponent, std::min(a.terms, raised.terms), [&](SeriesAlgebra& /*algebra*/, auto series) {
    return SeriesAlgebra::add(a.*series, raised.*series);
  });
}

AxisForm AxisAlgebra::multiply(const AxisForm& a, const AxisForm& b) {
  const long terms = std::min(a.terms, b.terms);
  const AxisForm left = a.reduced(terms);
  const AxisForm right = b.reduced(terms);
  return on_both(left.exponent + right.exponent, terms, [&](SeriesAlgebra& algebra, auto series) {
    return algebra.multiply(left.*series, right.*series);
  });
}

AxisForm AxisAlgebra::divide(const AxisForm& a, const AxisForm& b) { return multiply(a, power(b, -1)); }

AxisForm AxisAlgebra::power(const AxisForm& base, const Ball& exponent) {
  const AxisForm form = base.reduced();
  return on_both(form.exponent * exponent, form.terms,
                 [&](SeriesAlgebra& algebra, auto series) { return algebra.power(form.*series, exponent); });
}

AxisForm AxisAlgebra::unary(Unary operation, const AxisForm& x) const {
  if (operation == Unary::sqrt) return power(x, 0.5);
  const bool keeps_power = operation == Unary::negate || operation == Unary::abs;
  const AxisForm form = operation == Unary::negate               ? x
                        : keeps_power || operation == Unary::log ? x.reduced()
                                                                 : plain(x);
  AxisForm result =
      on_both(keeps_power ? form.exponent : 0, form.terms,
              [&](SeriesAlgebra& algebra, auto series) { return algebra.unary(operation, form.*series); });
  if (operation != Unary::log || form.exponent.is_zero()) return result;
  // r^δ·|ln r| is at most 1/δ below r = 1, and rises beyond.
  const Ball scale = pow(reach, log_exponent);
  const Ball logarithm = 1 / log_exponent + scale * abs(log(reach));
  return bounded_by(-log_exponent, abs(form.exponent) * logarithm + scale * abs(result.nearby[0]));
}

AxisForm AxisAlgebra::bessel(Cylinder kind, const Ball& order, const AxisForm& x) const {
  const AxisForm argument = plain(x);
  if (!argument.at_axis[0].is_zero()) {
    return on_both(0, argument.terms, [&](SeriesAlgebra& algebra, auto series) {
      return algebra.bessel(kind, order, argument.*series);
    });
  }
  const AxisForm half = multiply(x, constant(0.5));
  const Ball nu = order.is_zero() ? Ball(log_exponent) : abs(order);
  switch (kind) {
    case Cylinder::j:
    case Cylinder::i: {
      const AxisForm square = plain(power(x, 2));
      return multiply(power(half, order), on_both(0, square.terms, [&](SeriesAlgebra& algebra, auto series) {
                        return algebra.entire_part(kind, order, square.*series);
                      }));
    }
    case Cylinder::y: {
      // With sinh t ≥ (eᵗ − 1)/2 in DLMF 10.9.7, |Y| ≤ 1 + (2/π)·e^(x/2)·Γ(ν)·(x/2)^(−ν) for any ν ≥ |order|.
      const Ball largest = upper_end(abs(argument.nearby[0]) / 2);
      return bounded_by_power(
          half, nu, pow(largest, nu) + 2 / Ball::pi() * exp(largest) * Ball::from(arb_gamma, nu.get()));
    }
    case Cylinder::k:
      // K rises with the order, and is below Γ(ν)/2·(x/2)^(−ν) (DLMF 10.32.10).
      return bounded_by_power(half, nu, Ball::from(arb_gamma, nu.get()) / 2);
  }
  return unknown();
}

AxisForm AxisAlgebra::either(const AxisForm& /*a*/, const AxisForm& /*b*/) { return unknown(); }

}  // namespace besselcert::reference::detail
