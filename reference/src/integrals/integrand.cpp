#include "integrand.hpp"

#include "balls/complex_ball.hpp"

namespace besselcert::reference::detail {
namespace {

double weight_of(IntegralConvention convention) {
  switch (convention) {
    case IntegralConvention::gsl:
    case IntegralConvention::hankel_jl:
    case IntegralConvention::pyhank:
      return 0;
    case IntegralConvention::scipy_fht:
    case IntegralConvention::plain:
      return -1;
    case IntegralConvention::spherical:
      return 0.5;
  }
  throw std::logic_error("an unknown convention");
}

Ball factor_of(IntegralConvention convention, const Ball& k) {
  switch (convention) {
    case IntegralConvention::gsl:
    case IntegralConvention::hankel_jl:
    case IntegralConvention::plain:
      return 1;
    case IntegralConvention::pyhank:
      return 2 * Ball::pi();
    case IntegralConvention::scipy_fht:
      return k;
    case IntegralConvention::spherical:
      return k.is_zero() ? 1 : sqrt(Ball::pi() / (2 * k));  // DLMF 10.47.3
  }
  throw std::logic_error("an unknown convention");
}

Ball inverse_cube_root_of(const Ball& x) {
  const WorkingPrecision precision(32);
  return 1 / Ball::from(arb_root_ui, x.get(), ulong{3});
}

}  // namespace

Integrand::Integrand(const IntegralProblem& problem)
    : f(problem.formula, {Ball(problem.order), 0, Ball(problem.radius.value_or(0))}),
      convention(problem.convention),
      order(shifted(Ball(problem.kernel_order.value_or(problem.order)),
                    convention == IntegralConvention::spherical ? 0.5 : 0)),
      weight(weight_of(convention) + problem.extra_power),
      end(problem.cut_at ? problem.cut_at : problem.radius) {}

bool Integrand::vanishes_at(const Input& k) const {
  const Ball n = order - (convention == IntegralConvention::spherical ? 0.5 : 0);
  return k.sign() == 0 && (convention == IntegralConvention::scipy_fht || !n.is_zero());
}

Extent::Extent(const Ball& low, const Ball& high, const Ball& order)
    : high_to_order(pow(high, order)), inverse_cube_root(inverse_cube_root_of(low)) {}

Kernel::Kernel(const Integrand& integrand, const Input& wavenumber)
    : order(integrand.order),
      k(wavenumber),
      factor(factor_of(integrand.convention, k)),
      leading(k.is_zero() ? Ball(integrand.vanishes_at(wavenumber) ? 0 : 1)
                          : pow(ldexp(k, -1), order) * Ball::from(arb_rgamma, (order + 1).get())),
      leading_size_(leading) {
  if (k.is_zero()) return;
  // |J| is at most 1 (DLMF 10.14.1), and at most 0.7858/∛x (Landau, J. London Math. Soc. 61, 2000).
  ceiling_ = Magnitude(1);
  landau_ = Magnitude(0.7858) * Magnitude(inverse_cube_root_of(k));
}

Magnitude Kernel::bound(const Extent& extent) const {
  return std::min(bound_at_any_order(extent), leading_size_ * extent.high_to_order);  // DLMF 10.14.4
}

Magnitude Kernel::bound_at_any_order(const Extent& extent) const {
  return std::min(ceiling_, landau_ * extent.inverse_cube_root);
}

Magnitude largest_power(const Ball& low, const Ball& high, const Ball& power) {
  const WorkingPrecision precision(64);
  return std::max(Magnitude(pow(low, power)), Magnitude(pow(high, power)));
}

Magnitude bound_on_block(const Series& polynomial) {
  Magnitude sum;
  for (long i = 0; i < arb_poly_length(polynomial.get()); ++i) sum += Magnitude(polynomial[i]);
  return sum;
}

}  // namespace besselcert::reference::detail
