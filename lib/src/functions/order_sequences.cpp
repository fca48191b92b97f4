// A function at consecutive orders, by the recursions in their stable directions.
#include <besselcert/impl/order_sequences.hpp>
#include <besselcert/recursions.hpp>

#include <utility>

#include "forms.hpp"

namespace besselcert {
namespace detail {
namespace {

template <Real G>
std::vector<G> i_ratios(const G& order, std::size_t count, const G& x, int bits) {
  std::vector<G> ratios(count);
  ratios.back() = i_ratio(last_order(order, count), x, bits).value();
  descend_i_ratios<G>(order, x, ratios);
  return ratios;
}

template <Real G>
std::vector<G> k_ratios(const G& order, std::size_t count, const G& x, int bits) {
  std::vector<G> ratios(count);
  ratios.front() = k_ratio(order, x, bits).value();
  ascend_k_ratios<G>(order, x, ratios);
  return ratios;
}

/// A form of I or K, as the running product of its ratios.
template <Real G>
std::vector<G> from_ratios(Function function, Scaled<G> scaled, std::vector<G> ratios, const G& x) {
  const bool logarithmic = function == Function::log_i || function == Function::log_k;
  if (function == Function::i || function == Function::k) {
    scaled = scaled.times_exp(function == Function::i ? x : -x);
  }
  if (!logarithmic) scaled = scaled.folded();
  for (G& entry : ratios) {
    const G ratio = std::exchange(entry, logarithmic ? in_form(function, scaled, x) : scaled.value());
    scaled.mantissa *= ratio;
    scaled = scaled.normalised();
  }
  return ratios;
}

/// The Wronskian (DLMF 10.28.2) gives I·K from the two ratios alone.
template <Real G>
std::vector<G> products(const G& order, std::size_t count, const G& x, int bits) {
  std::vector<G> values = i_ratios(order, count, x, bits);
  const std::vector<G> others = k_ratios(order, count, x, bits);
  for (std::size_t k = 0; k < count; ++k) values[k] = 1 / (x * (values[k] + others[k]));
  return values;
}

template <Real G>
std::vector<G> j_values(const G& order, std::size_t count, const G& x, int bits) {
  const G top = last_order(order, count);
  const int seed_bits = bits + static_cast<int>(binary_exponent(top + 1) / 3);  // as for j_with_slope
  Scaled<G> current = j(top, x, seed_bits).folded();
  const Scaled<G> next = j(top + 1, x, seed_bits).folded();
  G above = times_two_to(next.mantissa, next.twos - current.twos);
  const G two_over_x = 2 / x;
  std::vector<G> values(count);
  for (std::size_t k = count; k-- > 0;) {
    values[k] = current.value();
    const G below = (order + static_cast<double>(k)) * two_over_x * current.mantissa - above;
    const long shift = std::max(binary_exponent(below), binary_exponent(current.mantissa));
    above = times_two_to(current.mantissa, -shift);
    current = {times_two_to(below, -shift), current.twos + shift};
  }
  return values;
}

}  // namespace

template <Real G>
std::vector<G> by_recursion(Function function, const G& order, std::size_t count, const G& x, int bits) {
  if (is_form_of_i(function)) {
    return from_ratios(function, scaled_i(order, x, bits), i_ratios(order, count, x, bits), x);
  }
  if (is_form_of_k(function)) {
    return from_ratios(function, scaled_k(order, x, bits), k_ratios(order, count, x, bits), x);
  }
  if (function == Function::i_ratio) return i_ratios(order, count, x, bits);
  if (function == Function::k_ratio) return k_ratios(order, count, x, bits);
  return function == Function::ik ? products(order, count, x, bits) : j_values(order, count, x, bits);
}

#define BESSELCERT_INSTANTIATE(G) \
  template std::vector<G> by_recursion(Function, const G&, std::size_t, const G&, int);
BESSELCERT_INSTANTIATE(double)
BESSELCERT_INSTANTIATE(DoubleDouble)
BESSELCERT_INSTANTIATE(BigFloat)

}  // namespace detail

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_ORDER_SEQUENCES, )

}  // namespace besselcert
