// Summing a series from the rule that gives each term.
#pragma once

#include <besselcert/detail/guard.hpp>
#include <besselcert/detail/iteration_cap.hpp>
#include <besselcert/errors.hpp>

namespace besselcert::detail {

/// The terms of even and of odd index, summed apart: the Bessel functions differ only in their signs.
template <Real G>
struct EvenOdd {
  G even;
  G odd;
};

/// 1 plus the terms that add_terms(factor, total, leading, depth) adds to `total`, down to `depth` bits.
/// It is called with G for the `leading` terms, then with Narrow<G>. `factor` carries over, and starts at 1.
template <Real G, typename AddTerms>
BESSELCERT_INLINE EvenOdd<G> sum_in_two_types(int bits, AddTerms add_terms) {
  G factor = 1;
  EvenOdd<G> leading{1, 0};
  add_terms(factor, leading, leading, narrow_threshold<G>(bits));
  auto small_factor = static_cast<Narrow<G>>(factor);
  EvenOdd<Narrow<G>> tail{0, 0};
  add_terms(small_factor, tail, leading, bits);
  return {leading.even + tail.even, leading.odd + tail.odd};
}

/// Sums t₀ = 1, tₖ = next(tₖ₋₁, k) until a term is `bits` below the sum, or below 1 if that is larger.
/// `next` is called first with terms of type G and then, once they are small, of type Narrow<G>.
template <Real G, typename NextTerm>
BESSELCERT_INLINE EvenOdd<G> sum_series(int bits, NextTerm next) {
  IterationCap cap("a series", max_series_terms);
  long k = 1;
  const auto add_terms = [&]<Real S>(S & term, EvenOdd<S> & total, const EvenOdd<G>& leading, int depth)
      __attribute__((always_inline)) {
    for (; binary_exponent(term) >= std::max(binary_exponent(leading.even), 0L) - depth; ++k) {
      cap.count();
      term = next(term, k);
      (k % 2 == 0 ? total.even : total.odd) += term;
    }
  };
  return sum_in_two_types<G>(bits, add_terms);
}

/// An integer as an operand for S: exact, and in the form that S multiplies by fastest.
template <Real S>
BESSELCERT_INLINE auto operand(long n) {
  if constexpr (std::same_as<S, BigFloat>) {
    return n;
  } else {
    return static_cast<double>(n);
  }
}

/// `bits` as an exponent of e.
inline double nats(int bits) { return bits * std::numbers::ln2; }

}  // namespace besselcert::detail
