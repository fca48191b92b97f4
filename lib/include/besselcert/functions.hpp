// Bessel functions of real order and argument.
//
// Accuracy: within 1 ulp in double and BigFloat. For J where it oscillates the ulp is that of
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
template <Scalar T>
[[nodiscard]] T bessel_j(const std::type_identity_t<T>& order, const T& x) {
  return evaluate(Function::j, order, x);
}

/// The positive zero of J_ν with this index, from 1.
template <Scalar T>
[[nodiscard]] T bessel_j_zero(const T& order, const std::type_identity_t<T>& index) {
  return evaluate(Function::j_zero, order, index);
}

/// I_ν(x).
template <Scalar T>
[[nodiscard]] T bessel_i(const std::type_identity_t<T>& order, const T& x) {
  return evaluate(Function::i, order, x);
}

/// K_ν(x).
template <Scalar T>
[[nodiscard]] T bessel_k(const std::type_identity_t<T>& order, const T& x) {
  return evaluate(Function::k, order, x);
}

/// I_ν(x)·e^(−x).
template <Scalar T>
[[nodiscard]] T bessel_i_scaled(const std::type_identity_t<T>& order, const T& x) {
  return evaluate(Function::i_scaled, order, x);
}

/// K_ν(x)·e^x.
template <Scalar T>
[[nodiscard]] T bessel_k_scaled(const std::type_identity_t<T>& order, const T& x) {
  return evaluate(Function::k_scaled, order, x);
}

/// ln I_ν(x).
template <Scalar T>
[[nodiscard]] T log_bessel_i(const std::type_identity_t<T>& order, const T& x) {
  return evaluate(Function::log_i, order, x);
}

/// ln K_ν(x).
template <Scalar T>
[[nodiscard]] T log_bessel_k(const std::type_identity_t<T>& order, const T& x) {
  return evaluate(Function::log_k, order, x);
}

/// I_{ν+1}(x) / I_ν(x).
template <Scalar T>
[[nodiscard]] T bessel_i_ratio(const std::type_identity_t<T>& order, const T& x) {
  return evaluate(Function::i_ratio, order, x);
}

/// K_{ν+1}(x) / K_ν(x).
template <Scalar T>
[[nodiscard]] T bessel_k_ratio(const std::type_identity_t<T>& order, const T& x) {
  return evaluate(Function::k_ratio, order, x);
}

/// I_ν(x)·K_ν(y), even where a factor alone would overflow. At x = y = 0 it is the limit along x = y.
template <Scalar T>
[[nodiscard]] T bessel_ik(const std::type_identity_t<T>& order, const T& x, const T& y) {
  return evaluate(Function::ik, order, x, y);
}

}  // namespace besselcert
