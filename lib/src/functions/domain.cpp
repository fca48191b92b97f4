#include <besselcert/detail/added_functions.hpp>
#include <besselcert/detail/evaluation.hpp>
#include <besselcert/detail/kinds.hpp>
#include <besselcert/limits.hpp>

#include <stdexcept>
#include <string>

namespace besselcert::detail {
namespace {

using Form = FunctionInfo::Form;
using Orders = FunctionInfo::Orders;
using Arguments = FunctionInfo::Arguments;

[[noreturn]] void refuse(const FunctionInfo& f, std::string_view need) {
  throw std::domain_error(std::string(f.name) + " needs " + std::string(need));
}

bool is_hankel(const FunctionInfo& f) { return pair_of(f.kind) == KindPair::hankel; }

/// At a whole order, J, I and the spherical functions have no cut.
bool may_cross_zero(const FunctionInfo& f) { return f.spherical || is_regular(f.kind); }

/// I is positive down to the order −1, so the logarithm and the ratios reach that much further than 0.
bool reaches_minus_one(Form form) {
  switch (form) {
    case Form::logarithm:
    case Form::ratio:
    case Form::ratio_complement:
      return true;
    case Form::plain:
    case Form::scaled:
    case Form::product:
    case Form::zero:
    case Form::cross_zero:
      return false;
  }
  no_method();
}

template <Real G>
void require_negative_order_allowed(const FunctionInfo& f, const G& order) {
  const int least = reaches_minus_one(f.form) ? -1 : 0;
  if (order >= least) return;
  switch (f.orders) {
    case Orders::any:
      return;
    case Orders::nonnegative_or_whole:
      if (is_integer(order)) return;
      refuse(f, "an order that is at least " + std::to_string(least) + " or an integer");
    case Orders::nonnegative:
      refuse(f, "an order of at least " + std::to_string(least));
  }
}

template <Real G>
void require_defined(const FunctionInfo& f, const G& order, const G& x, const G& y) {
  if (is_added(f.function)) refuse(f, "a true value: the library has no numerics of its own for it");
  if (!isfinite(order)) refuse(f, "a finite order");
  require_order_within_limit(to_double(order));
  if (order < 0) require_negative_order_allowed(f, order);
  if (f.arguments == Arguments::index && !(x >= 1 && isfinite(x) && is_integer(x))) {
    refuse(f, "a whole index of at least 1");
  }
  if (std::isnan(to_double(x))) refuse(f, "an x that is a number");
  if (x < 0 && f.arguments == Arguments::nonnegative) refuse(f, "x of at least 0");
  if (f.form == Form::product && !(y >= 0)) refuse(f, "y of at least 0");
  if (f.form == Form::cross_zero && !(y > 0 && isfinite(y) && y != 1)) {
    refuse(f, "a finite y above 0, other than 1");
  }
}

}  // namespace

template <Real G>
void require_defined(Function function, const G& order, const G& x, const G& y) {
  require_defined(function_info(function), order, x, y);
}

template <Real G>
bool has_real_value(Function function, const G& order, const G& x) {
  const FunctionInfo& f = function_info(function);
  if (is_hankel(f)) return false;
  return x >= 0 || (may_cross_zero(f) && is_integer(order) && !(f.form == Form::logarithm && is_odd(order)));
}

template <Real G>
void require_domain(Function function, const G& order, const G& x, const G& y) {
  const FunctionInfo& f = function_info(function);
  require_defined(f, order, x, y);
  if (has_real_value(function, order, x)) return;
  if (is_hankel(f)) refuse(f, "a complex type; its real and imaginary parts come from J and Y");
  if (!may_cross_zero(f)) refuse(f, "x of at least 0 for a real value");
  refuse(f, f.form == Form::logarithm ? "x of at least 0, or an even order, for a real value"
                                      : "an integer order where x is negative, for a real value");
}

#define BESSELCERT_INSTANTIATE(G)                                        \
  template void require_defined(Function, const G&, const G&, const G&); \
  template bool has_real_value(Function, const G&, const G&);            \
  template void require_domain(Function, const G&, const G&, const G&);
BESSELCERT_INSTANTIATE(double)
BESSELCERT_INSTANTIATE(DoubleDouble)
BESSELCERT_INSTANTIATE(BigFloat)

}  // namespace besselcert::detail
