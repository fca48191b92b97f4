// I and K. The method is the first that applies:
//
//   ν = 0 or 1, low precision  tables of Taylor patches, which also start K's recurrence at whole orders
//   x large, also beside ν²    Hankel's expansion
//   √(ν² + x²) large           Debye's expansion, unless I's power series is short
//   otherwise                  I: the power series.  K: Temme's methods and the ascending recurrence.
//
// "Large" comes from the precision (24 and 40 for double), so the cost is bounded in both ν and x.
#include <besselcert/detail/bessel.hpp>

#include "functions/methods/debye_expansion.hpp"
#include "functions/methods/hankel_expansion.hpp"
#include "functions/methods/k_low_order.hpp"
#include "functions/methods/lowest_orders.hpp"
#include "functions/methods/power_series.hpp"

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

/// Perron's continued fraction for (2ν + 2 + x)/x · I_{ν+1}/I_ν is a series 1 + t₁ + t₂ + … of positive terms
/// (Gautschi and Slavik, Math. Comp. 32, 1978). Unlike Gauss's, it converges fast for large x too. This is
/// the sum from t₁ on, to `bits` of its own if `relative`, and otherwise to `bits` of the whole.
template <Real G>
BESSELCERT_FMA_CLONES G perron_tail(const G& order, const G& x, int bits, bool relative) {
  constexpr int slow_tail = 5;  // near x = bits/3 the terms linger at one size
  const G base = 2 * (order + 1 + x);
  const G odd_base = 2 * order + 1;
  const G t = x * (odd_base + 2);
  const G first = t / ((base - x) * (base + 1) - t);
  const auto unneeded =
      static_cast<int>(relative ? 0 : std::clamp<long>(-binary_exponent(first) - 1, 0, bits));
  G ratio = first;
  const EvenOdd<G> sums = sum_series<G>(
      bits + slow_tail - unneeded, [&]<Real S>(const S& term, long k) __attribute__((always_inline)) {
        const S top = as<S>(x) * (as<S>(odd_base) + operand<S>(2 * k + 2)) * (1 + as<S>(ratio));
        ratio = top / ((as<S>(base) + operand<S>(k)) * (as<S>(base) + operand<S>(k + 1)) - top);
        return term * as<S>(ratio);
      });
  return first * (sums.even + sums.odd);
}

/// The ratio is 1 − (ν + 1/2)/x + …, and the continued fraction squares x.
template <Real G>
bool ratio_is_at_its_limit(const G& order, const G& x, int bits) {
  return binary_exponent(x) > binary_exponent(order + 1) + bits;
}

}  // namespace

template <Real G>
Scaled<G> scaled_i(const G& order, const G& x, int bits) {
  if (is_tabulated(order, x, bits)) {
    return {order == 0 ? tabulated<BesselKind::i, 0>(x) : tabulated<BesselKind::i, 1>(x), 0, -x};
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
    return {order == 0 ? tabulated<BesselKind::k, 0>(x) : tabulated<BesselKind::k, 1>(x), 0, x};
  }
  const Method method = choose_method(order, x, bits);
  if (method == Method::hankel) return scaled_k_hankel(order, x, bits);
  if (method == Method::debye) return scaled_ik_debye(order, x, bits).k;
  return k_by_recurrence(order, x, bits).scaled;
}

template <Real G>
Scaled<G> i_ratio(const G& order, const G& x, int bits) {
  if (ratio_is_at_its_limit(order, x, bits)) return {};
  return Scaled<G>::of(x) * Scaled<G>{(1 + perron_tail(order, x, bits, false)) / (2 * order + 2 + x)};
}

template <Real G>
Scaled<G> i_ratio_complement(const G& order, const G& x, int bits) {
  if (ratio_is_at_its_limit(order, x, bits)) return Scaled<G>{order + 0.5} / Scaled<G>::of(x);
  // x times the tail is at most about ν + 3/2, and the difference loses two bits at most.
  const G twice = 2 * order + 2;
  return {(twice - x * perron_tail(order, x, bits + 2, true)) / (twice + x)};
}

template <Real G>
Neighbours<G> scaled_k_with_next(const G& order, const G& x, int bits) {
  if (choose_method(order, x, bits) != Method::low_order) {
    return {scaled_k(order, x, bits), scaled_k(order + 1, x, bits)};
  }
  const KWithRatio<G> k = k_by_recurrence(order, x, bits);
  return {k.scaled, k.scaled * k.ratio};
}

template <Real G>
Scaled<G> k_ratio(const G& order, const G& x, int bits) {
  if (choose_method(order, x, bits) == Method::low_order) return k_by_recurrence(order, x, bits).ratio;
  return scaled_k(order + 1, x, bits) / scaled_k(order, x, bits);
}

#define BESSELCERT_INSTANTIATE(G)                                     \
  template Scaled<G> scaled_i(const G&, const G&, int);               \
  template Scaled<G> scaled_k(const G&, const G&, int);               \
  template Scaled<G> i_ratio(const G&, const G&, int);                \
  template Scaled<G> i_ratio_complement(const G&, const G&, int);     \
  template Neighbours<G> scaled_k_with_next(const G&, const G&, int); \
  template Scaled<G> k_ratio(const G&, const G&, int);
BESSELCERT_INSTANTIATE(double)
BESSELCERT_INSTANTIATE(DoubleDouble)
BESSELCERT_INSTANTIATE(BigFloat)

}  // namespace besselcert::detail
