// One value or one zero of J. The method is the first that applies:
//
//   x large, also beside ν²              Hankel's expansion
//   ν or x small, little cancellation    the power series
//   far from the turning point x = ν     Debye's expansions
//   otherwise                            Debye at a higher order, then the descending recurrence
//
// The last takes O(∛ν) steps. For many x at one order, see taylor_patches.hpp.
#include <besselcert/detail/bessel.hpp>

#include "functions/methods/debye_expansion.hpp"
#include "functions/methods/hankel_expansion.hpp"
#include "functions/methods/power_series.hpp"

namespace besselcert::detail {
namespace {

/// How many orders above ν Debye's expansion holds with x below the turning point.
long steps_to_debye(double order, double x, double reach) {
  // Near the turning point the decay exponent at order x + gap is (2·gap)^(3/2) / (3√x).
  double gap = std::cbrt(9 * reach * reach * x) / 2;
  for (IterationCap cap = debye_search_cap(); j_debye_reach(x + gap, x) < reach; cap.count()) gap *= 1.125;
  return std::max(static_cast<long>(std::ceil(x + gap - order)), 1L);
}

/// DLMF 10.6.1 downwards: J is the growing solution down to the turning point, and none grows below it.
template <Real G>
BESSELCERT_FMA_CLONES Scaled<G> j_by_recurrence(const G& order, const G& x, int bits) {
  const long steps = steps_to_debye(to_double(order), to_double(x), min_debye_reach(bits));
  const G top = order + operand<G>(steps);
  const double reach = j_debye_reach(to_double(top), to_double(x));
  Scaled<G> result = cylinder_debye(BesselKind::j, top, x, reach, bits);
  G above = (cylinder_debye(BesselKind::j, top + 1, x, reach, bits) / result).value();
  G current = 1;
  const G two_over_x = 2 / x;
  for (long k = steps; k > 0; --k) {
    G below = (order + operand<G>(k)) * two_over_x * current - above;
    above = std::move(current);
    current = std::move(below);
  }
  result.mantissa *= current;
  return result;
}

}  // namespace

template <Real G>
Scaled<G> j(const G& order, const G& x, int bits) {
  const double nu = to_double(order);
  const double size = to_double(x);
  if (hankel_expansion_applies<G>(nu, size, bits)) return cylinder_hankel(BesselKind::j, order, x, bits);
  const double min_reach = min_debye_reach(bits);
  const bool series_is_cheap = nu < min_reach || power_series_is_short(nu, size, bits);
  // A loss of two bits is borne even with none to spare: at a small x, the recurrence would overflow.
  if (series_is_cheap && j_series_loss(nu, size) <= std::max(affordable_bits<G>(bits), 2)) {
    return j_power_series(order, x, bits);
  }
  if (const double reach = j_debye_reach(nu, size); reach >= min_reach) {
    return cylinder_debye(BesselKind::j, order, x, reach, bits);
  }
  return j_by_recurrence(order, x, bits);
}

template <Real G>
ValueSlope<G> j_with_slope(const G& order, const G& x, int bits) {
  // DLMF 10.6.2, which cancels by ∛ν at the turning point.
  const int needed = bits + static_cast<int>(binary_exponent(order + 1) / 3);
  G value = j(order, x, needed).value();
  G slope = order / x * value - j(order + 1, x, needed).value();
  return {std::move(value), std::move(slope)};
}

template <Real G>
G j_zero(const G& order, const G& index, int bits) {
  // McMahon's expansion (DLMF 10.21.19) is β − (4ν² − 1)/(8β) − …, and far out its first term suffices.
  const G multiple = index + times_two_to(order, -1) - 0.25;
  const long distance = binary_exponent(multiple) - binary_exponent(order + 1);
  if (2 * distance > bits) return (Scaled<G>::of(multiple) * Scaled<G>{pi<G>()}).value();
  constexpr long mcmahon_distance = 16;
  G x = multiple * pi<G>();
  x = distance > mcmahon_distance ? x - (order * order - 0.25) / (2 * x)
                                  : G(estimate_zero(to_double(order), to_double(index)));

  constexpr int max_iterations = 32;
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    const ValueSlope<G> at = j_with_slope(order, x, bits);
    const G step = at.value / at.slope;
    // Halley's step, with J''/J' = −1/x at a zero. What it leaves is below step³.
    x -= step / (1 + step / (2 * x));
    if (binary_exponent(step) < (binary_exponent(x) - bits) / 3 - 2) return x;
  }
  throw Undecided("the search for a zero of J did not converge");
}

#define BESSELCERT_INSTANTIATE(G)                               \
  template Scaled<G> j(const G&, const G&, int);                \
  template ValueSlope<G> j_with_slope(const G&, const G&, int); \
  template G j_zero(const G&, const G&, int);
BESSELCERT_INSTANTIATE(double)
BESSELCERT_INSTANTIATE(DoubleDouble)
BESSELCERT_INSTANTIATE(BigFloat)

}  // namespace besselcert::detail
