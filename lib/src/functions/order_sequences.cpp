// A function at consecutive orders, by the recursions in their stable directions.
#include <besselcert/detail/bessel.hpp>
#include <besselcert/detail/kernels.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/recursions.hpp>
#include <besselcert/sequences.hpp>

#include <stdexcept>
#include <utility>

#include "forms.hpp"

namespace besselcert {
namespace detail {
namespace {

/// The recursions hold 2ν/x and its reciprocal as plain numbers.
template <Scalar T>
bool suits_recursion(const T& x) {
  return x > 0 && std::abs(binary_exponent(to_double(x))) < 400;
}

template <Real G>
G last_order(const G& order, std::size_t count) {
  return order + static_cast<double>(count - 1);
}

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

template <Scalar T>
void check_sequence(Function function, const T& first_order, std::size_t count, const T& x) {
  check_domain(function, first_order, x, x);
  if (first_order < 0 || x < 0) {
    throw std::domain_error("a sequence of orders needs an order and x of at least 0");
  }
  require_order_within_limit(to_double(first_order) + static_cast<double>(count) - 1);
}

}  // namespace
}  // namespace detail

template <Scalar T>
std::vector<T> evaluate_orders(Function function, const std::type_identity_t<T>& first_order,
                               std::size_t count, const T& x) {
  using G = detail::Guard<T>;
  detail::check_sequence(function, first_order, count, x);
  std::vector<T> values(count);
  if (count < 2 || function == Function::j_zero || !detail::suits_recursion(x)) {
    for (std::size_t k = 0; k < count; ++k) {
      values[k] = evaluate(function, first_order + static_cast<T>(k), x);
    }
    return values;
  }
  const detail::GuardScope<T> guard(detail::bits_lost_in_exp(x, x));
  const std::vector<G> guarded = detail::by_recursion(function, G(first_order), count, G(x), guard.bits());
  for (std::size_t k = 0; k < count; ++k) detail::round_into(values[k], guarded[k]);
  return values;
}

template <Scalar T>
void bessel_i_ratios(const T& first_order, std::type_identity_t<std::span<const T>> x,
                     std::type_identity_t<std::span<T>> ratios) {
  using G = detail::Guard<T>;
  if (ratios.empty()) return;
  if (x.empty() || ratios.size() % x.size() != 0) {
    throw std::invalid_argument("the ratios must fill whole rows, of one for each x");
  }
  const std::size_t count = ratios.size() / x.size();
  for (const T& argument : x) detail::check_sequence(Function::i_ratio, first_order, count, argument);
  if constexpr (std::same_as<T, BigFloat>) std::ranges::fill(ratios, T());  // sets the precision to round to
  {
    const detail::GuardScope<T> guard;
    const G top = detail::last_order(G(first_order), count);
    std::vector<G> two_over_x;
    std::vector<G> current;
    for (const T& argument : x) {
      const G lane(detail::suits_recursion(argument) ? argument : T(1));
      two_over_x.push_back(2 / lane);
      current.push_back(detail::i_ratio(top, lane, guard.bits()).value());
    }
    for (std::size_t k = count; k-- > 0;) {
      detail::descend_row(G(first_order) + static_cast<double>(k), std::span<const G>(two_over_x),
                          std::span(current), ratios.subspan(k * x.size(), x.size()));
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (detail::suits_recursion(x[i])) continue;
    const std::vector<T> column = evaluate_orders(Function::i_ratio, first_order, count, x[i]);
    for (std::size_t k = 0; k < count; ++k) ratios[k * x.size() + i] = column[k];
  }
}

#define BESSELCERT_INSTANTIATE(T)                                                        \
  template std::vector<T> evaluate_orders<T>(Function, const T&, std::size_t, const T&); \
  template void bessel_i_ratios<T>(const T&, std::span<const T>, std::span<T>);
BESSELCERT_INSTANTIATE(float)
BESSELCERT_INSTANTIATE(double)
BESSELCERT_INSTANTIATE(BigFloat)

}  // namespace besselcert
