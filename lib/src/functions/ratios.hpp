// The ratios of I and K at neighbouring orders, for ν ≥ −1 and a finite x > 0.
#pragma once

#include <besselcert/detail/bessel.hpp>
#include <besselcert/detail/kinds.hpp>

#include <algorithm>

#include "tracked.hpp"

namespace besselcert::detail {

/// 1 − tanh x, which is the complement of I's ratio at the order −1/2.
template <Real G>
Scaled<G> tanh_complement(const G& x) {
  constexpr double beyond_any_range = 0x1p62;
  const Scaled<G> decay{1, 0, -2 * std::min(x, G(beyond_any_range))};
  return decay * Scaled<G>{2 / (1 + decay.value())};
}

/// One step down from the ratio R at the order ν + 1 (DLMF 10.29.1). With t = 2(ν + 1)/x, the ratio is
/// 1/(t + R) and its complement is (t − (1 − R))/(t + R). Only that difference can cancel.
template <Real G>
Tracked<G> i_ratio_below_zero(bool complement, const G& order, const G& x, int bits) {
  if (complement && order == -0.5) return {tanh_complement(x)};
  const G next = order + 1;
  const Tracked<G> above{i_ratio(next, x, bits)};
  const Tracked<G> t{Scaled<G>::of(2 * next) / Scaled<G>::of(x)};
  const Scaled<G> ratio = Scaled<G>{} / (next == 0 ? above : sum(t, above)).value;
  if (!complement) return {ratio};
  const Tracked<G> shortfall = -Tracked<G>{i_ratio_complement(next, x, bits)};
  return ratio * (next == 0 ? shortfall : sum(t, shortfall));
}

template <Real G>
Tracked<G> ratio(const FunctionInfo& f, const G& order, const G& x, int bits) {
  if (!is_i_not_k(f.kind)) {
    // K is even in its order.
    return {order < 0 ? scaled_k(order + 1, x, bits) / scaled_k(-order, x, bits) : k_ratio(order, x, bits)};
  }
  const bool complement = f.form == FunctionInfo::Form::ratio_complement;
  if (order < 0) return i_ratio_below_zero(complement, order, x, bits);
  return {complement ? i_ratio_complement(order, x, bits) : i_ratio(order, x, bits)};
}

}  // namespace besselcert::detail
