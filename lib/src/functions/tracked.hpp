// A value that knows how many of its bits cancellation has cost, so that it can be computed again with more.
#pragma once

#include <besselcert/detail/phase.hpp>
#include <besselcert/detail/scaled.hpp>

namespace besselcert::detail {

template <Real G>
struct Tracked {
  Scaled<G> value;
  long lost = 0;

  /// mantissa·2^twos, whose error is relative to 2^(size + twos). A mantissa that has cancelled to 0 is
  /// replaced by one unit of rounding error, so that all its bits count as lost.
  [[nodiscard]] BESSELCERT_INLINE static Tracked against(long size, Scaled<G> value) {
    if (value.mantissa == 0) value.mantissa = times_two_to(G(1), size - precision_bits<G>());
    const long lost = std::max(size - binary_exponent(value.mantissa), 0L);
    return {std::move(value), lost};
  }

  BESSELCERT_INLINE friend Tracked operator-(Tracked a) {
    a.value.mantissa = -a.value.mantissa;
    return a;
  }

  BESSELCERT_INLINE friend Tracked operator*(const Scaled<G>& factor, const Tracked& a) {
    return {factor * a.value, a.lost};
  }
};

/// Neither term may be zero.
template <Real G>
BESSELCERT_FMA_CLONES Tracked<G> sum(const Tracked<G>& a, const Tracked<G>& b) {
  const Scaled<G> p = a.value.normalised();
  const Scaled<G> q = b.value.times_exp(-p.power).folded().normalised();
  const long top = std::max(p.twos, q.twos);
  const G total = times_two_to(p.mantissa, p.twos - top) + times_two_to(q.mantissa, q.twos - top);
  return Tracked<G>::against(std::max(p.twos + a.lost, q.twos + b.lost) - top, {total, top, p.power});
}

/// A value of J or Y. Beyond the turning point its error is relative to their envelope.
template <Real G>
BESSELCERT_INLINE Tracked<G> against_envelope(const Scaled<G>& value, const G& order, const G& x) {
  constexpr double below_any_zero = 0.5;
  if (x <= order || x < below_any_zero) return {value};
  const Scaled<G> plain = value.folded();
  return Tracked<G>::against(envelope_exponent(binary_exponent(x), binary_exponent(x - order)) - plain.twos,
                             plain);
}

}  // namespace besselcert::detail
