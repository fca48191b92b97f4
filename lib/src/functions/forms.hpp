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

}  // namespace besselcert::detail
