// Taylor series of solutions of x²y'' + xy' + (σx² − ν²)y = 0: Bessel's equation for σ = 1, and the
// modified equation for σ = −κ².
#pragma once

#include <besselcert/detail/series.hpp>

#include <span>
#include <vector>

namespace besselcert::detail {

/// The equation about x₀ in the variable τ = (x − x₀)/h.
template <Real G>
struct LocalEquation {
  G step_ratio;  ///< h/x₀, well inside (−1, 1): the origin is a singular point
  G wave;        ///< σh²
  G order;
};

/// Extends c = {y, h·y'} until the terms at |τ| = reach are `bits` below the larger of those two.
template <Real G>
BESSELCERT_FMA_CLONES void extend_taylor_series(std::vector<G>& c, const LocalEquation<G>& equation,
                                                double reach, int bits) {
  const G& e = equation.step_ratio;
  const G e_square = e * e;
  const G level = equation.wave - equation.order * equation.order * e_square;
  const G wave_1 = times_two_to(equation.wave * e, 1);
  const G wave_2 = equation.wave * e_square;
  const auto negligible = static_cast<double>(std::max(binary_exponent(c[0]), binary_exponent(c[1])) - bits);
  const double growth = std::log2(reach);
  // One small term may be an accident of the phase; two in a row and their successor are not.
  constexpr std::size_t confirming_terms = 3;
  std::size_t small_terms = 0;
  for (std::size_t k = 0; small_terms < confirming_terms; ++k) {
    const auto n = static_cast<long>(k);
    G sum = (e_square * operand<G>(n * n) + level) * c[k];
    if (k >= 1) sum += wave_1 * c[k - 1];
    if (k >= 2) sum += wave_2 * c[k - 2];
    sum += e * operand<G>((n + 1) * (2 * n + 1)) * c[k + 1];
    c.push_back(sum / operand<G>(-(n + 1) * (n + 2)));
    const double size = static_cast<double>(binary_exponent(c.back())) + growth * static_cast<double>(k + 2);
    small_terms = size < negligible ? small_terms + 1 : 0;
    if (!isfinite(c.back())) throw Undecided("a Taylor series left the range of the type");
  }
  c.resize(c.size() - confirming_terms);
}

template <Real G>
struct ValueSlope {
  G value;
  G slope;
};

/// Σ c[k] τ^k and its derivative in τ, summed in the type of τ.
template <Real S, Real G>
BESSELCERT_FMA_CLONES ValueSlope<S> horner_with_slope(const std::vector<G>& c, const S& tau) {
  ValueSlope<S> sum{as<S>(c.back()), 0};
  const bool unit_step = tau == 1;
  for (std::size_t k = c.size() - 1; k-- > 0;) {
    if (!unit_step) sum.slope *= tau;
    sum.slope += sum.value;
    if (!unit_step) sum.value *= tau;
    sum.value += as<S>(c[k]);
  }
  return sum;
}

}  // namespace besselcert::detail
