// A function in any scalar type is its value in the guard type, rounded once.
#pragma once

#include <besselcert/detail/evaluation.hpp>
#include <besselcert/detail/scaled.hpp>
#include <besselcert/functions.hpp>

namespace besselcert {

template <Scalar T>
void check_domain(Function function, const T& order, const T& x, const T& y) {
  using G = detail::Guard<T>;
  detail::require_domain<G>(function, detail::as<G>(order), detail::as<G>(x), detail::as<G>(y));
}

template <Scalar T>
T evaluate(Function function, const std::type_identity_t<T>& order, const T& x, const T& y) {
  using G = detail::Guard<T>;
  check_domain(function, order, x, y);
  const detail::GuardScope<T> guard(detail::bits_lost_in_exp(x, y));
  return guard.round(detail::evaluate_guarded<G>(function, G(order), G(x), G(y), guard.bits()));
}

#define BESSELCERT_FUNCTIONS(LEAD, T)                                      \
  LEAD template void check_domain(Function, const T&, const T&, const T&); \
  LEAD template T evaluate<T>(Function, const T&, const T&, const T&);
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_FUNCTIONS, extern)

}  // namespace besselcert
