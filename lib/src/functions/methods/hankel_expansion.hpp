// Hankel's expansions for large x (DLMF 10.17.3, 10.17.4, 10.40.1, 10.40.2).
#pragma once

#include <besselcert/catalogue.hpp>
#include <besselcert/detail/kinds.hpp>
#include <besselcert/detail/scaled.hpp>
#include <besselcert/detail/series.hpp>

namespace besselcert::detail {

/// The terms rise to e^(ν²/2x) and then fall to about e^(−2x), so the sum for I loses e^(ν²/x).
inline double hankel_loss(double order, double x) { return order * order / x; }

/// The higher the precision, the dearer Debye's expansion, and the more loss is worth bearing here.
template <Real G>
bool hankel_expansion_applies(double order, double x, int bits) {
  const double loss = hankel_loss(order, x);
  return x >= nats(bits) / 2 + std::max(2.0, loss - 2) &&
         loss <= std::min(std::max(4.0, bits / 5.0 - 8), nats(spare_bits<G>(bits)));
}

enum class Signs { constant, alternating_in_pairs };

/// Σ ± aₖ(ν) / x^k, with aₖ of DLMF 10.17.1.
template <Real G>
BESSELCERT_FMA_CLONES EvenOdd<G> hankel_sums(const G& order, const G& x, Signs signs, int bits) {
  const G four_square = times_two_to(order * order, 2);
  const G step = G(0.125) / x;
  const int loss = static_cast<int>(hankel_loss(to_double(order), to_double(x)) / std::numbers::ln2);
  return sum_series<G>(
      bits + loss, [&]<Real S>(const S& term, long k) __attribute__((always_inline)) {
        const long divisor = signs == Signs::alternating_in_pairs && k % 2 == 0 ? -k : k;
        return term * ((as<S>(four_square) - operand<S>((2 * k - 1) * (2 * k - 1))) * as<S>(step) /
                       operand<S>(divisor));
      });
}

/// I(x)·e^(−x).
template <Real G>
BESSELCERT_FMA_CLONES Scaled<G> scaled_i_hankel(const G& order, const G& x, int bits) {
  const EvenOdd<G> sums = hankel_sums(order, x, Signs::constant, bits);
  return {(sums.even - sums.odd) * (sqrt(0.5 / pi<G>()) / sqrt(x))};
}

/// K(x)·e^x.
template <Real G>
BESSELCERT_FMA_CLONES Scaled<G> scaled_k_hankel(const G& order, const G& x, int bits) {
  const EvenOdd<G> sums = hankel_sums(order, x, Signs::constant, bits);
  return {(sums.even + sums.odd) * (sqrt(pi<G>() / 2) / sqrt(x))};
}

/// J or Y.
template <Real G>
BESSELCERT_FMA_CLONES Scaled<G> cylinder_hankel(BesselKind kind, const G& order, const G& x, int bits) {
  const EvenOdd<G> sums = hankel_sums(order, x, Signs::alternating_in_pairs, bits);
  const double lag = is_j_not_y(kind) ? 0.25 : 0.75;
  const SineCosine<G> wave = sine_cosine(reduce_angle(x) - pi<G>() * (times_two_to(order, -1) + lag));
  return {(sums.even * wave.cosine - sums.odd * wave.sine) * (sqrt(2 / pi<G>()) / sqrt(x))};
}

}  // namespace besselcert::detail
