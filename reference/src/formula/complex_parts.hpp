// Complex arithmetic on two real parts, in any of the algebras of a source. A part that is exactly 0 is left
// out, so a real formula takes the same steps as it would in the algebra itself.
#pragma once

#include <besselcert/reference/comparison.hpp>

#include <functional>
#include <optional>

#include "axis.hpp"
#include "expressions/special.hpp"
#include "interval.hpp"

namespace besselcert::reference::detail {

template <typename Value>
struct Parts {
  std::optional<Value> real{};
  std::optional<Value> imag{};
};

/// So many Taylor coefficients of an analytic function, each of which holds on the whole of a ball.
using TaylorRule = std::function<std::vector<ComplexBall>(const ComplexBall&, long terms)>;

/// That function of real + i·imag.
[[nodiscard]] Parts<Series> composed(const SeriesAlgebra& algebra, const Series& real, const Series& imag,
                                     const TaylorRule& rule);
[[nodiscard]] Parts<Interval> composed(const IntervalAlgebra& algebra, const Interval& real,
                                       const Interval& imag, const TaylorRule& rule);
[[nodiscard]] Parts<AxisForm> composed(const AxisAlgebra& algebra, const AxisForm& real, const AxisForm& imag,
                                       const TaylorRule& rule);

/// Holds every value.
[[nodiscard]] inline Ball values_of(const SeriesAlgebra& /*algebra*/, const Series& x) { return x[0]; }
[[nodiscard]] inline Ball values_of(const IntervalAlgebra& /*algebra*/, const Interval& x) {
  return x.ball();
}
[[nodiscard]] inline Ball values_of(const AxisAlgebra& algebra, const AxisForm& x) {
  return algebra.plain(x).nearby[0];
}

/// Divides both parts by the highest power of r that they share, and returns its exponent.
[[nodiscard]] Ball take_out_power_of_r(Parts<AxisForm>& z);

template <typename Algebra>
struct PartsAlgebra {
  using Real = typename Algebra::Value;
  using Maybe = std::optional<Real>;
  using Value = Parts<Real>;

  Algebra& algebra;

  [[nodiscard]] Real or_zero(Maybe x) const { return x ? std::move(*x) : algebra.constant(0); }

  /// One part has no value where the other has none.
  [[nodiscard]] Real part(Value z, Part which) const {
    Maybe& wanted = which == Part::real ? z.real : z.imag;
    const Maybe& other = which == Part::real ? z.imag : z.real;
    return wanted || !other ? or_zero(std::move(wanted)) : algebra.multiply(algebra.constant(0), *other);
  }

  [[nodiscard]] Value constant(const ComplexBall& z) const {
    if (z.is_real()) return {algebra.constant(z.real())};
    return {z.is_imaginary() ? Maybe() : algebra.constant(z.real()), algebra.constant(z.imag())};
  }

  [[nodiscard]] Value add(Value a, Value b) const {
    return {sum(std::move(a.real), std::move(b.real)), sum(std::move(a.imag), std::move(b.imag))};
  }
  [[nodiscard]] Value negate(const Value& z) const { return {negative(z.real), negative(z.imag)}; }
  [[nodiscard]] Value conjugate(const Value& z) const { return {z.real, negative(z.imag)}; }

  [[nodiscard]] Value multiply(const Value& a, const Value& b) const {
    return {sum(product(a.real, b.real), negative(product(a.imag, b.imag))),
            sum(product(a.real, b.imag), product(a.imag, b.real))};
  }

  [[nodiscard]] Value divide(const Value& a, const Value& b) const {
    const auto each_over = [&](const Value& z, const Real& by) -> Value {
      return {z.real ? algebra.divide(*z.real, by) : Maybe(), z.imag ? algebra.divide(*z.imag, by) : Maybe()};
    };
    if (!b.imag) return b.real ? each_over(a, *b.real) : constant(indeterminate());
    if (!b.real) return each_over({a.imag, negative(a.real)}, *b.imag);
    return each_over(multiply(a, conjugate(b)), norm(b));
  }

  [[nodiscard]] Real modulus(const Value& z) const {
    if (z.real && z.imag) return algebra.unary(Unary::sqrt, norm(z));
    return algebra.unary(Unary::abs, or_zero(z.real ? z.real : z.imag));
  }

