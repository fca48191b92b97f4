// The Bessel functions in a guard type, for ν ≥ 0 and x > 0, to about `bits` bits. No checks are made.
#pragma once

#include <besselcert/catalogue.hpp>
#include <besselcert/detail/scaled.hpp>
#include <besselcert/detail/taylor.hpp>

namespace besselcert::detail {

/// A function at the orders ν and ν + 1.
template <Real G>
struct Neighbours {
  Scaled<G> lower;
  Scaled<G> upper;
};

/// I_ν(x)·e^(−x).
template <Real G>
[[nodiscard]] Scaled<G> scaled_i(const G& order, const G& x, int bits);

/// K_ν(x)·e^x.
template <Real G>
[[nodiscard]] Scaled<G> scaled_k(const G& order, const G& x, int bits);

template <Real G>
[[nodiscard]] Neighbours<G> scaled_k_with_next(const G& order, const G& x, int bits);

/// I_{ν+1}(x) / I_ν(x).
template <Real G>
[[nodiscard]] Scaled<G> i_ratio(const G& order, const G& x, int bits);

/// 1 less that.
template <Real G>
[[nodiscard]] Scaled<G> i_ratio_complement(const G& order, const G& x, int bits);

/// K_{ν+1}(x) / K_ν(x).
template <Real G>
[[nodiscard]] Scaled<G> k_ratio(const G& order, const G& x, int bits);

/// J_ν(x). Where it oscillates, the error is relative to its envelope.
template <Real G>
[[nodiscard]] Scaled<G> j(const G& order, const G& x, int bits);

/// J_ν(x) and its derivative.
template <Real G>
[[nodiscard]] ValueSlope<G> j_with_slope(const G& order, const G& x, int bits);

/// Y_ν(x), likewise.
template <Real G>
[[nodiscard]] Scaled<G> y(const G& order, const G& x, int bits);
template <Real G>
[[nodiscard]] Neighbours<G> y_with_next(const G& order, const G& x, int bits);
template <Real G>
[[nodiscard]] ValueSlope<G> y_with_slope(const G& order, const G& x, int bits);

/// The positive zero of J_ν with this index, from 1.
template <Real G>
[[nodiscard]] G j_zero(const G& order, const G& index, int bits);

/// The bits that G can deliver here, relative to the envelope: phases and exponents grow with ν and x.
template <Real G>
[[nodiscard]] int deliverable_bits(const G& order, const G& x) {
  constexpr long unreduced_angle = std::same_as<G, BigFloat> ? 24 : 8;
  constexpr int accumulated_rounding = 4;
  const long size =
      std::max(binary_exponent(to_double(order) + 1) + 2, std::min(binary_exponent(x), unreduced_angle));
  return precision_bits<G>() - accumulated_rounding - static_cast<int>(size);
}

/// Shared work is done to some more bits, so that few of its values need doing again for lying near a zero.
template <Real G>
[[nodiscard]] int bits_for_many(int bits, const G& order, const G& x) {
  constexpr int margin = 12;
  return std::min(bits + margin, deliverable_bits(order, x));
}

}  // namespace besselcert::detail
