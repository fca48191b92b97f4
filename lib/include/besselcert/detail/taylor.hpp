// Taylor series of solutions of x²y'' + xy' + (σx² − ν²)y = 0: Bessel's equation for σ = 1, and the
// modified equation for σ = −κ².
#pragma once

#include <besselcert/detail/iteration_cap.hpp>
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
  bool spherical = false;  ///< for y/√x instead, whose equation has 2xy′ and ν² − 1/4
};

/// Extends c = {y, h·y'} until the terms at |τ| = reach are `bits` below the larger of those two.
template <Real G>
BESSELCERT_FMA_CLONES void extend_taylor_series(std::vector<G>& c, const LocalEquation<G>& equation,
                                                double reach, int bits) {
  const G& e = equation.step_ratio;
  const G e_square = e * e;
  const G level = equation.wave - (equation.spherical ? equation.order * equation.order - 0.25
                                                      : equation.order * equation.order) *
                                      e_square;
  const long extra = equation.spherical ? 1 : 0;
  const G wave_1 = times_two_to(equation.wave * e, 1);
  const G wave_2 = equation.wave * e_square;
  const auto negligible = static_cast<double>(std::max(binary_exponent(c[0]), binary_exponent(c[1])) - bits);
  const double growth = std::log2(reach);
  // One small term may be an accident of the phase; two in a row and their successor are not.
  constexpr std::size_t confirming_terms = 3;
  const auto size_of = [&](std::size_t k) {
    return static_cast<double>(binary_exponent(c[k])) + growth * static_cast<double>(k);
  };
  const auto append = [&]<Real S>(std::type_identity<S> /*type*/) __attribute__((always_inline)) {
    const std::size_t k = c.size() - 2;
    const auto n = static_cast<long>(k);
    S sum = (as<S>(e_square) * operand<S>(n * (n + extra)) + as<S>(level)) * as<S>(c[k]);
    if (k >= 1) sum += as<S>(wave_1) * as<S>(c[k - 1]);
    if (k >= 2) sum += as<S>(wave_2) * as<S>(c[k - 2]);
    sum += as<S>(e) * operand<S>((n + 1) * (2 * n + 1 + extra)) * as<S>(c[k + 1]);
    c.emplace_back(sum / operand<S>(-(n + 1) * (n + 2)));
  };
  const double narrow_size = negligible + bits - narrow_threshold<G>(bits + 4);
  IterationCap cap("a Taylor series", max_series_terms);
  for (std::size_t small_terms = 0; small_terms < confirming_terms; cap.count()) {
    // NOLINTNEXTLINE(bugprone-branch-clone): for most G the two types are one
    if (std::max(size_of(c.size() - 1), size_of(c.size() - 2)) < narrow_size) {
      append(std::type_identity<Narrow<G>>());
    } else {
      append(std::type_identity<G>());
    }
    small_terms = size_of(c.size() - 1) < negligible ? small_terms + 1 : 0;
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
  if (tau == 1) {
    for (std::size_t k = c.size() - 1; k-- > 0;) {
      sum.slope += sum.value;
      sum.value += as<S>(c[k]);
    }
    return sum;
  }
  for (std::size_t k = c.size() - 1; k-- > 0;) {
    horner_step(sum.slope, tau, sum.value);
    horner_step(sum.value, tau, as<S>(c[k]));
  }
  finish_horner(sum.value);
  finish_horner(sum.slope);
  return sum;
}

}  // namespace besselcert::detail
