// I, K and Y at orders 0 and 1, which are asked for most, from tables of Taylor patches.
//
// The other methods give the value and the slope at each centre, and the differential equation gives the
// rest. A table is made on first use. At high precision that would take long and its patches would save
// little, so it is made to a few bits beyond double and no further.
#pragma once

#include <besselcert/detail/bessel.hpp>
#include <besselcert/detail/patch_polynomials.hpp>
#include <besselcert/detail/per_precision.hpp>

namespace besselcert::detail {

template <Real G>
int lowest_order_bits() {
  return std::min(precision_bits<G>() - 10, 72);
}

/// Below this the series end within a few terms, and above it Hankel's expansion does.
inline constexpr double lowest_order_start = 0x1p-10;
inline constexpr double lowest_order_end = 64;

/// The margin also keeps a table from being asked for while it is being made.
template <Real G>
BESSELCERT_INLINE bool lowest_order_tables_apply(double x, int bits) {
  return x >= lowest_order_start && x < lowest_order_end && bits + 8 <= lowest_order_bits<G>();
}

template <Real G, BesselKind Which, int Order>
class LowestOrderTable {
  static_assert(Which == BesselKind::y || Which == BesselKind::i || Which == BesselKind::k);

 public:
  LowestOrderTable() {
    const int bits = lowest_order_bits<G>();
    for (double start = lowest_order_start; start < lowest_order_end;) {
      const double h = std::min(times_two_to(1.0 / per_octave, binary_exponent(start)), widest);
      const G x = start + h / 2;
      // DLMF 10.6.2 and 10.29.2.
      const G value = direct(Order, x, bits);
      const G slope = value * static_cast<double>(Order) / x +
                      direct(Order + 1, x, bits) * (Which == BesselKind::i ? 1.0 : -1.0);
      Patch<G> patch{start + h / 2, h, {value, slope * h}};
      extend_taylor_series(patch.coefficients, {G(h) / x, Which == BesselKind::y ? h * h : -h * h, Order},
                           0.5, bits);
      polynomials_.append(patch);
      start += h;
    }
  }

  [[nodiscard]] BESSELCERT_INLINE G operator()(const G& x) const {
    const double place = to_double(x);
    const long octave = std::min(binary_exponent(place), binary_exponent(widest * per_octave));
    // From the octave in which patches reach their full width, `within` just goes on counting.
    const long before = (octave - binary_exponent(lowest_order_start) - 1) * per_octave;
    const auto within = static_cast<long>(times_two_to(place * per_octave, -octave));
    return polynomials_.value(static_cast<std::size_t>(before + within), x);
  }

 private:
  /// Patches widen with their distance from the singular point, until the growth of e^x sets their terms.
  static constexpr long per_octave = 16;
  static constexpr double widest = 0.5;

  static G direct(int order, const G& x, int bits) {
    if constexpr (Which == BesselKind::y) return y(G(order), x, bits).value();
    return Which == BesselKind::i ? scaled_i(G(order), x, bits).times_exp(x).value()
                                  : scaled_k(G(order), x, bits).times_exp(-x).value();
  }

  PatchPolynomials<G> polynomials_{lowest_order_bits<G>()};
};

/// I(x), K(x) or Y(x), unscaled.
template <BesselKind Which, int Order, Real G>
BESSELCERT_FMA_CLONES G tabulated(const G& x) {
  return table_for_precision<LowestOrderTable<G, Which, Order>, G>()(x);
}

}  // namespace besselcert::detail
