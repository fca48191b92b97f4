// Debye's expansions, uniform in x/ν (DLMF 10.41.3, 10.41.4, 10.19.3, 10.19.6).
//
// With Uₖ(p) = p^k Pₖ(p²), each is a series Σ ± Pₖ(±ν²/w²) / w^k in w = √|ν² ± x²|. Term k is at most
// about (k − 1)! / (2ξ)^k, where the "reach" ξ is w for I and K, and for J and Y is the phase or the decay
// exponent measured from the turning point x = ν. k terms cost k²/2 products, so their number is capped.
#pragma once

#include <besselcert/detail/iteration_cap.hpp>
#include <besselcert/detail/kinds.hpp>
#include <besselcert/detail/per_precision.hpp>
#include <besselcert/detail/phase.hpp>
#include <besselcert/detail/scaled.hpp>
#include <besselcert/detail/series.hpp>

#include <numeric>
#include <vector>

#include "functions/methods/hankel_expansion.hpp"

namespace besselcert::detail {

inline constexpr int debye_term_cap = 600;

/// Where k²/2 products cost about as much as the recurrences that they replace.
inline std::size_t max_debye_terms(int bits) {
  return static_cast<std::size_t>(std::min(bits / 8 + 10, debye_term_cap));
}

/// log2 (k − 1)!
inline double debye_growth(std::size_t k) {
  static const std::vector<double> table = log2_gammas(debye_term_cap);
  return table[k];
}

/// The least reach at which the expansions deliver `bits`.
inline double min_debye_reach(int bits) {
  thread_local std::pair<int, double> last{0, 0};
  if (last.first != bits) {
    const std::size_t terms = max_debye_terms(bits);
    last = {bits, std::exp2((bits + debye_growth(terms)) / static_cast<double>(terms) - 1)};
  }
  return last.second;
}

/// The coefficients of P₀, P₁, …, from DLMF 10.41.9.
template <Real G>
struct DebyePolynomials {
  std::vector<std::vector<G>> rows{{G(1)}};
  std::vector<G> at_one{G(1)};  ///< the coefficients of Stirling's series for 1/Γ

