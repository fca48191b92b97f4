// A function in any scalar type is its value in the guard type, rounded once.
#pragma once

#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/evaluation.hpp>
#include <besselcert/detail/scaled.hpp>
#include <besselcert/functions.hpp>

namespace besselcert {

namespace detail {

/// In float and double, the few steps that use MPFR see to its range themselves.
template <Scalar T>
constexpr DefaultModes::Of modes_for =
    std::same_as<Guard<T>, BigFloat> ? DefaultModes::Of::processor_and_mpfr : DefaultModes::Of::processor;

}  // namespace detail

template <Scalar T>
void check_domain(Function function, const T& order, const T& x, const T& y) {
  using G = detail::Guard<T>;
  const detail::DefaultModes modes(detail::modes_for<T>);
  detail::require_domain<G>(function, detail::as<G>(order), detail::as<G>(x), detail::as<G>(y));
}

template <Scalar T>
T evaluate(Function function, const std::type_identity_t<T>& order, const T& x, const T& y) {
  using G = detail::Guard<T>;
  // This is in_default_modes() spelt out, since passing it a closure costs a tenth of the quickest values.
  const detail::DefaultModes modes(detail::modes_for<T>);
  detail::require_domain<G>(function, detail::as<G>(order), detail::as<G>(x), detail::as<G>(y));
  const detail::GuardScope<T> guard(detail::bits_lost_in_exp(x, y));
  T value = guard.round(detail::evaluate_guarded<G>(function, G(order), G(x), G(y), guard.bits()));
  asm volatile("" : : "r"(&value) : "memory");
  return value;
}

#define BESSELCERT_FUNCTIONS(LEAD, T)                                      \
  LEAD template void check_domain(Function, const T&, const T&, const T&); \
  LEAD template T evaluate<T>(Function, const T&, const T&, const T&);
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_FUNCTIONS, extern)

}  // namespace besselcert
