// The public functions: domain checks, limits at zero and reflections, in the guard types.
#include <besselcert/detail/bessel.hpp>
#include <besselcert/impl/functions.hpp>
#include <besselcert/limits.hpp>

#include <stdexcept>
#include <string>

#include "forms.hpp"

namespace besselcert {
namespace detail {
namespace {

using Form = FunctionInfo::Form;

constexpr double infinity = std::numeric_limits<double>::infinity();

template <Real G>
bool is_integer(const G& x) {
  return floor(x) == x;
}

template <Real G>
bool is_odd(const G& integer) {
  return std::fmod(to_double(integer), 2) != 0;
}

[[noreturn]] void refuse(Function function, std::string_view need) {
  throw std::domain_error(std::string(name(function)) + " needs " + std::string(need));
}

double limit_at_zero(const FunctionInfo& f, bool order_is_zero) {
  if (f.kind == BesselKind::k) return infinity;
  if (f.form == Form::logarithm) return order_is_zero ? 0 : -infinity;
  return f.form != Form::ratio && order_is_zero ? 1 : 0;
}

template <Real G>
G product(const G& order, const G& x, const G& y, int bits) {
  if (y == 0) return x == 0 && order > 0 ? (Scaled<G>{0.5} / Scaled<G>::of(order)).value() : G(infinity);
  if (x == 0) return order == 0 ? scaled_k(order, y, bits).times_exp(-y).value() : G(0);
  // For huge arguments the two mantissas are so small that their product would lose bits.
  return (scaled_i(order, x, bits).normalised() * scaled_k(order, y, bits)).times_exp(x - y).value();
}

template <Real G>
G by_method(const FunctionInfo& f, const G& order, const G& x, const G& y, int bits) {
  if (f.form == Form::product) return product(order, x, y, bits);
  if (x == 0) return limit_at_zero(f, order == 0);
  if (f.form == Form::zero) return j_zero(order, x, bits);
  if (f.kind == BesselKind::j) return j(order, x, bits).value();
  const bool is_i = f.kind == BesselKind::i;
  if (f.form == Form::ratio) return (is_i ? i_ratio(order, x, bits) : k_ratio(order, x, bits)).value();
  return in_form(f.function, is_i ? scaled_i(order, x, bits) : scaled_k(order, x, bits), x);
}

}  // namespace

template <Real G>
G evaluate_guarded(Function function, const G& order, const G& x, const G& y, int bits) {
  const FunctionInfo& f = function_info(function);
  const G value = by_method(f, abs(order), abs(x), y, bits);
  // DLMF 10.4.1, 10.11.1, 10.27.1 and 10.34.1.
  const bool reflected = (x < 0) != (f.kind == BesselKind::j && order < 0);
  return reflected && is_odd(order) ? -value : value;
}

template <Real G>
void require_domain(Function function, const G& order, const G& x, const G& y) {
  const FunctionInfo& f = function_info(function);
  if (!isfinite(order)) refuse(function, "a finite order");
  if (!isfinite(x)) refuse(function, "a finite x");
  require_order_within_limit(to_double(order));
  if (order < 0) {
    if (f.orders == FunctionInfo::Orders::nonnegative) refuse(function, "an order of at least 0");
    if (!is_integer(order)) refuse(function, "an order that is at least 0 or an integer");
  }
  if (takes_index(function) && (x < 1 || !is_integer(x))) {
    refuse(function, "a whole index of at least 1");
  }
  if (x < 0) {
    if (f.arguments != FunctionInfo::Arguments::real) refuse(function, "x of at least 0");
    if (!is_integer(order)) refuse(function, "an integer order where x is negative");
  }
  if (takes_y(function) && (!isfinite(y) || y < 0)) refuse(function, "a finite y of at least 0");
}

#define BESSELCERT_INSTANTIATE(G)                                           \
  template G evaluate_guarded(Function, const G&, const G&, const G&, int); \
  template void require_domain(Function, const G&, const G&, const G&);
BESSELCERT_INSTANTIATE(double)
BESSELCERT_INSTANTIATE(DoubleDouble)
BESSELCERT_INSTANTIATE(BigFloat)

}  // namespace detail

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_FUNCTIONS, )

}  // namespace besselcert
