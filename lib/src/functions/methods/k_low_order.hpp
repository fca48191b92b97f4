// K below the reach of the expansions: two values at an order |μ| ≤ 1/2 by the methods of Temme
// (J. Comput. Phys. 19, 1975), then the ascending recurrence, which is stable because K grows.
#pragma once

#include <besselcert/detail/iteration_cap.hpp>
#include <besselcert/detail/scaled.hpp>
#include <besselcert/detail/series.hpp>

#include "functions/methods/gamma.hpp"
#include "functions/methods/lowest_orders.hpp"
#include "functions/methods/temme_terms.hpp"

namespace besselcert::detail {

/// K_ν·c and K_{ν+1}·c·x/2, for some factor c. Taking out x/2 keeps both finite as x → 0.
template <Real G>
struct NeighbouringK {
  G lower;
  G upper;
};

/// The series cancels by e^(2x), and from this x on the recurrence is the cheaper anyway. Up to x = 1 it
/// loses under two bits, so it needs none to spare, while the terms of the recurrence grow like 1/x.
template <Real G>
bool temme_series_applies(double x, int bits) {
  return x <= 1 || x <= std::min(nats(spare_bits<G>(bits)) / 2, nats(bits) / 16);
}

/// Temme's series, with c = 1.
template <Real G>
BESSELCERT_FMA_CLONES NeighbouringK<G> k_temme_series(const G& mu, const G& x, int bits) {
  TemmeTerms<G> leading = temme_first_terms(mu, x, bits);
  const G quarter_square = times_two_to(x * x, -2);
  NeighbouringK<G> sums{leading.f, leading.p};
  const G mu_square = mu * mu;
  long k = 1;
  IterationCap cap("Temme's series for K", max_series_terms);
  const auto add_terms = [&]<Real S>(TemmeTerms<S> & terms, NeighbouringK<S> & total, int depth)
      __attribute__((always_inline)) {
    for (; terms.size() >= std::min(binary_exponent(sums.lower), binary_exponent(sums.upper)) - depth; ++k) {
      cap.count();
      advance(terms, k, as<S>(mu), as<S>(mu_square), as<S>(quarter_square));
      total.lower += terms.f;
      total.upper += terms.p - terms.f * operand<S>(k);
    }
  };
  add_terms(leading, sums, narrow_threshold<G>(bits));
  TemmeTerms<Narrow<G>> small_terms = leading.narrowed();
  NeighbouringK<Narrow<G>> tail{0, 0};
  add_terms(small_terms, tail, bits);
  return {sums.lower + tail.lower, sums.upper + tail.upper};
}

/// Miller's algorithm on U(μ + 1/2 + n, 2μ + 1, 2x), with c = e^x. The terms of its normalising sum
/// fall like e^(x − √(8xn)), and `ratio` is the quotient of two successive ones.
template <Real G>
BESSELCERT_FMA_CLONES NeighbouringK<G> k_temme_recurrence(const G& mu, const G& x, int bits) {
  const auto terms_for = [x = to_double(x)](int depth) {
    return static_cast<long>((nats(depth) + x) * (nats(depth) + x) / (8 * x)) + 1;
  };
  const G mu_square = mu * mu;
  long n = terms_for(bits);
  IterationCap("Temme's recurrence for K", max_series_terms).count(n);
  const auto descend = [&]<Real S>(S & ratio, S & sum, long last) __attribute__((always_inline)) {
    for (; n > last; --n) {
      const S numerator = (0.25 - as<S>(mu_square) + operand<S>(n * (n - 1))) / operand<S>(n);
      ratio = numerator / (2 * (as<S>(x) + operand<S>(n)) - ratio * operand<S>(n + 1));
      sum = 1 + ratio * sum;
    }
  };
  Narrow<G> far_ratio = 0;
  Narrow<G> far_sum = 1;
  descend(far_ratio, far_sum, terms_for(narrow_threshold<G>(bits)));
  G ratio = far_ratio;
  G sum = far_sum;
  descend(ratio, sum, 0);
  const G lower = sqrt(pi<G>() / (2 * x)) / sum;
  return {lower, times_two_to(lower * (mu + 0.5 + x - ratio), -1)};
}

template <Real G>
struct KWithRatio {
  Scaled<G> scaled;  ///< K_ν(x)·e^x
  Scaled<G> ratio;   ///< K_{ν+1}(x) / K_ν(x)
};

template <Real G>
BESSELCERT_FMA_CLONES KWithRatio<G> k_by_recurrence(const G& order, const G& x, int bits) {
  const SplitOrder<G> split(order);
  NeighbouringK<G> k;
  G power = x;  // K·e^x is k·e^power
  if (split.fraction == 0 && lowest_order_tables_apply<G>(to_double(x), bits)) {
    k = {tabulated<BesselKind::k, 0>(x), times_two_to(tabulated<BesselKind::k, 1>(x) * x, -1)};
  } else if (temme_series_applies<G>(to_double(x), bits)) {
    k = k_temme_series(split.fraction, x, bits);
  } else {
    k = k_temme_recurrence(split.fraction, x, bits);
    power = 0;
  }
  // DLMF 10.29.1, for K_ν·(x/2)^n. That grows like n!, which the guard types hold up to Debye's reach.
  const G quarter_square = times_two_to(x * x, -2);
  for (long n = 1; n <= split.whole; ++n) {
    G next = (split.fraction + operand<G>(n)) * k.upper + quarter_square * k.lower;
    k.lower = std::move(k.upper);
    k.upper = std::move(next);
  }
  const Scaled<G> half_x = half_of(x);
  const Scaled<G> lower = Scaled<G>::of(k.lower);
  return {lower.times_exp(power) / integer_power(half_x, split.whole),
          Scaled<G>::of(k.upper) / (lower * half_x)};
}

}  // namespace besselcert::detail
