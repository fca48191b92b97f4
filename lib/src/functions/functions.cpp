// The public functions: domain checks, limits at zero, reflections, and the one rounding.
#include <besselcert/detail/bessel.hpp>
#include <besselcert/functions.hpp>
#include <besselcert/limits.hpp>

#include <algorithm>
#include <cctype>
#include <stdexcept>
#include <string>

#include "forms.hpp"

namespace besselcert {
namespace detail {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

template <Scalar T>
bool is_integer(const T& x) {
  return floor(x) == x;
}

template <Scalar T>
bool is_odd(const T& integer) {
  return std::fmod(to_double(integer), 2) != 0;
}

[[noreturn]] void refuse(Function function, std::string_view need) {
  throw std::domain_error(std::string(name(function)) + " needs " + std::string(need));
}

double limit_at_zero(Function function, bool order_is_zero) {
  if (function == Function::log_i) return order_is_zero ? 0 : -infinity;
  if (function == Function::j || is_form_of_i(function)) return order_is_zero ? 1 : 0;
  return function == Function::i_ratio ? 0 : infinity;
}

template <Real G>
G product(const G& order, const G& x, const G& y, int bits) {
  if (y == 0) return x == 0 && order > 0 ? (Scaled<G>{0.5} / Scaled<G>::of(order)).value() : G(infinity);
  if (x == 0) return order == 0 ? scaled_k(order, y, bits).times_exp(-y).value() : G(0);
  // For huge arguments the two mantissas are so small that their product would lose bits.
  return (scaled_i(order, x, bits).normalised() * scaled_k(order, y, bits)).times_exp(x - y).value();
}

template <Real G>
G evaluate_guarded(Function function, const G& order, const G& x, const G& y, int bits) {
  if (function == Function::ik) return product(order, x, y, bits);
  if (x == 0) return limit_at_zero(function, order == 0);
  if (is_form_of_i(function)) return in_form(function, scaled_i(order, x, bits), x);
  if (is_form_of_k(function)) return in_form(function, scaled_k(order, x, bits), x);
  if (function == Function::i_ratio) return i_ratio(order, x, bits).value();
  if (function == Function::k_ratio) return k_ratio(order, x, bits).value();
  return function == Function::j ? j(order, x, bits).value() : j_zero(order, x, bits);
}

template <Scalar T>
void require_domain(Function function, const T& order, const T& x, const T& y) {
  if (!isfinite(order)) refuse(function, "a finite order");
  if (!isfinite(x)) refuse(function, "a finite x");
  require_order_within_limit(to_double(order));
  if (order < 0) {
    const bool reflects = function == Function::j || is_form_of_i(function) || is_form_of_k(function);
    if (!reflects) refuse(function, "an order of at least 0");
    if (!is_integer(order)) refuse(function, "an order that is at least 0 or an integer");
  }
  if (function == Function::j_zero && (x < 1 || !is_integer(x))) {
    refuse(function, "a whole index of at least 1");
  }
  if (x < 0) {
    if (function != Function::j && function != Function::i) refuse(function, "x of at least 0");
    if (!is_integer(order)) refuse(function, "an integer order where x is negative");
  }
  if (function == Function::ik && (!isfinite(y) || y < 0)) refuse(function, "a finite y of at least 0");
}

}  // namespace
}  // namespace detail

std::string_view name(Function function) {
  constexpr std::array<std::string_view, all_functions.size()> names{
      "J", "J_zero", "I", "K", "I_scaled", "K_scaled", "log_I", "log_K", "I_ratio", "K_ratio", "IK"};
  return names.at(static_cast<std::size_t>(function));
}

std::optional<Function> function_named(std::string_view text) {
  const auto same_letter = [](unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
  };
  for (const Function function : all_functions) {
    if (std::ranges::equal(name(function), text, same_letter)) return function;
  }
  return std::nullopt;
}

template <Scalar T>
void check_domain(Function function, const T& order, const T& x, const T& y) {
  detail::require_domain(function, order, x, y);
}

template <Scalar T>
T evaluate(Function function, const std::type_identity_t<T>& order, const T& x, const T& y) {
  using G = detail::Guard<T>;
  check_domain(function, order, x, y);
  const detail::GuardScope<T> guard(detail::bits_lost_in_exp(x, y));
  const G value =
      detail::evaluate_guarded<G>(function, detail::abs(G(order)), detail::abs(G(x)), G(y), guard.bits());
  // DLMF 10.4.1, 10.11.1, 10.27.1 and 10.34.1.
  const bool reflected = (x < 0) != (function == Function::j && order < 0);
  return guard.round(reflected && detail::is_odd(order) ? -value : value);
}

#define BESSELCERT_INSTANTIATE(T)                                     \
  template void check_domain(Function, const T&, const T&, const T&); \
  template T evaluate<T>(Function, const T&, const T&, const T&);
BESSELCERT_INSTANTIATE(float)
BESSELCERT_INSTANTIATE(double)
BESSELCERT_INSTANTIATE(BigFloat)

}  // namespace besselcert
