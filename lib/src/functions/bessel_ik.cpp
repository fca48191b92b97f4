// I and K. The method is the first that applies:
//
//   ν = 0 or 1, low precision  tables of Taylor patches, which also start K's recurrence at whole orders
//   x large, also beside ν²    Hankel's expansion
//   √(ν² + x²) large           Debye's expansion, unless I's power series is short
//   otherwise                  I: the power series.  K: Temme's methods and the ascending recurrence.
//
// "Large" comes from the precision (24 and 40 for double), so the cost is bounded in both ν and x.
#include <besselcert/detail/bessel.hpp>

#include "debye_expansion.hpp"
#include "hankel_expansion.hpp"
#include "k_low_order.hpp"
#include "lowest_orders.hpp"
#include "power_series.hpp"

namespace besselcert::detail {
namespace {

enum class Method { hankel, debye, low_order };

template <Real G>
bool is_tabulated(const G& order, const G& x, int bits) {
  return (order == 0 || order == 1) && lowest_order_tables_apply<G>(to_double(x), bits);
}

template <Real G>
Method choose_method(const G& order, const G& x, int bits) {
  const double nu = to_double(order);
  const double size = to_double(x);
  if (hankel_expansion_applies<G>(nu, size, bits)) return Method::hankel;
  return std::sqrt(nu * nu + size * size) >= min_debye_reach(bits) ? Method::debye : Method::low_order;
}

/// Perron's continued fraction for (2ν + 2 + x)/x · I_{ν+1}/I_ν, summed as a series of positive terms
/// (Gautschi and Slavik, Math. Comp. 32, 1978). Unlike Gauss's, it converges fast for large x too.
template <Real G>
BESSELCERT_FMA_CLONES G perron_sum(const G& order, const G& x, int bits) {
  constexpr int slow_tail = 5;  // near x = bits/3 the terms linger at one size
  const G base = 2 * (order + 1 + x);
  const G odd_base = 2 * order + 1;
  G ratio = 0;
  const EvenOdd<G> sums = sum_series<G>(
      bits + slow_tail, [&]<Real S>(const S& term, long k) __attribute__((always_inline)) {
        const S previous = k == 1 ? as<S>(base) - as<S>(x) : as<S>(base) + operand<S>(k - 1);
        const S t = as<S>(x) * (as<S>(odd_base) + operand<S>(2 * k)) * (1 + as<S>(ratio));
        ratio = t / (previous * (as<S>(base) + operand<S>(k)) - t);
        return term * as<S>(ratio);
      });
  return sums.even + sums.odd;
}

}  // namespace

template <Real G>
Scaled<G> scaled_i(const G& order, const G& x, int bits) {
  if (is_tabulated(order, x, bits)) {
    return {order == 0 ? tabulated<Kind::i, 0>(x) : tabulated<Kind::i, 1>(x), 0, -x};
  }
  const Method method = choose_method(order, x, bits);
  if (method == Method::hankel) return scaled_i_hankel(order, x, bits);
  if (method == Method::debye && !power_series_is_short(to_double(order), to_double(x), bits)) {
    return scaled_ik_debye(order, x, bits).i;
  }
  return i_power_series(order, x, bits).times_exp(-x);
}

template <Real G>
Scaled<G> scaled_k(const G& order, const G& x, int bits) {
  if (is_tabulated(order, x, bits)) {
    return {order == 0 ? tabulated<Kind::k, 0>(x) : tabulated<Kind::k, 1>(x), 0, x};
  }
  const Method method = choose_method(order, x, bits);
  if (method == Method::hankel) return scaled_k_hankel(order, x, bits);
  if (method == Method::debye) return scaled_ik_debye(order, x, bits).k;
  return k_by_recurrence(order, x, bits).scaled;
}

template <Real G>
Scaled<G> i_ratio(const G& order, const G& x, int bits) {
  // The ratio is 1 − (ν + 1/2)/x + …, and the continued fraction squares x.
  if (binary_exponent(x) > binary_exponent(order + 1) + bits) return {};
  return Scaled<G>::of(x) * Scaled<G>{perron_sum(order, x, bits) / (2 * order + 2 + x)};
}

template <Real G>
Scaled<G> k_ratio(const G& order, const G& x, int bits) {
  if (choose_method(order, x, bits) == Method::low_order) return k_by_recurrence(order, x, bits).ratio;
  return scaled_k(order + 1, x, bits) / scaled_k(order, x, bits);
}

#define BESSELCERT_INSTANTIATE(G)                       \
  template Scaled<G> scaled_i(const G&, const G&, int); \
  template Scaled<G> scaled_k(const G&, const G&, int); \
  template Scaled<G> i_ratio(const G&, const G&, int);  \
  template Scaled<G> k_ratio(const G&, const G&, int);
BESSELCERT_INSTANTIATE(double)
BESSELCERT_INSTANTIATE(DoubleDouble)
BESSELCERT_INSTANTIATE(BigFloat)

}  // namespace besselcert::detail
