// The terms of Temme's series for K and Y at an order |μ| ≤ 1/2 (J. Comput. Phys. 19, 1975, and 21, 1976).
// Unlike the reflection formulas, they lose nothing as μ tends to 0.
#pragma once

#include <besselcert/detail/scaled.hpp>
#include <besselcert/detail/series.hpp>

#include "functions/methods/gamma.hpp"

namespace besselcert::detail {

/// Temme's fₖ, pₖ and qₖ, each with its factor (±x²/4)^k / k!.
template <Real G>
struct TemmeTerms {
  G f;
  G p;
  G q;

  [[nodiscard]] BESSELCERT_INLINE long size() const {
    return std::max({binary_exponent(f), binary_exponent(p), binary_exponent(q)});
  }
  [[nodiscard]] BESSELCERT_INLINE TemmeTerms<Narrow<G>> narrowed() const {
    return {as<Narrow<G>>(f), as<Narrow<G>>(p), as<Narrow<G>>(q)};
  }
};

template <Real G>
BESSELCERT_INLINE TemmeTerms<G> temme_first_terms(const G& mu, const G& x, int bits) {
  const ReciprocalGamma<G> gamma = reciprocal_gamma(mu);
  const G log_term = -half_of(x).logarithm();
  G f = log_term - gamma.odd;
  G p = 0.5;
  G q = 0.5;
  if (mu != 0) {
    const G sigma = mu * log_term;
    const G growth = exp(sigma);
    const G decay = 1 / growth;
    const long size = binary_exponent(sigma);
    const G sinhc =
        size < -bits ? G(1) : (size < 0 ? expm1(2 * sigma) * decay : growth - decay) / (2 * sigma);
    const G gamma_above = 1 / (gamma.even + mu * gamma.odd);
    const G gamma_below = 1 / (gamma.even - mu * gamma.odd);
    f = gamma_above * gamma_below * (gamma.even * log_term * sinhc - gamma.odd * (growth + decay) / 2);
    p = growth * gamma_above / 2;
    q = decay * gamma_below / 2;
  }
  return {std::move(f), std::move(p), std::move(q)};
}

/// From index k − 1 to k.
template <Real G>
BESSELCERT_INLINE void advance(TemmeTerms<G>& terms, long k, const G& mu, const G& mu_square,
                               const G& quarter_square) {
  const auto index = operand<G>(k);
  const G step = quarter_square / ((operand<G>(k * k) - mu_square) * index);
  terms.f = (terms.f * index + (terms.p + terms.q)) * step;
  terms.p *= (index + mu) * step;
  terms.q *= (index - mu) * step;
}

}  // namespace besselcert::detail
