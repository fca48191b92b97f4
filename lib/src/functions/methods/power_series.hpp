// The ascending series of I and J (DLMF 10.25.2, 10.2.2). It converges everywhere, but takes about
// x terms, and for J it cancels: see j_series_loss().
#pragma once

#include <besselcert/detail/scaled.hpp>
#include <besselcert/detail/series.hpp>

#include "functions/methods/debye_expansion.hpp"
#include "functions/methods/gamma.hpp"

namespace besselcert::detail {

/// (x/2)^ν / Γ(ν + 1).
template <Real G>
BESSELCERT_FMA_CLONES Scaled<G> leading_term(const G& order, const G& x, int bits) {
  if (to_double(order) >= min_debye_reach(bits)) return stirling_leading_term(order, x, bits);
  const SplitOrder<G> split(order);
  const G& mu = split.fraction;
  const Scaled<G> half_x = half_of(x);
  Scaled<G> term = integer_power(half_x, split.whole);
  G rising = 1;
  if (mu == 0) {
    for (long k = 2; k < split.whole + 1; k += 2) {
      rising = rising * operand<G>(k < split.whole ? k * (k + 1) : k);
    }
  } else {
    for (long k = 1; k <= split.whole; ++k) rising *= mu + operand<G>(k);
    const ReciprocalGamma<G> gamma = reciprocal_gamma(mu);
    term.mantissa *= gamma.even + mu * gamma.odd;
    term.power = mu * half_x.logarithm();
  }
  term.mantissa /= rising;
  return term;
}

/// Σ (x²/4)^k / (k! (ν + 1)ₖ).
template <Real G>
BESSELCERT_FMA_CLONES EvenOdd<G> ascending_sums(const G& order, const G& x, int bits) {
  const G quarter_square = times_two_to(x * x, -2);
  return sum_series<G>(
      bits, [&]<Real S>(const S& term, long k) __attribute__((always_inline)) {
        return term * (as<S>(quarter_square) / ((as<S>(order) + operand<S>(k)) * operand<S>(k)));
      });
}

/// Whether the series beats Debye's expansion, whose cost grows faster with the precision.
inline bool power_series_is_short(double order, double x, int bits) {
  return x * x <= order * (bits / 8.0 - 8);
}

template <Real G>
BESSELCERT_FMA_CLONES Scaled<G> i_power_series(const G& order, const G& x, int bits) {
  const EvenOdd<G> sums = ascending_sums(order, x, bits);
  return leading_term(order, x, bits) * Scaled<G>{sums.even + sums.odd};
}

/// An upper estimate of log2(I/J), the bits that the alternating series loses. The loss starts as x²/2ν,
/// and near x = 1.2ν is nearly an eighth more.
inline double j_series_loss(double order, double x) {
  return x * std::min(1.0, 1.125 * x / (2 * order + 2)) / std::numbers::ln2;
}

template <Real G>
Scaled<G> j_power_series(const G& order, const G& x, int bits) {
  const int loss = static_cast<int>(j_series_loss(to_double(order), to_double(x)));
  const Scaled<G> leading = leading_term(order, x, bits);
  const PrecisionScope<G> precision(precision_bits<G>() + std::max(loss - spare_bits<G>(bits), 0));
  const EvenOdd<G> sums = ascending_sums(order, x, bits + loss);
  return leading * Scaled<G>{sums.even - sums.odd};
}

}  // namespace besselcert::detail
