// The Bessel functions in a guard type, for ν ≥ 0 and x > 0, to about `bits` bits. No checks are made.
#pragma once

#include <besselcert/detail/scaled.hpp>
#include <besselcert/detail/taylor.hpp>

namespace besselcert::detail {

/// I_ν(x)·e^(−x).
template <Real G>
[[nodiscard]] Scaled<G> scaled_i(const G& order, const G& x, int bits);

/// K_ν(x)·e^x.
template <Real G>
[[nodiscard]] Scaled<G> scaled_k(const G& order, const G& x, int bits);

/// I_{ν+1}(x) / I_ν(x).
template <Real G>
[[nodiscard]] Scaled<G> i_ratio(const G& order, const G& x, int bits);

/// K_{ν+1}(x) / K_ν(x).
template <Real G>
[[nodiscard]] Scaled<G> k_ratio(const G& order, const G& x, int bits);

/// J_ν(x). Where it oscillates, the error is relative to its envelope.
template <Real G>
[[nodiscard]] Scaled<G> j(const G& order, const G& x, int bits);

/// J_ν(x) and its derivative.
template <Real G>
[[nodiscard]] ValueSlope<G> j_with_slope(const G& order, const G& x, int bits);

/// The positive zero of J_ν with this index, from 1.
template <Real G>
[[nodiscard]] G j_zero(const G& order, const G& index, int bits);

}  // namespace besselcert::detail
