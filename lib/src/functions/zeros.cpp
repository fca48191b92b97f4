// Zeros, as the places where a phase takes a given value.
//
// With J = M cos θ and Y = M sin θ (DLMF 10.18), ψ = θ + π/2 rises from 0. With J′ = N cos φ and Y′ = N sin
// φ, χ = φ − π/2 dips below 0 and rises from x = ν on. The values of the functions give a phase only up to a
// multiple of π, but the leading phase settles that: it lies within π/4 below ψ, and within π/4 above χ.
// So each equation has one root, and it is the one with the index asked for. None can be skipped.
#include "zeros.hpp"

#include <besselcert/detail/bessel.hpp>
#include <besselcert/detail/kinds.hpp>
#include <besselcert/detail/phase.hpp>

#include "functions/methods/sin_cos_pi.hpp"

namespace besselcert::detail {
namespace {

template <Real G>
struct Phase {
  G cosine;  ///< these two share some positive factor
  G sine;
  G rough;  ///< within π/4
  G rate;   ///< x times the derivative
};

template <Real G>
G signed_atan(const G& t) {
  return t < 0 ? -atan(-t) : atan(t);
}

/// The leading phase and its rate, both 0 up to the turning point.
template <Real G>
ValueSlope<G> leading(const G& order, const G& x) {
  if (x <= order) return {0, 0};
  const G w = sqrt(x - order) * sqrt(x + order);
  return {w - order * (times_two_to(pi<G>(), -1) - atan(order / w)), w};
}

/// ψ, or χ for the derivatives.
template <Real G>
Phase<G> phase(bool derivative, const G& order, const G& x, int bits) {
  const G rough = leading(order, x).value + pi<G>() * (derivative ? -0.125 : 0.125);
  const G cosine = derivative ? y_with_slope(order, x, bits).slope : -y(order, x, bits).value();
  const G sine = derivative ? -j_with_slope(order, x, bits).slope : j(order, x, bits).value();
  const G rate = 2 / (pi<G>() * (cosine * cosine + sine * sine));  // DLMF 10.18.8
  return {cosine, sine, rough, derivative ? rate * ((x - order) / x) * ((x + order) / x) : rate};
}

template <Real G>
Phase<G> operator-(const Phase<G>& a, const Phase<G>& b) {
  return {a.cosine * b.cosine + a.sine * b.sine, a.sine * b.cosine - a.cosine * b.sine, a.rough - b.rough,
          a.rate - b.rate};
}

/// The phase itself. Near 0 it keeps its relative accuracy.
template <Real G>
G angle(const Phase<G>& p) {
  const G residue = abs(p.sine) <= abs(p.cosine) ? signed_atan(p.sine / p.cosine)
                                                 : times_two_to(pi<G>(), -1) - signed_atan(p.cosine / p.sine);
  return residue + pi<G>() * floor((p.rough - residue) / pi<G>() + 0.5);
}

/// Newton's method, kept within (low, high) by bisection. `step` is positive beyond the root. The relative
/// error that a step leaves is at most its square times about ν + 1.
template <Real G, typename Step>
G find_root(Step step, G low, G x, G high, const G& order, int bits) {
  constexpr int max_iterations = 200;
  const long settled = (bits + binary_exponent(order + 1)) / 2 + 3;
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    const G change = step(x);
    if (binary_exponent(change) < binary_exponent(x) - settled) return x - change;
    (change > 0 ? high : low) = x;
    x -= change;
    if (!(low < x && x < high)) x = times_two_to(low + high, -1);
  }
  throw Undecided("the search for a zero did not converge");
}

/// ψ = tπ for t < 1/4, which may be far below the turning point. There tan ψ = −J/Y goes as a power of x, so
/// Newton's method runs on the logarithms.
template <Real G>
G early_zero(const G& order, const G& t, int bits) {
  const SinCosPi<G> target = sin_cos_pi(t);
  const auto step = [&](const G& x) {
    const Scaled<G> regular = j(order, x, bits);
    const Scaled<G> singular = Scaled<G>{-1} * y(order, x, bits);
    const G excess = (regular * target.cosine / (singular * target.sine)).normalised().logarithm();
    return -x * expm1(-excess * times_two_to(pi<G>(), -1) * (regular * singular).value());
  };
  return find_root<G>(step, 0, order, estimate_zero(to_double(order), 0.5), order, bits);
}

/// The phase of the first zero, over π. At order −ν, J and Y are M cos(θ + νπ) and M sin(θ + νπ).
template <Real G>
G first_target(const FunctionInfo& f, const G& order) {
  const bool is_j = is_j_not_y(f.kind);
  if (f.derivative) return is_j ? (order == 0 ? 1 : 0) : 0.5;
  if (order >= 0) return is_j ? 1 : 0.5;
  const G ahead = floor(-order) + (is_j ? 1 : 0.5) + order;
  return ahead > 0 ? ahead : ahead + 1;
}

}  // namespace

