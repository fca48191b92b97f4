#include "balls/catalogue.hpp"

#include <besselcert/detail/added_functions.hpp>
#include <besselcert/detail/kinds.hpp>

#include <cmath>

#include "balls/ball_bessel.hpp"
#include "balls/ball_zeros.hpp"
#include "balls/end_values.hpp"

namespace besselcert::reference::detail {
namespace {

using enum BesselKind;
using enum Variant;
using besselcert::detail::no_method;

/// The exponent of SciPy's scaling.
ComplexBall scaling(BesselKind kind, const ComplexBall& z) {
  switch (kind) {
    case j:
    case y:
      return negated(abs(z.imag()));
    case i:
      return negated(abs(z.real()));
    case k:
      return z;
    case h1:
      return times_i(z, -1);
    case h2:
      return times_i(z, 1);
  }
  no_method();
}

ComplexBall solution_value(BesselKind kind, Variant variant, const Request& r) {
  const ComplexBall power = variant == scaled ? scaling(kind, r.at.z) : negated(r.reduction);
  switch (variant) {
    case plain:
    case scaled:
      return ball_cylinder(kind, r.order, r.at, power);
    case derivative:
      return ball_derivative(kind, r.order, r.at, power);
    case spherical:
      return ball_spherical(kind, false, r.order, r.at, power);
    case spherical_derivative:
      return ball_spherical(kind, true, r.order, r.at, power);
  }
  no_method();
}

constexpr Growth growth_of(BesselKind kind) {
  switch (kind) {
    case i:
      return Growth::with_size_of_x;
    case k:
      return Growth::against_x;
    case j:
    case y:
    case h1:
    case h2:
      return Growth::none;
  }
  no_method();
}

template <BesselKind Kind, Variant Which>
constexpr Definition solution(Function function) {
  return {function, [](const Request& r) { return solution_value(Kind, Which, r); },
          [](const Point& p) { return solution_limit(Kind, Which, p); },
          Which == scaled ? Growth::none : growth_of(Kind)};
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

/// I·e^(−x) at an order of either sign, for x > 0.
Ball scaled_i_at_any_order(const Ball& order, const Ball& x) {
  return sign_of(order) < 0 ? ball_cylinder(i, order, {x}, negated(x)).real() : ball_scaled_i(order, x);
}

ComplexBall log_i(const Request& r) { return log(scaled_i_at_any_order(r.order, abs(r.x()))) + abs(r.x()); }
ComplexBall log_k(const Request& r) { return log(ball_scaled_k(abs(r.order), r.x())) - r.x(); }

ComplexBall i_ratio(const Request& r) {
  return ball_scaled_i(shifted(r.order, 1), r.x()) / scaled_i_at_any_order(r.order, r.x());
}
ComplexBall i_ratio_complement(const Request& r) {
  // At the order −1/2 the ratio is tanh x, and the difference would cancel by e^(2x).
  if (shifted(r.order, 0.5).is_zero()) return 2 / (exp(ldexp(r.x(), 1)) + 1);
  return 1 - i_ratio(r);
}
ComplexBall k_ratio(const Request& r) {
  if (shifted(r.order, 0.5).is_zero()) return 1;
  return ball_scaled_k(shifted(r.order, 1), r.x()) / ball_scaled_k(abs(r.order), r.x());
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
    {Function::log_i, log_i, log_i_limit},
    {Function::log_k, log_k, [](const Point& p) { return constant_limits(p, infinity, -infinity); }},
    {Function::i_ratio, i_ratio, i_ratio_limit},
    {Function::k_ratio, k_ratio, k_ratio_limit, Growth::none, rational_k_ratio},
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
    {Function::i_ratio_complement, i_ratio_complement, i_ratio_complement_limit},
    solution<h1, plain>(Function::h1),
    solution<h2, plain>(Function::h2),
    solution<h1, scaled>(Function::h1_scaled),
    solution<h2, scaled>(Function::h2_scaled),
});
static_assert(besselcert::detail::lists_every_function(definitions));

}  // namespace

const Definition& definition(Function function) {
  static constexpr Definition of_added{Function::j, nullptr};
  return besselcert::detail::is_added(function) ? of_added
                                                : definitions.at(static_cast<std::size_t>(function));
}

}  // namespace besselcert::reference::detail
