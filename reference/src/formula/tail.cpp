#include "tail.hpp"

#include <acb_hypgeom.h>

#include "balls/ball_bessel.hpp"

namespace besselcert::reference::detail {

TailForm TailAlgebra::constant(const Ball& x) { return x.is_finite() ? TailForm{x} : TailForm::unknown(); }

TailForm TailAlgebra::add(const TailForm& a, const TailForm& b) const {
  return {a.constant + b.constant, sum(a.rest, b.rest)};
}

TailForm TailAlgebra::multiply(const TailForm& left, const TailForm& right) const {
  const TailForm a = left.rest.decays() ? left : TailForm{0, as_term(left)};
  const TailForm b = right.rest.decays() ? right : TailForm{0, as_term(right)};
  const TailTerm mixed = sum(product({a.constant}, b.rest), product({b.constant}, a.rest));
  return {a.constant * b.constant, sum(mixed, product(a.rest, b.rest))};
}

TailForm TailAlgebra::divide(const TailForm& a, const TailForm& b) const { return multiply(a, power(b, -1)); }

TailForm TailAlgebra::power(const TailForm& base, const Ball& exponent) const {
  const auto raised = [&](const ComplexBall& z, const Ball& p) {
    return is_whole(p) || certainly_less(0, z.real()) ? ComplexBall::from(acb_pow_arb, z.get(), p.get())
                                                      : ComplexBall(unbounded());
  };
  if (!base.constant.is_zero() && base.rest.decays()) {
    return near_constant(base, [&](const ComplexBall& z) {
      return Tangent{raised(z, exponent), exponent * raised(z, exponent - 1)};
    });
  }
  const TailTerm x = as_term(base);
  if (!x.is_known()) return TailForm::unknown();
  if (x.is_zero() && certainly_less(0, exponent)) return {};
  return {0, {raised(x.c, exponent), x.power * exponent, x.rate * exponent, x.degree}};
}

TailForm TailAlgebra::unary(Unary operation, const TailForm& x) const {
  if (!x.constant.is_finite() || !x.rest.is_known()) return TailForm::unknown();
  switch (operation) {
    case Unary::negate:
      return negative(x);
    case Unary::sqrt:
      return power(x, 0.5);
    case Unary::exp:
      return exponential(x);
    case Unary::log:
      return logarithm(x);
    case Unary::sin:
      return wave(x, [](const ComplexBall& z) { return Tangent{of(acb_sin, z), of(acb_cos, z)}; });
    case Unary::cos:
      return wave(x, [](const ComplexBall& z) { return Tangent{of(acb_cos, z), -of(acb_sin, z)}; });
    case Unary::tan:
      return divide(unary(Unary::sin, x), unary(Unary::cos, x));
    case Unary::sinh:
      return multiply({0.5}, add(exponential(x), negative(exponential(negative(x)))));
    case Unary::cosh:
      return multiply({0.5}, add(exponential(x), exponential(negative(x))));
    case Unary::tanh:
      return add({1}, divide({-2}, add({1}, exponential(multiply({2}, x)))));
    case Unary::erf:
      return error_function(x);
    case Unary::abs:
      return absolute(x);
  }
  return TailForm::unknown();
}

TailForm TailAlgebra::bessel(Cylinder kind, const Ball& order, const TailForm& argument) const {
  const TailTerm x = as_term(argument);
  if (is_bounded(argument) && opening_.is_zero()) {
    return {0, {SeriesAlgebra().bessel(kind, order, {range(x).real()})[0]}};
  }
  if (!x.is_growing_power() || !x.is_positive() || !order.is_finite()) return TailForm::unknown();
  // All three bounds below rise with the order. From order ½ up, √x times each falls with x.
  const Ball nu = upper_end(hull(abs(order), 0.5));
  const Ball least = lower_end(lower_end(x.c.real()) * pow(edge_, x.power));
  const auto falling_from = [&](const Ball& size) {
    return TailTerm{disc(size * sqrt(pow(edge_, x.power))), ldexp(-x.power, -1)};
  };
  switch (kind) {
    case Cylinder::j:
    case Cylinder::y:
      // The modulus √(J² + Y²) (Watson, §13.74).
      if (!opening_.is_zero()) break;
      return {0, falling_from(ComplexBall(ball_j(nu, least), ball_y(nu, least)).modulus())};
    case Cylinder::k:
      // eˣ·K(x) at x = Re z (DLMF 10.32.8 and 10.32.9).
      return {0, product(falling_from(ball_scaled_k(nu, least)), {1, 0, -x.c.real(), x.power})};
    case Cylinder::i:
      // |I(z)| ≤ I₀(|z|) ≤ e^|z|/√|z|.
      if (!certainly_at_most(0, order)) break;
      return {0, product(falling_from(1 / sqrt(least)), {1, 0, x.c.modulus(), x.power})};
  }
  return TailForm::unknown();
}

TailForm TailAlgebra::either(const TailForm& /*a*/, const TailForm& /*b*/) { return TailForm::unknown(); }

Branch TailAlgebra::branch(const Ball& threshold, bool /*inclusive*/) const {
  return certainly_less(threshold, edge_) ? Branch::above : Branch::either;
}

TailForm TailAlgebra::expm1(const TailForm& x) const { return add(unary(Unary::exp, x), {-1}); }

TailForm TailAlgebra::atan(const TailForm& x) const {
  if (is_bounded(x)) {
    return near_constant(x, [](const ComplexBall& z) {
      // The cuts start at ±i.
      return certainly_less(abs(z.imag()), 1) ? Tangent{of(acb_atan, z), 1 / (1 + z * z)}
                                              : Tangent{unbounded(), unbounded()};
    });
  }
  const TailTerm z = as_term(x);
  const TailForm inverse = power(x, -1);
  if ((!z.is_positive() && !z.is_negative()) || !is_bounded(inverse)) return TailForm::unknown();
  return add({Ball::pi() / (z.is_positive() ? 2 : -2)}, negative(atan(inverse)));
}

Ball TailAlgebra::real_values(const TailForm& x) const {
  return opening_.is_zero() ? x.constant + range(x.rest).real() : unbounded();
}

TailBound TailAlgebra::bound(const TailForm& x) const {
  const TailTerm term = as_term(x);
  TailBound found = envelope(term);
  if (!found.exponent.is_finite()) found = {infinity, 0};
  if (term.is_positive() || term.is_negative()) {
    if (term.is_power()) found.least_exponent = term.power;
    // A growing exponential is above any power, and r⁴ is enough for every integral to diverge.
    if (certainly_less(0, term.rate.real())) found.least_exponent = 4;
  }
  return found;
}

TailBound TailAlgebra::envelope(const TailTerm& x) const {
  if (x.is_zero()) return {0, 0};
  const Ball rate = upper_end(x.rate.real());
  if (!x.is_known() || !certainly_at_most(rate, 0)) return {infinity, 0};
  const Ball decay = rate * pow(edge_, x.degree);
  return {upper_end(x.c.modulus() * pow(edge_, x.power) * exp(decay)), upper_end(x.power + decay * x.degree)};
}

ComplexBall TailAlgebra::of(void (*function)(acb_ptr, acb_srcptr, slong), const ComplexBall& z) {
  return ComplexBall::from(function, z.get());
}

TailForm TailAlgebra::negative(TailForm x) {
  x.constant = negated(x.constant);
  x.rest.c = -x.rest.c;
  return x;
}

ComplexBall TailAlgebra::disc(const Ball& size) const {
  const Ball part = size.is_finite() ? Ball(0).widened(size) : unbounded();
  return {part, opening_.is_zero() ? Ball(0) : part};
}

Ball TailAlgebra::range_of_power(const Ball& power) const {
  if (power.is_zero()) return 1;
  return certainly_at_most(power, 0) ? hull(0, pow(edge_, power)) : unbounded();
}

ComplexBall TailAlgebra::range(const TailTerm& x) const {
  if (x.is_zero()) return 0;
  if (x.is_power()) return x.c * range_of_power(x.power);
  const TailBound bound = envelope(x);
  return disc(certainly_at_most(bound.exponent, 0) ? bound.size : unbounded());
}

TailTerm TailAlgebra::product(const TailTerm& a, const TailTerm& b) const {
  if (!a.is_known() || !b.is_known()) return TailTerm::unknown();
  if (a.is_zero() || b.is_zero()) return {};
  if (!b.is_power() && (a.is_power() || certainly_less(a.degree, b.degree))) return product(b, a);
  return {a.c * b.c, a.power + b.power,
          b.is_power() ? a.rate : a.rate + b.rate * range_of_power(b.degree - a.degree), a.degree};
}

TailTerm TailAlgebra::absorbed(TailTerm a, const TailTerm& b) const {
  a.c = a.c + range(product(b, {1, -a.power, -a.rate, a.degree}));
  return a;
}

TailTerm TailAlgebra::sum(const TailTerm& a, const TailTerm& b) const {
  if (!a.is_known() || !b.is_known()) return TailTerm::unknown();
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  if (TailTerm led = absorbed(a, b); led.is_known()) return led;
  if (TailTerm led = absorbed(b, a); led.is_known()) return led;
  // The balls do not say which term leads. Their upper ends do, at the price of the sign.
  const auto upper = [&](const TailTerm& x) {
    return TailTerm{disc(x.c.modulus()), upper_end(x.power), upper_end(x.rate.real()), x.degree};
  };
  const TailTerm led = absorbed(upper(a), upper(b));
  return led.is_known() ? led : absorbed(upper(b), upper(a));
}

TailForm TailAlgebra::near_constant(const TailForm& x, const TangentRule& function) const {
  const Tangent anywhere = function(x.constant + range(x.rest));
  if (!x.rest.decays() || acb_is_finite(anywhere.value.get()) == 0) return {0, {anywhere.value}};
  return {function(x.constant).value.real(), product(x.rest, {anywhere.slope})};
}

TailForm TailAlgebra::exponential(const TailForm& x) const {
  if (is_bounded(x)) {
    return near_constant(x, [](const ComplexBall& z) { return Tangent{exp(z), exp(z)}; });
  }
  if (x.rest.is_growing_power()) return {0, {exp(x.constant), 0, x.rest.c, x.rest.power}};
  if (!opening_.is_zero() || !x.rest.is_negative()) return TailForm::unknown();
  // As in exp(−cosh r): a power that bounds 1/|x| from above bounds |x| from below.
  const TailBound inverse = envelope(power({0, x.rest}, -1).rest);
  if (!inverse.size.is_finite() || !certainly_less(inverse.exponent, 0)) return TailForm::unknown();
  const Ball rate = upper_end(-pow(edge_, inverse.exponent) / inverse.size);
  return {0, {disc(exp(x.constant)), 0, rate, negated(inverse.exponent)}};
}

TailForm TailAlgebra::logarithm(const TailForm& argument) const {
  const TailTerm x = as_term(argument);
  if (!x.is_positive()) return TailForm::unknown();
  if (certainly_less(0, argument.constant) && argument.rest.decays()) {
    return near_constant(argument, [](const ComplexBall& z) {
      return certainly_less(0, z.real()) ? Tangent{of(acb_log, z), 1 / z} : Tangent{unbounded(), unbounded()};
    });
  }
  // From r = 1 on, ln r lies between 0 and (16/e)·r^(1/16).
  const TailTerm of_power{x.power * hull(0, 6), 1.0 / 16};
  return {0, sum(sum({of(acb_log, x.c)}, of_power), {x.rate, x.degree})};
}

TailForm TailAlgebra::wave(const TailForm& x, const TangentRule& function) const {
  if (is_bounded(x)) return near_constant(x, function);
  if (opening_.is_zero()) return {0, {disc(1)}};
  if (!x.rest.is_growing_power()) return TailForm::unknown();
  return {0, {disc(1), 0, upper_end(abs(x.rest.c.imag())), x.rest.power}};
}

TailForm TailAlgebra::error_function(const TailForm& x) const {
  if (is_bounded(x)) {
    return near_constant(x, [](const ComplexBall& z) {
      return Tangent{of(acb_hypgeom_erf, z), 2 / sqrt(Ball::pi()) * exp(-z * z)};
    });
  }
  const TailTerm z = as_term(x);
  if (z.is_negative()) return negative(error_function(negative({0, z})));
  if (!z.is_positive() || !z.is_growing_power()) return TailForm::unknown();
  return {1, {disc(1), 0, -z.c * z.c, 2 * z.power}};
}

TailForm TailAlgebra::absolute(const TailForm& x) const {
  TailTerm z = as_term(x);
  if (z.is_positive() || z.is_zero()) return x;
  if (z.is_negative()) return negative(x);
  if (!opening_.is_zero()) return TailForm::unknown();
  z.c = disc(z.c.modulus());
  return {0, z};
}

Parts<TailForm> composed(const TailAlgebra& algebra, const TailForm& real, const TailForm& imag,
                         const TaylorRule& rule) {
  const Parts<Series> value =
      composed(SeriesAlgebra(), Series{algebra.real_values(real)}, Series{algebra.real_values(imag)}, rule);
  return {TailForm{0, {value.real.value()[0]}}, TailForm{0, {value.imag.value()[0]}}};
}

}  // namespace besselcert::reference::detail
