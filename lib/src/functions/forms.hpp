// The plain, scaled and logarithmic forms of I and K, from the scaled value that the methods deliver.
#pragma once

#include <besselcert/detail/scaled.hpp>
#include <besselcert/functions.hpp>

namespace besselcert::detail {

inline bool is_form_of_i(Function function) {
  return function == Function::i || function == Function::i_scaled || function == Function::log_i;
}

inline bool is_form_of_k(Function function) {
  return function == Function::k || function == Function::k_scaled || function == Function::log_k;
}

template <Real G>
BESSELCERT_FMA_CLONES G in_form(Function function, const Scaled<G>& scaled, const G& x) {
  if (function == Function::i_scaled || function == Function::k_scaled) return scaled.value();
  const Scaled<G> plain = scaled.times_exp(is_form_of_i(function) ? x : -x);
  return function == Function::i || function == Function::k ? plain.value() : plain.logarithm();
}

/// e^x takes one guard bit for each bit of x, up to the size at which it overflows any type.
template <Scalar T>
int bits_lost_in_exp(const T& x, const T& y) {
  constexpr long covered = 30;
  const long size = binary_exponent(std::max(std::abs(to_double(x)), std::abs(to_double(y))));
  return static_cast<int>(std::clamp(size, covered, 64L) - covered);
}

}  // namespace besselcert::detail
