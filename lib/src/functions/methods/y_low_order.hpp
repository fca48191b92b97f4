// Y at an order |μ| ≤ 1/2 and at the next, below the reach of Hankel's expansion, by the methods of Temme
// (J. Comput. Phys. 21, 1976).
#pragma once

#include <besselcert/detail/bessel.hpp>
#include <besselcert/detail/iteration_cap.hpp>

#include "functions/methods/temme_terms.hpp"

namespace besselcert::detail {

/// The series cancels by e^x, and from this x on the recurrence is the cheaper anyway. As for K, it
/// needs no spare bits up to x = 1.
template <Real G>
bool y_series_applies(double x, int bits) {
  return x <= 1 || x <= std::min(nats(affordable_bits<G>(bits)), nats(bits) / 8);
}

template <Real G>
BESSELCERT_FMA_CLONES Neighbours<G> y_temme_series(const G& mu, const G& x, int bits) {
  TemmeTerms<G> leading = temme_first_terms(mu, x, bits);
  const G sine = mu == 0 ? G(0) : sine_cosine(times_two_to(pi<G>() * mu, -1)).sine;
  const G weight = mu == 0 ? G(0) : 2 * sine * (sine / mu);
  // The sums may pass through zero, so terms are measured against their envelope.
  const long envelope = std::min(binary_exponent(leading.p), 0L) - 4;

  const int loss = static_cast<int>(to_double(x) / std::numbers::ln2);
  const PrecisionScope<G> precision(precision_bits<G>() + std::max(loss - spare_bits<G>(bits), 0));
  const G quarter_square = -times_two_to(x * x, -2);
  const G mu_square = mu * mu;
  long k = 1;
  IterationCap cap("Temme's series for Y", max_series_terms);
  const auto add_terms = [&]<Real S>(TemmeTerms<S> & terms, S & lower, S & upper, int depth)
      __attribute__((always_inline)) {
    for (; terms.size() >= envelope - depth; ++k) {
      cap.count();
      advance(terms, k, as<S>(mu), as<S>(mu_square), as<S>(quarter_square));
      const S g = terms.f + as<S>(weight) * terms.q;
      lower += g;
      upper += terms.p - g * operand<S>(k);
    }
  };
  G lower = leading.f + weight * leading.q;
  G upper = leading.p;
  add_terms(leading, lower, upper, narrow_threshold<G>(bits));
  TemmeTerms<Narrow<G>> small_terms = leading.narrowed();
  Narrow<G> lower_tail = 0;
  Narrow<G> upper_tail = 0;
  add_terms(small_terms, lower_tail, upper_tail, bits);
  const G factor = -2 / pi<G>();
  return {{(lower + lower_tail) * factor}, Scaled<G>{(upper + upper_tail) * factor} / half_of(x)};
}

template <Real G>
struct ComplexPair {
  G real;
  G imag;

  BESSELCERT_INLINE friend ComplexPair operator*(const ComplexPair& a, const ComplexPair& b) {
    return {a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real};
  }
  BESSELCERT_INLINE friend ComplexPair operator/(const G& a, const ComplexPair& b) {
    const G factor = a / (b.real * b.real + b.imag * b.imag);
    return {b.real * factor, -b.imag * factor};
  }
};

/// k_temme_recurrence() at −ix, which gives J + iY (DLMF 10.27.8). There its terms fall like e^(−2√(xn)).
template <Real G>
BESSELCERT_FMA_CLONES Neighbours<G> y_temme_recurrence(const G& mu, const G& x, int bits) {
  const auto terms_for = [x = to_double(x)](int depth) {
    const double decay = nats(depth) + x / 4;
    return static_cast<long>(decay * decay / (4 * x)) + 2;
  };
  const G mu_square = mu * mu;
  long n = terms_for(bits);
  IterationCap("Temme's recurrence for Y", max_series_terms).count(n);
  const auto descend = [&]<Real S>(ComplexPair<S> & ratio, ComplexPair<S> & total, long last)
      __attribute__((always_inline)) {
    for (; n > last; --n) {
      const S numerator = (0.25 - as<S>(mu_square) + operand<S>(n * (n - 1))) / operand<S>(n);
      ratio = numerator / ComplexPair<S>{operand<S>(2 * n) - ratio.real * operand<S>(n + 1),
                                         -2 * as<S>(x) - ratio.imag * operand<S>(n + 1)};
      total = ratio * total;
      total.real += 1;
    }
  };
  ComplexPair<Narrow<G>> far_ratio{0, 0};
  ComplexPair<Narrow<G>> far_total{1, 0};
  descend(far_ratio, far_total, terms_for(narrow_threshold<G>(bits)));
  ComplexPair<G> ratio{far_ratio.real, far_ratio.imag};
  ComplexPair<G> total{far_total.real, far_total.imag};
  descend(ratio, total, 0);

  const SineCosine<G> wave = sine_cosine(x - pi<G>() * (times_two_to(mu, -1) + 0.25));
  const ComplexPair<G> hankel = sqrt(2 / (pi<G>() * x)) / total * ComplexPair<G>{wave.cosine, wave.sine};
  const ComplexPair<G> next = hankel * ComplexPair<G>{mu + 0.5 - ratio.real, -x - ratio.imag};
  return {{hankel.imag}, {next.imag / x}};
}

}  // namespace besselcert::detail
