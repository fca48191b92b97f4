#include "catalogue.hpp"

#include <cmath>

#include "ball_bessel.hpp"
#include "ball_zeros.hpp"
#include "end_values.hpp"

namespace besselcert::reference::detail {
namespace {

using enum BesselKind;
using enum Variant;

/// The exponent of SciPy's scaling.
ComplexBall scaling(BesselKind kind, const ComplexBall& z) {
  if (kind == j || kind == y) return negated(abs(z.imag()));
  if (kind == i) return negated(abs(z.real()));
  return kind == k ? z : quarter_turned(z, kind == h1 ? -1 : 1);
}

ComplexBall solution_value(BesselKind kind, Variant variant, const Request& r) {
  const ComplexBall power = variant == scaled ? scaling(kind, r.at.z) : negated(r.reduction);
  if (variant == plain || variant == scaled) return ball_cylinder(kind, r.order, r.at, power);
  if (variant == derivative) return ball_derivative(kind, r.order, r.at, power);
  return ball_spherical(kind, variant == spherical_derivative, r.order, r.at, power);
}

template <BesselKind Kind, Variant Which>
constexpr Definition solution(Function function) {
  const Growth growth = Kind == i ? Growth::with_size_of_x : Kind == k ? Growth::against_x : Growth::none;
  return {function, [](const Request& r) { return solution_value(Kind, Which, r); },
          [](const Point& p) { return solution_limit(Kind, Which, p); },
          Which == scaled ? Growth::none : growth};
}

/// Without a hint the library proposes the zero. A wrong proposal fails its proof.
ZeroClaim claim(Function function, const Request& r) {
  const Ball candidate =
      r.hint ? *r.hint : Ball(evaluate(function, r.order.midpoint(), r.x().midpoint(), r.y.midpoint()));
  return {r.order, r.x(), candidate, r.bits + 2, !r.hint};
}

template <Function Zero, BesselKind Kind, Variant Which>
constexpr Definition zero() {
  return {Zero, [](const Request& r) -> ComplexBall {
            return ball_zero(Kind, Which == derivative, claim(Zero, r));
          }};
}

template <Function Zero, Variant Which>
constexpr Definition cross() {
  return {Zero, [](const Request& r) -> ComplexBall {
            return ball_cross_zero(Which == derivative, r.y, claim(Zero, r));
          }};
}

ComplexBall j_zero(const Request& r) {
  if (sign_of(r.order) < 0) return ball_zero(j, false, claim(Function::j_zero, r));
  // The interval has to be narrow beside the gap between zeros too.
  const int needed = static_cast<int>(arf_abs_bound_lt_2exp_si(arb_midref(r.x().get()))) + 31;
  return needed > r.bits ? ball_j_zero(r.order, r.x(), needed)
                         : ball_j_zero(r.order, r.x(), r.bits + 2, r.hint);
}

ComplexBall log_i(const Request& r) { return log(ball_scaled_i(abs(r.order), abs(r.x()))) + abs(r.x()); }
ComplexBall log_k(const Request& r) { return log(ball_scaled_k(abs(r.order), r.x())) - r.x(); }

ComplexBall i_ratio(const Request& r) {
  return ball_scaled_i(shifted(r.order, 1), r.x()) / ball_scaled_i(r.order, r.x());
}
ComplexBall k_ratio(const Request& r) {
  return ball_scaled_k(shifted(r.order, 1), r.x()) / ball_scaled_k(r.order, r.x());
}

ComplexBall product(const Request& r) {
  return (r.x().is_zero() ? Ball(1) : ball_scaled_i(r.order, r.x())) * ball_scaled_k(r.order, r.y) *
         exp(r.x() - r.y - r.reduction);
}

constexpr auto definitions = std::to_array<Definition>({
    solution<j, plain>(Function::j),
    {Function::j_zero, j_zero},
    solution<i, plain>(Function::i),
    solution<k, plain>(Function::k),
    solution<i, scaled>(Function::i_scaled),
    solution<k, scaled>(Function::k_scaled),
    {Function::log_i, log_i,
     [](const Point& p) { return constant_limits(p, p.order.sign() == 0 ? 0 : -infinity, infinity); }},
    {Function::log_k, log_k, [](const Point& p) { return constant_limits(p, infinity, -infinity); }},
    {Function::i_ratio, i_ratio, [](const Point& p) { return constant_limits(p, 0, 1); }},
    {Function::k_ratio, k_ratio, [](const Point& p) { return constant_limits(p, infinity, 1); }, Growth::none,
     rational_k_ratio},
    {Function::ik, product, product_limit, Growth::with_x_against_y, rational_product},
    solution<y, plain>(Function::y),
    solution<j, derivative>(Function::j_prime),
    solution<y, derivative>(Function::y_prime),
    solution<i, derivative>(Function::i_prime),
    solution<k, derivative>(Function::k_prime),
    solution<j, spherical>(Function::sph_j),
    solution<y, spherical>(Function::sph_y),
    solution<i, spherical>(Function::sph_i),
    solution<k, spherical>(Function::sph_k),
    solution<j, spherical_derivative>(Function::sph_j_prime),
    solution<y, spherical_derivative>(Function::sph_y_prime),
    solution<i, spherical_derivative>(Function::sph_i_prime),
    solution<k, spherical_derivative>(Function::sph_k_prime),
    zero<Function::y_zero, y, plain>(),
    zero<Function::j_prime_zero, j, derivative>(),
    zero<Function::y_prime_zero, y, derivative>(),
    cross<Function::cross_zero, plain>(),
    cross<Function::cross_prime_zero, derivative>(),
    solution<j, scaled>(Function::j_scaled),
    solution<y, scaled>(Function::y_scaled),
    {Function::i_ratio_complement, [](const Request& r) { return 1 - i_ratio(r); },
     [](const Point& p) { return constant_limits(p, 1, 0); }},
    solution<h1, plain>(Function::h1),
    solution<h2, plain>(Function::h2),
    solution<h1, scaled>(Function::h1_scaled),
    solution<h2, scaled>(Function::h2_scaled),
});
static_assert(besselcert::detail::lists_every_function(definitions));

}  // namespace

const Definition& definition(Function function) { return definitions.at(static_cast<std::size_t>(function)); }

}  // namespace besselcert::reference::detail
