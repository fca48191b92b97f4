// Bessel functions of real order and argument.
//
// Accuracy: within 1 ulp, beside a zero too. A result overflows or underflows only if the true value does.
//
// Cost: bounded in x and in the order, except for J and Y near x = ν, which take O(∛ν) steps. A value that is
// small against its envelope is computed a second time, with more bits.
//
// Domain: |ν| ≤ max_order, and otherwise as <besselcert/catalogue.hpp> says for each function. Outside it,
// and where the value is not real, they throw std::domain_error. At x = 0 the result is the limit from above,
// and at an infinite x the limit there.
#pragma once

#include <besselcert/catalogue.hpp>
#include <besselcert/scalar.hpp>

#include <type_traits>

namespace besselcert {

/// Throws what evaluate() would throw for these arguments.
template <Scalar T>
void check_domain(Function function, const T& order, const T& x, const T& y);

/// Any of all_functions; those below are shorthands. Only the product and the cross products use y.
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

/// Y_ν(x).
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> bessel_y(const ScalarOf<X>& order, const X& x) {
  return evaluate<ScalarOf<X>>(Function::y, order, x);
}

/// The positive zero of Y_ν with this index, from 1.
template <ScalarExpression X>
[[nodiscard]] ScalarOf<X> bessel_y_zero(const X& order, const ScalarOf<X>& index) {
  return evaluate<ScalarOf<X>>(Function::y_zero, order, index);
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

/// I_ν(x)·e^(−|x|).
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