  DebyePolynomials() {
    for (std::size_t k = 0; k + 1 < max_debye_terms(precision_bits<G>()); ++k) {
      std::vector<G> next;
      for (std::size_t j = 0; j <= k + 1; ++j) {
        const auto m = static_cast<long>(k + 2 * j);
        const G same = j <= k ? rows[k][j] * operand<G>(2 * m + 1) : G(0);
        const G lower = j > 0 ? rows[k][j - 1] * operand<G>(2 * m - 3) : G(0);
        next.push_back((same - lower) * operand<G>(2 * m + 1) / operand<G>(8 * (m + 1)));
      }
      at_one.push_back(std::accumulate(next.begin(), next.end(), G(0)));
      rows.push_back(std::move(next));
    }
  }
};

/// Σ ± Pₖ(argument) / w^k.
template <Real G>
BESSELCERT_FMA_CLONES EvenOdd<G> debye_sums(const G& argument, const G& w, double reach, Signs signs,
                                            int bits) {
  const auto& rows = table_for_precision<DebyePolynomials<G>, G>().rows;
  const double gain = std::log2(2 * reach);
  const G step = 1 / w;
  std::size_t k = 1;
  const auto add_terms = [&]<Real S>(S & scale, EvenOdd<S> & total, const EvenOdd<G>& /*leading*/, int depth)
      __attribute__((always_inline)) {
    // Pₖ cancels by some 2.3 bits for each k, so a term must be that much smaller before it turns narrow.
    const double cancellation = std::same_as<S, Narrow<G>> ? 0 : 2.3;
    const auto smallness = [&](double n) {
      return gain * n - debye_growth(k) - cancellation * std::max(n - 2, 0.0);
    };
    for (; k < max_debye_terms(bits) && smallness(static_cast<double>(k)) < depth; ++k) {
      S value = as<S>(rows[k][k]);
      for (std::size_t j = k; j-- > 0;) horner_step(value, as<S>(argument), as<S>(rows[k][j]));
      finish_horner(value);
      scale *= as<S>(step);
      if (signs == Signs::alternating_in_pairs && k % 2 == 0) scale = -scale;
      (k % 2 == 0 ? total.even : total.odd) += value * scale;
    }
  };
  return sum_in_two_types<G>(bits, add_terms);
}

/// (x/2)^ν / Γ(ν + 1) for an order within Debye's reach: the limit of the expansion as x → 0.
template <Real G>
BESSELCERT_FMA_CLONES Scaled<G> stirling_leading_term(const G& order, const G& x, int bits) {
  const auto& at_one = table_for_precision<DebyePolynomials<G>, G>().at_one;
  const double gain = std::log2(2 * to_double(order));
  std::size_t terms = 1;
  while (terms < max_debye_terms(bits) && gain * static_cast<double>(terms) - debye_growth(terms) < bits) {
    ++terms;
  }
  const G step = 1 / order;
  G sum = 0;
  while (terms-- > 0) horner_step(sum, step, at_one[terms]);
  finish_horner(sum);
  const Scaled<G> factor{sum / sqrt(2 * pi<G>() * order), 0, order};
  const Scaled<G> base = (half_of(x) / Scaled<G>{order}).normalised();
  // A few dozen products cost less than one logarithm.
  if (floor(order) == order) return factor * large_power(base, std::lround(to_double(order)));
  return factor.times_exp(order * base.logarithm());
}

/// ν·ln((ν + w)/x), whose quotient overflows if x is subnormal.
template <Real G>
BESSELCERT_INLINE G debye_exponent(const G& order, const G& x, const G& w) {
  return order * (Scaled<G>{order + w} / Scaled<G>::of(x)).logarithm();
}

template <Real G>
struct ScaledIK {
  Scaled<G> i;  ///< I(x)·e^(−x)
  Scaled<G> k;  ///< K(x)·e^x
};

template <Real G>
BESSELCERT_FMA_CLONES ScaledIK<G> scaled_ik_debye(const G& order, const G& x, int bits) {
  const G order_square = order * order;
  const G w_square = order_square + x * x;
  const G w = sqrt(w_square);
  const EvenOdd<G> sums = debye_sums(order_square / w_square, w, to_double(w), Signs::constant, bits);
  const G power = order_square / (w + x) - debye_exponent(order, x, w);
  const G amplitude = 1 / sqrt(2 * pi<G>() * w);
  return {{(sums.even + sums.odd) * amplitude, 0, power},
          {(sums.even - sums.odd) * amplitude * pi<G>(), 0, -power}};
}

/// Below the turning point the reach is also bounded by the order, as in Stirling's series.
inline double j_debye_reach(double order, double x) {
  return x < order ? std::min(decay_exponent(order, x), order) : leading_phase(order, x);
}

/// For the search of an order at which the expansions hold, in steps of an eighth of the gap to x.
inline IterationCap debye_search_cap() { return {"the search for an order within Debye's reach", 10'000}; }

/// J or Y.
template <Real G>
BESSELCERT_FMA_CLONES Scaled<G> cylinder_debye(BesselKind kind, const G& order, const G& x, double reach,
                                               int bits) {
  const G order_square = order * order;
  const G w_square = (order - x) * (order + x);
  const G w = sqrt(abs(w_square));
  if (x < order) {
    const EvenOdd<G> sums = debye_sums(order_square / w_square, w, reach, Signs::constant, bits);
    const G root = sqrt(2 * pi<G>() * w);
    const G power = w - debye_exponent(order, x, w);
    if (is_j_not_y(kind)) return {(sums.even + sums.odd) / root, 0, power};
    return {(sums.odd - sums.even) / root, 1, -power};
  }
  const EvenOdd<G> sums = debye_sums(order_square / w_square, w, reach, Signs::alternating_in_pairs, bits);
  const G lag = order_square / (x + w) + order * (times_two_to(pi<G>(), -1) - atan(order / w)) +
                pi<G>() * (is_j_not_y(kind) ? 0.25 : 0.75);
  const SineCosine<G> wave = sine_cosine(reduce_angle(x) - lag);
  return {(sums.even * wave.cosine + sums.odd * wave.sine) * sqrt(2 / (pi<G>() * w))};
}

}  // namespace besselcert::detail
