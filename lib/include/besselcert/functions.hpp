// Bessel functions of real order and argument.
//
// Accuracy: within 1 ulp in any type. For J where it oscillates the ulp is that of
// hypot(J_ν, J_{ν+1}), and for the logarithms that of max(1, |value|). A result overflows or
// underflows only if the true value does.
//
// Cost: bounded in x and in the order, except for J near x = ν, which takes O(∛ν) steps.
//
// Domain: finite x ≥ 0 and 0 ≤ ν ≤ max_order. J, I, K and the scaled and logarithmic forms also take
// negative integer orders, and J and I take x < 0 at integer order. Anything else throws
// std::domain_error. At x = 0 the result is the limit from above, which may be infinite.
#pragma once

#include <besselcert/catalogue.hpp>
#include <besselcert/scalar.hpp>

#include <type_traits>

namespace besselcert {

/// Throws what evaluate() would throw for these arguments.
template <Scalar T>
void check_domain(Function function, const T& order, const T& x, const T& y);

/// Any of the functions below. Only `ik` uses y.
template <Scalar T>
[[nodiscard]] T evaluate(Function function, const std::type_identity_t<T>& order, const T& x, const T& y);

template <Scalar T>
[[nodiscard]] T evaluate(Function function, const std::type_identity_t<T>& order, const T& x) {
  return evaluate(function, order, x, x);
}

/// J_ν(x).
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> bessel_j(const ScalarOf<X>& order, const X& x) {
  return evaluate<ScalarOf<X>>(Function::j, order, x);
}

/// The positive zero of J_ν with this index, from 1.
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> bessel_j_zero(const X& order, const ScalarOf<X>& index) {
  return evaluate<ScalarOf<X>>(Function::j_zero, order, index);
}

/// I_ν(x).
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> bessel_i(const ScalarOf<X>& order, const X& x) {
  return evaluate<ScalarOf<X>>(Function::i, order, x);
}

/// K_ν(x).
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> bessel_k(const ScalarOf<X>& order, const X& x) {
  return evaluate<ScalarOf<X>>(Function::k, order, x);
}

/// I_ν(x)·e^(−x).
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> bessel_i_scaled(const ScalarOf<X>& order, const X& x) {
  return evaluate<ScalarOf<X>>(Function::i_scaled, order, x);
}

/// K_ν(x)·e^x.
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> bessel_k_scaled(const ScalarOf<X>& order, const X& x) {
  return evaluate<ScalarOf<X>>(Function::k_scaled, order, x);
}

/// ln I_ν(x).
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> log_bessel_i(const ScalarOf<X>& order, const X& x) {
  return evaluate<ScalarOf<X>>(Function::log_i, order, x);
}

/// ln K_ν(x).
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> log_bessel_k(const ScalarOf<X>& order, const X& x) {
  return evaluate<ScalarOf<X>>(Function::log_k, order, x);
}

/// I_{ν+1}(x) / I_ν(x).
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> bessel_i_ratio(const ScalarOf<X>& order, const X& x) {
  return evaluate<ScalarOf<X>>(Function::i_ratio, order, x);
}

/// K_{ν+1}(x) / K_ν(x).
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> bessel_k_ratio(const ScalarOf<X>& order, const X& x) {
  return evaluate<ScalarOf<X>>(Function::k_ratio, order, x);
}

/// I_ν(x)·K_ν(y), even where a factor alone would overflow. At x = y = 0 it is the limit along x = y.
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> bessel_ik(const ScalarOf<X>& order, const X& x, const ScalarOf<X>& y) {
  return evaluate<ScalarOf<X>>(Function::ik, order, x, y);
}

}  // namespace besselcert

#ifndef BESSELCERT_PRECOMPILED_ONLY
#include <besselcert/impl/functions.hpp>
#endif