  [[nodiscard]] Value either(const Value& a, const Value& b) const {
    const auto of = [&](const Maybe& p, const Maybe& q) {
      return p || q ? algebra.either(or_zero(p), or_zero(q)) : Maybe();
    };
    return {of(a.real, b.real), of(a.imag, b.imag)};
  }

  [[nodiscard]] Value exp(const Value& z) const {
    Value size{algebra.unary(Unary::exp, or_zero(z.real))};
    if (!z.imag) return size;
    return multiply(size, {algebra.unary(Unary::cos, *z.imag), algebra.unary(Unary::sin, *z.imag)});
  }

  [[nodiscard]] Value through(const Value& z, const TaylorRule& rule) const {
    return composed(algebra, or_zero(z.real), or_zero(z.imag), rule);
  }

  [[nodiscard]] Value power(Value z, const Ball& exponent) const {
    if (is_whole(exponent) && certainly_less(abs(exponent), 0x1p30)) {
      if (!z.imag) return {algebra.power(or_zero(z.real), exponent)};
      if (sign_of(exponent) < 0) z = divide(constant(1), z);
      Value result = exponent.is_zero() ? Value{algebra.power(norm(z), 0)} : constant(1);
      for (auto rest = std::lround(std::abs(exponent.approximately())); rest > 0; rest /= 2) {
        if (rest % 2 == 1) result = multiply(result, z);
        if (rest > 1) z = multiply(z, z);
      }
      return result;
    }
    const TaylorRule rule = [&](const ComplexBall& at, long terms) {
      return power_taylor(at, exponent, terms);
    };
    if constexpr (std::same_as<Real, AxisForm>) {
      const Ball of_r = take_out_power_of_r(z);
      return multiply({AxisForm{of_r * exponent, {1}, {1}, AxisAlgebra::max_terms}}, through(z, rule));
    } else {
      return through(z, rule);
    }
  }

  [[nodiscard]] Value cylinder_of_real(BesselKind kind, const Ball& order, const Real& x) const {
    switch (kind) {
      case BesselKind::j:
        return {algebra.bessel(Cylinder::j, order, x)};
      case BesselKind::y:
        return {algebra.bessel(Cylinder::y, order, x)};
      case BesselKind::i:
        return {algebra.bessel(Cylinder::i, order, x)};
      case BesselKind::k:
        return {algebra.bessel(Cylinder::k, order, x)};
      case BesselKind::h1:
      case BesselKind::h2:
        break;
    }
    const Value hankel{algebra.bessel(Cylinder::j, order, x), algebra.bessel(Cylinder::y, order, x)};
    return kind == BesselKind::h1 ? hankel : conjugate(hankel);
  }

  [[nodiscard]] Value cylinder(BesselKind kind, const Ball& order, const Value& z) const {
    const bool is_j = kind == BesselKind::j;
    const ComplexBall values(values_of(algebra, or_zero(z.real)), values_of(algebra, or_zero(z.imag)));
    if ((!is_j && kind != BesselKind::i) || certainly_less(2, values.modulus())) {
      return through(
          z, [&](const ComplexBall& at, long terms) { return cylinder_taylor(kind, order, at, terms); });
    }
    if (is_whole(order) && sign_of(order) < 0) {
      const Value mirrored = cylinder(kind, abs(order), z);
      return is_j && !is_whole(ldexp(order, -1)) ? negate(mirrored) : mirrored;
    }
    const Value half = multiply(z, constant(0.5));
    const Value square = multiply(half, half);
    return multiply(power(half, order),
                    through(is_j ? negate(square) : square, [&](const ComplexBall& at, long terms) {
                      return entire_taylor(order, at, terms);
                    }));
  }

 private:
  [[nodiscard]] Maybe sum(Maybe a, Maybe b) const {
    if (a && b) return algebra.add(*a, *b);
    return a ? std::move(a) : std::move(b);
  }
  [[nodiscard]] Maybe product(const Maybe& a, const Maybe& b) const {
    return a && b ? algebra.multiply(*a, *b) : Maybe();
  }
  [[nodiscard]] Maybe negative(const Maybe& x) const {
    return x ? algebra.unary(Unary::negate, *x) : Maybe();
  }
  [[nodiscard]] Real norm(const Value& z) const {
    const auto square = [&](const Maybe& x) { return x ? algebra.power(*x, 2) : Maybe(); };
    return or_zero(sum(square(z.real), square(z.imag)));
  }
};

}  // namespace besselcert::reference::detail
