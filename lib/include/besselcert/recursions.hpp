// The recursions for ratios of modified Bessel functions (DLMF 10.29.1), with no guard bits, for any
// type with arithmetic. <besselcert/sequences.hpp> seeds them and runs them in the guard type.
#pragma once

#include <concepts>
#include <cstddef>
#include <span>

namespace besselcert {

template <typename T>
concept Field = std::constructible_from<T, double> && requires(T a, T b) {
  { a + b } -> std::convertible_to<T>;
  { a* b } -> std::convertible_to<T>;
  { a / b } -> std::convertible_to<T>;
};

/// I_ν/I_{ν−1} from I_{ν+1}/I_ν. Both are below 1, and an error is multiplied by their product.
template <Field T>
[[gnu::always_inline]] inline T i_ratio_below(const T& order, const T& two_over_x, const T& ratio) {
  return T(1.0) / (order * two_over_x + ratio);
}

/// K_{ν+1}/K_ν from K_ν/K_{ν−1}. Both are above 1, and an error is divided by their product.
template <Field T>
[[gnu::always_inline]] inline T k_ratio_above(const T& order, const T& two_over_x, const T& ratio) {
  return order * two_over_x + T(1.0) / ratio;
}

/// Given the last entry, fills ratios[k] = I_{ν+k+1}(x) / I_{ν+k}(x).
template <Field T>
void descend_i_ratios(const T& order, const T& x, std::span<T> ratios) {
  const T two_over_x = T(2.0) / x;
  for (std::size_t k = ratios.size(); k-- > 1;) {
    ratios[k - 1] = i_ratio_below<T>(order + static_cast<T>(static_cast<double>(k)), two_over_x, ratios[k]);
  }
}

/// Given the first entry, fills ratios[k] = K_{ν+k+1}(x) / K_{ν+k}(x).
template <Field T>
void ascend_k_ratios(const T& order, const T& x, std::span<T> ratios) {
  const T two_over_x = T(2.0) / x;
  for (std::size_t k = 1; k < ratios.size(); ++k) {
    ratios[k] = k_ratio_above<T>(order + static_cast<T>(static_cast<double>(k)), two_over_x, ratios[k - 1]);
  }
}

}  // namespace besselcert
