// Many Bessel values at once, at O(1) each. Accuracy and domain are those of <besselcert/functions.hpp>.
#pragma once

#include <besselcert/functions.hpp>

#include <cstddef>
#include <span>
#include <vector>

namespace besselcert {
namespace detail {

[[nodiscard]] bool has_recursion(Function function);
[[nodiscard]] bool has_patches(Function function);

}  // namespace detail

/// A function at the `count` orders first_order, first_order + 1, …, by one recursion.
/// It needs first_order ≥ 0 and x ≥ 0, and takes y = x. J and the forms and ratios of I and K have a
/// recursion; the other functions are computed one by one.
template <Scalar T>
[[nodiscard]] std::vector<T> evaluate_orders(Function function, const std::type_identity_t<T>& first_order,
                                             std::size_t count, const T& x);

/// I_{ν+1}/I_ν for consecutive orders at many arguments, which run side by side in vector lanes.
/// ratios[k·x.size() + i] receives the ratio at order first_order + k and argument x[i].
template <Scalar T>
void bessel_i_ratios(const T& first_order, std::type_identity_t<std::span<const T>> x,
                     std::type_identity_t<std::span<T>> ratios);

/// A function at every x, with y = x. For J and Y, their derivatives and their spherical forms, arguments
/// that lie close together share Taylor patches. In types wider than double, so do those of I and K.
template <Scalar T>
[[nodiscard]] std::vector<T> evaluate_arguments(Function function, const T& order,
                                                std::type_identity_t<std::span<const T>> x);

/// The same for J.
template <Scalar T>
[[nodiscard]] std::vector<T> bessel_j_values(const T& order, std::type_identity_t<std::span<const T>> x) {
  return evaluate_arguments<T>(Function::j, order, x);
}

/// The first `count` positive zeros of J_ν, in O(count).
template <Scalar T>
[[nodiscard]] std::vector<T> bessel_j_zeros(const T& order, std::size_t count);

}  // namespace besselcert

#ifndef BESSELCERT_PRECOMPILED_ONLY
#include <besselcert/impl/j_sequences.hpp>
#include <besselcert/impl/order_sequences.hpp>
#endif
