// Builds each function of the catalogue from J, Y, I and K at ν ≥ 0 and x > 0. Every step tracks what it
// loses to cancellation, and a result that has lost too much is computed again, with more bits.
#include <besselcert/detail/attempt.hpp>
#include <besselcert/detail/bessel.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/evaluation.hpp>
#include <besselcert/detail/kinds.hpp>

#include "limits_at_ends.hpp"
#include "ratios.hpp"
#include "tracked.hpp"
#include "zeros.hpp"

namespace besselcert::detail {
namespace {

using Form = FunctionInfo::Form;

/// J or Y; or I·e^(−x) or K·e^x, as I and K are throughout until the last step.
template <Real G>
BESSELCERT_INLINE Tracked<G> solution(BesselKind kind, const G& order, const G& x, int bits) {
  switch (kind) {
    case BesselKind::j:
      return against_envelope(j(order, x, bits), order, x);
    case BesselKind::y:
      return against_envelope(y(order, x, bits), order, x);
    case BesselKind::i:
      return {scaled_i(order, x, bits)};
    case BesselKind::k:
      return {scaled_k(order, x, bits)};
    case BesselKind::h1:
    case BesselKind::h2:
      break;
  }
  no_method();
}

template <Real G>
std::pair<Tracked<G>, Tracked<G>> solution_with_next(BesselKind kind, const G& order, const G& x, int bits) {
  switch (kind) {
    case BesselKind::j:
    case BesselKind::i:
      return {solution(kind, order, x, bits), solution(kind, order + 1, x, bits)};
    case BesselKind::y: {
      const Neighbours<G> both = y_with_next(order, x, bits);
      return {against_envelope(both.lower, order, x), against_envelope(both.upper, order + 1, x)};
    }
    case BesselKind::k: {
      const Neighbours<G> both = scaled_k_with_next(order, x, bits);
      return {{both.lower}, {both.upper}};
    }
    case BesselKind::h1:
    case BesselKind::h2:
      break;
  }
  no_method();
}

/// The derivative is n/x times the function, ± the next order (DLMF 10.6.2, 10.29.2, 10.51.2, 10.51.5).
template <Real G>
BESSELCERT_FMA_CLONES Tracked<G> slope(BesselKind kind, const G& n, const G& order, const G& x, int bits) {
  const auto with_sign = [kind](const Tracked<G>& next) { return kind == BesselKind::i ? next : -next; };
  if (n == 0) return with_sign(solution(kind, order + 1, x, bits));
  const auto [value, next] = solution_with_next(kind, order, x, bits);
  return sum(Scaled<G>::of(n) / Scaled<G>::of(x) * value, with_sign(next));
}

template <Real G>
BESSELCERT_FMA_CLONES Tracked<G> spherical(BesselKind kind, const FunctionInfo& f, const G& n, const G& x,
                                           int bits) {
  // An even power of two comes out of x, whose root would otherwise lose the digits of a subnormal.
  const long twos = binary_exponent(x) / 2;
  const Scaled<G> factor{sqrt(pi<G>() / times_two_to(x, 1 - 2 * twos)), -twos};
  return factor * (f.derivative ? slope(kind, n, n + 0.5, x, bits) : solution(kind, n + 0.5, x, bits));
}

/// The function `f`, but made from this kind of solution, at n ≥ 0.
template <Real G>
BESSELCERT_INLINE Tracked<G> of_kind(BesselKind kind, const FunctionInfo& f, const G& n, const G& x,
                                     int bits) {
  if (f.spherical) return spherical(kind, f, n, x, bits);
  return f.derivative ? slope(kind, n, n, x, bits) : solution(kind, n, x, bits);
}

/// I + weight·K, times e^(−x).
template <Real G>
Tracked<G> i_plus_k(const Scaled<G>& weight, const FunctionInfo& f, const G& n, const G& x, int bits) {
  const Tracked<G> i = of_kind(BesselKind::i, f, n, x, bits);
  const bool negligible = weight.mantissa == 0 || x > 2 * n + bits;
  return negligible ? i : sum(i, weight.times_exp(-2 * x) * of_kind(BesselKind::k, f, n, x, bits));
}

/// At the order −ν (DLMF 10.4.7, 10.4.8, 10.27.2, 10.27.3).
template <Real G>
Tracked<G> reflected(const FunctionInfo& f, const G& nu, const G& x, int bits) {
  if (f.kind == BesselKind::k) return of_kind(f.kind, f, nu, x, bits);
  const SinCosPi<G> pi_nu = sin_cos_pi(nu);
  if (f.kind == BesselKind::i) return i_plus_k(pi_nu.sine * Scaled<G>{2 / pi<G>()}, f, nu, x, bits);
  const bool is_j = is_j_not_y(f.kind);
  const auto own = [&] { return pi_nu.cosine * of_kind(f.kind, f, nu, x, bits); };
  const auto other = [&] {
    return is_j ? -(pi_nu.sine * of_kind(BesselKind::y, f, nu, x, bits))
                : pi_nu.sine * of_kind(BesselKind::j, f, nu, x, bits);
  };
  if (pi_nu.sine.mantissa == 0) return own();
  return pi_nu.cosine.mantissa == 0 ? other() : sum(own(), other());
}

template <Real G>
Tracked<G> logarithm(const FunctionInfo& f, const G& order, const G& x, int bits) {
  const bool is_i = is_i_not_k(f.kind);
  // ln I₀ = x²/4 − x⁴/64 + …
  if (is_i && order == 0 && 2 * binary_exponent(x) < -bits) return {half_of(x) * half_of(x)};
  // Between the orders −1 and 0 both terms of I's reflection are positive, so nothing is lost in it.
  const Tracked<G> scaled = order < 0 ? reflected(f, -order, x, bits) : solution(f.kind, order, x, bits);
  return Tracked<G>::against(0, {scaled.value.times_exp(is_i ? x : -x).logarithm()});
}

/// A solution, plain or scaled.
template <Real G>
BESSELCERT_INLINE Tracked<G> at_any_order(const FunctionInfo& f, const G& order, const G& signed_x,
                                          int bits) {
  const G x = abs(signed_x);
  // kₙ(−x) = −π·iₙ(x) − (−1)ⁿ·kₙ(x) (DLMF 10.47.17).
  const bool mirrored_k = f.kind == BesselKind::k && signed_x < 0;
  Tracked<G> result =
      mirrored_k  ? Scaled<G>{pi<G>()} * i_plus_k<G>({(is_odd(order) ? -1 : 1) / pi<G>()}, f, order, x, bits)
      : order < 0 ? reflected(f, -order, x, bits)
                  : of_kind(f.kind, f, order, x, bits);
  if (f.form == Form::plain && pair_of(f.kind) == KindPair::i_and_k) {
    result.value.power += is_i_not_k(f.kind) || mirrored_k ? x : -x;
  }
  return result;
}

/// For a finite x other than 0. The sign that a negative x brings is left out.
template <Real G>
BESSELCERT_INLINE Tracked<G> attempt(const FunctionInfo& f, const G& order, const G& x, int bits) {
  switch (f.form) {
    case Form::plain:
    case Form::scaled:
      return at_any_order(f, order, x, bits);
    case Form::logarithm:
      return logarithm(f, order, abs(x), bits);
    case Form::ratio:
    case Form::ratio_complement:
      return ratio(f, order, x, bits);
    case Form::product:
    case Form::zero:
    case Form::cross_zero:
      break;
  }
  no_method();
}

/// Asks for `asked` bits, and for more if too many are lost: in this type while it can, then in a wider one.
template <Real G>
BESSELCERT_FMA_CLONES G to_relative_accuracy(const FunctionInfo& f, const G& order, const G& x, int bits,
                                             int asked) {
  constexpr int max_loss = 1 << 15;
  // Each pass asks for more bits than the last, and max_loss ends the retries in wider types.
  for (const int deliverable = deliverable_bits(abs(order), x); asked <= deliverable;) {
    const Tracked<G> result = attempt(f, order, x, asked);
    if (asked - result.lost >= bits - harmless_loss) return result.value.value();
    asked = bits + static_cast<int>(std::min<long>(result.lost, 2L * max_loss));
  }
  if constexpr (std::same_as<G, double>) {
    return to_relative_accuracy<DoubleDouble>(f, order, x, bits, asked).hi;
  } else {
    if (asked > bits + max_loss) throw Undecided("a value could not be told from zero");
    const DefaultModes modes;
    // Whole words, since tables are kept for each precision.
    const WorkingPrecision precision((asked + asked / 4 + 127) / 64 * 64);
    return G(to_relative_accuracy(f, BigFloat(order), BigFloat(x), bits, asked + asked / 4));
  }
}

/// f(−x)/f(x) at a whole order (DLMF 10.11.1, 10.34.1, 10.47.14 to 10.47.17).
template <Real G>
bool changes_sign(const FunctionInfo& f, const G& order) {
  switch (f.kind) {
    case BesselKind::j:
    case BesselKind::i:
      return is_odd(order) != f.derivative;
    case BesselKind::y:
      return is_odd(order) == f.derivative;
    case BesselKind::k:
      return !f.derivative;
    case BesselKind::h1:
    case BesselKind::h2:
      break;
  }
  no_method();
}

template <Real G>
G value(const FunctionInfo& f, const G& order, const G& x, int bits) {
  if (x > 0) return isfinite(x) ? to_relative_accuracy(f, order, x, bits, bits) : G(limit_at_infinity(f));
  // k₁ = −k₀′ has the factor 1 + 1/x. No other function has a zero that a number can hit.
  if (f.kind == BesselKind::k && x == -1 && order == (f.derivative ? 0 : 1)) return 0;
  const G magnitude = isfinite(x) ? to_relative_accuracy(f, order, x, bits, bits)
                                  : G(f.kind == BesselKind::k ? infinity : limit_at_infinity(f));
  return changes_sign(f, order) && (isfinite(x) || magnitude != 0) ? -magnitude : magnitude;
}

/// For x and y above 0. For huge ones the two mantissas are so small that their product would lose bits.
template <Real G>
Scaled<G> scaled_product(const G& order, const G& x, const G& y, int bits) {
  return (scaled_i(order, x, bits).normalised() * scaled_k(order, y, bits)).times_exp(x - y);
}

template <Real G>
G product(const G& order, const G& x, const G& y, int bits) {
  if (!isfinite(y)) return 0;
  if (!isfinite(x)) return infinity;
  if (y == 0) return x == 0 && order > 0 ? (Scaled<G>{0.5} / Scaled<G>::of(order)).value() : G(infinity);
  if (x == 0) return order == 0 ? scaled_k(order, y, bits).times_exp(-y).value() : G(0);
  return scaled_product(order, x, y, bits).value();
}

template <Real G>
[[gnu::noinline]] G in_general(const FunctionInfo& f, const G& order, const G& x, const G& y, int bits) {
  switch (f.form) {
    case Form::product:
      return product(order, x, y, bits);
    case Form::zero:
      return cylinder_zero(f, order, x, bits);
    case Form::cross_zero:
      return in_default_modes([&] {
        return static_cast<G>(cross_zero(f.derivative, BigFloat(order), BigFloat(x), BigFloat(y), bits));
      });
    case Form::ratio:
    case Form::ratio_complement:
      // From order 0 on, a ratio loses no bits.
      if (order >= 0 && x > 0 && isfinite(x)) return ratio(f, order, x, bits).value.value();
      [[fallthrough]];
    case Form::plain:
    case Form::scaled:
    case Form::logarithm:
      return x == 0 ? limit_at_zero(f, order) : value(f, order, x, bits);
  }
  no_method();
}

/// Whether the value is one solution as it stands, for which the type has bits enough.
template <Real G>
BESSELCERT_INLINE bool is_direct(const FunctionInfo& f, const G& order, const G& x, int bits) {
  return (f.form == Form::plain || f.form == Form::scaled) && !f.derivative && !f.spherical && order >= 0 &&
         x > 0 && isfinite(x) && bits <= deliverable_bits(order, x);
}

// The direct cases are spelled out, since the general steps would add a quarter to the quickest of them.
template <Real G>
BESSELCERT_FMA_CLONES G directly(const FunctionInfo& f, const G& order, const G& x, int bits) {
  if (f.kind == BesselKind::i) {
    const Scaled<G> scaled = scaled_i(order, x, bits);
    return f.form == Form::plain ? scaled.times_exp(x).value() : scaled.value();
  }
  if (f.kind == BesselKind::k) {
    const Scaled<G> scaled = scaled_k(order, x, bits);
    return f.form == Form::plain ? scaled.times_exp(-x).value() : scaled.value();
  }
  const Tracked<G> result = solution(f.kind, order, x, bits);
  if (result.lost <= harmless_loss) return result.value.value();
  return to_relative_accuracy(f, order, x, bits, bits + static_cast<int>(result.lost));
}

}  // namespace

template <Real G>
G evaluate_guarded(const FunctionInfo& f, const G& order, const G& x, const G& y, int bits) {
  return is_direct(f, order, x, bits) ? directly(f, order, x, bits) : in_general(f, order, x, y, bits);
}

BESSELCERT_FMA_CLONES std::optional<Attempt> attempt_in_pairs(const FunctionInfo& f, double order, double x,
                                                              double y, int bits) {
  using G = DoubleDouble;
  const auto is_ordinary = [](double z) { return z != 0 && isfinite(z); };
  if (f.arguments == FunctionInfo::Arguments::index || !is_ordinary(x) ||
      (f.form == Form::product && !is_ordinary(y)) || !has_real_value(f.function, order, x)) {
    return std::nullopt;
  }
  bits = std::min(bits, deliverable_bits<G>(abs(order), x));
  const Tracked<G> result = f.form == Form::product ? Tracked<G>{scaled_product<G>(order, x, y, bits)}
                                                    : attempt<G>(f, order, x, bits);
  const Scaled<G> plain = result.value.folded();
  return Attempt{x < 0 && changes_sign(f, order) ? -plain.mantissa : plain.mantissa, plain.twos,
                 bits - result.lost};
}

#define BESSELCERT_INSTANTIATE(G) \
  template G evaluate_guarded(const FunctionInfo&, const G&, const G&, const G&, int);
BESSELCERT_INSTANTIATE(double)
BESSELCERT_INSTANTIATE(DoubleDouble)
BESSELCERT_INSTANTIATE(BigFloat)

}  // namespace besselcert::detail
