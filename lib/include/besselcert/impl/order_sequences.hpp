// A function at consecutive orders: the checks and the rounding around the compiled recursions.
#pragma once

#include <besselcert/detail/bessel.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/kernels.hpp>
#include <besselcert/impl/functions.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/sequences.hpp>

#include <stdexcept>

namespace besselcert {
namespace detail {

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
[[nodiscard]] std::vector<G> by_recursion(Function function, const G& order, std::size_t count, const G& x,
                                          int bits);

template <Scalar T>
void check_sequence(Function function, const T& first_order, std::size_t count, const T& x) {
  check_domain(function, first_order, x, x);
  if (first_order < 0 || x < 0) {
    throw std::domain_error("a sequence of orders needs an order and x of at least 0");
  }
  require_order_within_limit(to_double(first_order) + static_cast<double>(count) - 1);
}

}  // namespace detail

template <Scalar T>
std::vector<T> evaluate_orders(Function function, const std::type_identity_t<T>& first_order,
                               std::size_t count, const T& x) {
  const detail::DefaultModes modes;
  using G = detail::Guard<T>;
  detail::check_sequence(function, first_order, count, x);
  std::vector<T> values(count);
  if (count < 2 || !detail::has_recursion(function) || !detail::suits_recursion(x)) {
    for (std::size_t k = 0; k < count; ++k) {
      values[k] = evaluate<T>(function, first_order + static_cast<T>(k), x);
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
  const detail::DefaultModes modes;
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

#define BESSELCERT_ORDER_SEQUENCES(LEAD, T)                                                   \
  LEAD template std::vector<T> evaluate_orders<T>(Function, const T&, std::size_t, const T&); \
  LEAD template void bessel_i_ratios<T>(const T&, std::span<const T>, std::span<T>);
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_ORDER_SEQUENCES, extern)

}  // namespace besselcert
