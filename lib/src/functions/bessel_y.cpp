// Y. The method is the first that applies:
//
//   ν = 0 or 1, low precision            tables of Taylor patches, which also start the recurrence
//   x large, also beside ν²              Hankel's expansion
//   far from the turning point x = ν     Debye's expansions
//   otherwise                            the ascending recurrence, which is stable because Y never decays:
//                                        from Debye at a lower order in O(∛ν) steps, or from |μ| ≤ 1/2
#include <besselcert/detail/bessel.hpp>

#include "functions/methods/debye_expansion.hpp"
#include "functions/methods/hankel_expansion.hpp"
#include "functions/methods/lowest_orders.hpp"
#include "functions/methods/y_low_order.hpp"

namespace besselcert::detail {
namespace {

/// DLMF 10.6.1, from the pair at `order`. For a small x, each step takes out a power of two.
template <Real G>
BESSELCERT_FMA_CLONES Neighbours<G> ascend(const Neighbours<G>& start, const G& order, long steps,
                                           const G& x) {
  if (steps == 0) return start;
  const long shift = std::min(binary_exponent(x), 0L);
  const Scaled<G> first = start.upper.normalised();
  G lower = times_two_to(start.lower.mantissa, start.lower.twos - first.twos - shift);
  G upper = first.mantissa;
  const G two_over_x = 2 / times_two_to(x, -shift);
  for (long k = 1; k <= steps; ++k) {
    G next = (order + operand<G>(k)) * two_over_x * upper - times_two_to(lower, 2 * shift);
    lower = std::move(upper);
    upper = std::move(next);
  }
  return {{std::move(lower), first.twos - shift * (steps - 1)},
          {std::move(upper), first.twos - shift * steps}};
}

template <Real G>
Neighbours<G> at_lowest_orders(const G& mu, const G& x, int bits) {
  const double size = to_double(x);
  if (mu == 0 && lowest_order_tables_apply<G>(size, bits)) {
    return {{tabulated<BesselKind::y, 0>(x)}, {tabulated<BesselKind::y, 1>(x)}};
  }
  if (hankel_expansion_applies<G>(1.5, size, bits)) {
    return {cylinder_hankel(BesselKind::y, mu, x, bits), cylinder_hankel(BesselKind::y, mu + 1, x, bits)};
  }
  return y_series_applies<G>(size, bits) ? y_temme_series(mu, x, bits) : y_temme_recurrence(mu, x, bits);
}

/// The highest order at which Debye's expansion holds with x beyond the turning point; negative if none.
double highest_debye_order(double x, double reach) {
  if (x < reach) return -1;
  double gap = std::cbrt(9 * reach * reach * x) / 2;
  for (IterationCap cap = debye_search_cap(); gap < x && leading_phase(x - gap, x) < reach; cap.count()) {
    gap *= 1.125;
  }
  return x - gap;
}

template <Real G>
Neighbours<G> y_by_recurrence(const G& order, const G& x, int bits) {
  const double nu = to_double(order);
  const double size = to_double(x);
  const SplitOrder<G> split(order);
  // Near the turning point two neighbouring orders are nearly in phase, which magnifies their errors by ∛ν.
  const int seed_bits = bits + static_cast<int>(binary_exponent(nu + 1) / 3);
  const bool has_tables = split.fraction == 0 && lowest_order_tables_apply<G>(size, bits);
  const double highest = has_tables ? -1 : highest_debye_order(size, min_debye_reach(seed_bits));
  const double steps = std::max(std::ceil(nu + 1 - highest), 1.0);
  if (steps > nu) return ascend(at_lowest_orders(split.fraction, x, bits), split.fraction, split.whole, x);
  const G first = order - steps;
  const double reach = leading_phase(nu - steps + 1, size);
  return ascend<G>({cylinder_debye(BesselKind::y, first, x, reach, seed_bits),
                    cylinder_debye(BesselKind::y, first + 1, x, reach, seed_bits)},
                   first, static_cast<long>(steps), x);
}

enum class Method { hankel, debye, recurrence };

template <Real G>
Method choose_method(const G& order, const G& x, int bits) {
  const double nu = to_double(order);
  const double size = to_double(x);
  constexpr double short_recurrence = 20;
  if (nu <= short_recurrence && floor(order) == order && lowest_order_tables_apply<G>(size, bits)) {
    return Method::recurrence;
  }
  if (hankel_expansion_applies<G>(nu, size, bits)) return Method::hankel;
  return j_debye_reach(nu, size) >= min_debye_reach(bits) ? Method::debye : Method::recurrence;
}

}  // namespace

template <Real G>
Scaled<G> y(const G& order, const G& x, int bits) {
  if ((order == 0 || order == 1) && lowest_order_tables_apply<G>(to_double(x), bits)) {
    return {order == 0 ? tabulated<BesselKind::y, 0>(x) : tabulated<BesselKind::y, 1>(x)};
  }
  const Method method = choose_method(order, x, bits);
  if (method == Method::hankel) return cylinder_hankel(BesselKind::y, order, x, bits);
  if (method == Method::recurrence) return y_by_recurrence(order, x, bits).lower;
  return cylinder_debye(BesselKind::y, order, x, j_debye_reach(to_double(order), to_double(x)), bits);
}

template <Real G>
Neighbours<G> y_with_next(const G& order, const G& x, int bits) {
  if (choose_method(order, x, bits) == Method::recurrence) return y_by_recurrence(order, x, bits);
  return {y(order, x, bits), y(order + 1, x, bits)};
}

template <Real G>
ValueSlope<G> y_with_slope(const G& order, const G& x, int bits) {
  // DLMF 10.6.2, which cancels by ∛ν at the turning point.
  const Neighbours<G> both = y_with_next(order, x, bits + static_cast<int>(binary_exponent(order + 1) / 3));
  G value = both.lower.value();
  G slope = order / x * value - both.upper.value();
  return {std::move(value), std::move(slope)};
}

#define BESSELCERT_INSTANTIATE(G)                              \
  template Scaled<G> y(const G&, const G&, int);               \
  template Neighbours<G> y_with_next(const G&, const G&, int); \
  template ValueSlope<G> y_with_slope(const G&, const G&, int);
BESSELCERT_INSTANTIATE(double)
BESSELCERT_INSTANTIATE(DoubleDouble)
BESSELCERT_INSTANTIATE(BigFloat)

}  // namespace besselcert::detail