template <Real G>
G cylinder_zero(const FunctionInfo& f, const G& order, const G& index, int bits) {
  if (is_j_not_y(f.kind) && !f.derivative && order >= 0) return j_zero(order, index, bits);
  const G nu = abs(order);
  const G first = first_target(f, order);
  const G t = first + (index - 1);
  if (!f.derivative && t < 0.25) return early_zero(nu, t, bits);
  // The first zero of J′ is √(2ν)·(1 + 3ν/8 + …).
  if (t == 0 && binary_exponent(nu) < -bits) return times_two_to(sqrt(times_two_to(nu, 201)), -100);

  // Far out the first term of McMahon's expansion (DLMF 10.21.19) suffices, or is at least a good start.
  const G lead = t + (f.derivative ? 0.25 : -0.25);
  const G multiple = lead + times_two_to(nu, -1);
  const long distance = binary_exponent(multiple) - binary_exponent(nu + 1);
  if (2 * distance > bits) return (Scaled<G>::of(multiple) * Scaled<G>{pi<G>()}).value();
  constexpr long mcmahon_distance = 16;
  const G start = distance > mcmahon_distance ? multiple * pi<G>()
                  : t == 0 && nu < 1
                      ? sqrt(2 * nu * (nu + 1))
                      : G(estimate_zero(to_double(nu), std::max(to_double(lead), 0.125) + 0.25));

  const SinCosPi<G> first_angle = sin_cos_pi(first);
  const Phase<G> target{first_angle.cosine.value(), first_angle.sine.value(), t * pi<G>(), 0};
  const auto step = [&](const G& x) {
    const Phase<G> excess = phase(f.derivative, nu, x, bits) - target;
    return x * angle(excess) / excess.rate;
  };
  return find_root<G>(step, nu, start, (multiple + 1) * pi<G>(), nu, bits);
}

// The cross product is a positive multiple of the sine of the difference of the phases at the two walls.
// Where that difference is mπ, the mode has m − 1 nodes between Dirichlet walls and m between Neumann walls,
// which by Sturm's theorem is its rank. At ν = 0 the first Neumann mode is the constant, with k = 0.
BigFloat cross_zero(bool derivative, const BigFloat& order, const BigFloat& index, const BigFloat& y,
                    int bits) {
  const BigFloat inner = y < 1 ? y : BigFloat(1);
  const BigFloat outer = y < 1 ? BigFloat(1) : y;
  const auto thinness = static_cast<int>(binary_exponent(outer) - binary_exponent(outer - inner));
  const int needed = bits + thinness + 4;
  // Whole words, since tables are kept for each precision.
  const WorkingPrecision precision((needed + static_cast<int>(binary_exponent(index)) + 127) / 64 * 64);

  const BigFloat target = (derivative && order > 0 ? index - 1 : index) * pi<BigFloat>();
  const BigFloat low = order / outer;
  BigFloat start;
  BigFloat high;
  if (target == 0) {
    // Rayleigh's quotient of a constant lies above the first eigenvalue.
    const BigFloat bound = order * sqrt(2 * log(outer / inner) / ((outer - inner) * (outer + inner)));
    start = std::min(bound, (order + pow(order, BigFloat(1) / 3)) / outer);
    high = 2 * bound;
  } else {
    // At this k the outer half of the annulus alone has enough phase.
    high = 2 * hypot((target + pi<BigFloat>()) / (outer - inner), order / (outer + inner));
    const auto rough_step = [&](const BigFloat& k) {
      const ValueSlope<BigFloat> far = leading(order, k * outer);
      const ValueSlope<BigFloat> near = leading(order, k * inner);
      return k * (far.value - near.value - target) / (far.slope - near.slope);
    };
    constexpr int rough_bits = 32;
    start = find_root(rough_step, low, high, high, order, rough_bits);
  }
  const auto step = [&](const BigFloat& k) {
    Phase<BigFloat> excess =
        phase(derivative, order, k * outer, needed) - phase(derivative, order, k * inner, needed);
    excess.rough -= target;
    return k * angle(excess) / abs(excess.rate);
  };
  return find_root(step, low, start, high, order, needed);
}

template double cylinder_zero(const FunctionInfo&, const double&, const double&, int);
template DoubleDouble cylinder_zero(const FunctionInfo&, const DoubleDouble&, const DoubleDouble&, int);
template BigFloat cylinder_zero(const FunctionInfo&, const BigFloat&, const BigFloat&, int);

}  // namespace besselcert::detail
