// Elementary functions of the guard types. For a pair of doubles each one steps to the nearest entry
// of a table, which MPFR fills on first use, and sums a short Taylor series from there.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/guard.hpp>

#include <array>

namespace besselcert::detail {
namespace {

using Pair = DoubleDouble;

constexpr int table_bits = 128;
constexpr int steps = 256;

template <std::size_t Size, typename Entry>
auto tabulate(Entry entry) {
  const DefaultModes modes;
  const WorkingPrecision precision(table_bits);
  std::array<decltype(entry(0)), Size> table{};
  for (std::size_t i = 0; i < Size; ++i) table[i] = entry(static_cast<int>(i));
  return table;
}

/// Σ c[k] x^k, with the terms from `Leading` on in plain double.
template <std::size_t Leading, std::size_t Size>
BESSELCERT_INLINE Pair polynomial(const std::array<Pair, Size>& c, Pair x) {
  double tail = 0;
  for (std::size_t k = Size; k-- > Leading;) tail = std::fma(tail, x.hi, c[k].hi);
  Pair sum = tail;
  for (std::size_t k = Leading; k-- > 0;) horner_step(sum, x, c[k]);
  finish_horner(sum);
  return sum;
}

Pair inverse_factorial(int k) { return Pair(1 / BigFloat::from(mpfr_fac_ui, static_cast<unsigned long>(k))); }

/// The nearest integer, for |x| < 2^51, without a call or a rounding instruction.
double nearest_integer(double x) { return (x + 0x1.8p52) - 0x1.8p52; }

/// For |r| ≤ ln 2 / 512.
BESSELCERT_INLINE Pair small_expm1(Pair r) {
  static const auto series = tabulate<9>([](int k) { return inverse_factorial(k + 1); });
  return r * polynomial<5>(series, r);
}

/// Σ square^k / (2k + 1), for |square| ≤ 2^-18: atanh(t)/t of t², and atan(t)/t of −t².
BESSELCERT_INLINE Pair odd_reciprocal_series(Pair square) {
  static const auto series = tabulate<6>([](int k) { return Pair(BigFloat(1) / (2 * k + 1)); });
  return polynomial<3>(series, square);
}

/// The fractional part of 2^twos / 2π, to 159 bits.
std::array<double, 3> turns_per_unit(int twos) {
  const DefaultModes modes;
  const WorkingPrecision precision(twos + 256);
  BigFloat rest = ldexp(1 / pi<BigFloat>(), twos - 1);
  rest -= floor(rest);
  std::array<double, 3> parts{};
  for (double& part : parts) {
    part = static_cast<double>(rest);
    rest -= part;
  }
  return parts;
}

/// x / 2π less an integer. A large x is an integer times 2^twos, so the whole turns in 2^twos drop
/// out before multiplying (the reduction of Payne and Hanek).
BESSELCERT_INLINE Pair turns(double x) {
  static const auto unscaled = turns_per_unit(0);
  const std::array<double, 3>* unit = &unscaled;
  if (const long twos = binary_exponent(x) - 52; twos > 0) {
    static const auto scaled = tabulate<1024 - 52>(turns_per_unit);
    unit = &scaled[static_cast<std::size_t>(twos)];
    x = times_two_to(x, -twos);
  }
  const Pair leading = exact_product(x, (*unit)[0]);
  const Pair sum = exact_sum(leading.hi - std::rint(leading.hi), leading.lo) + exact_product(x, (*unit)[1]);
  return sum + x * (*unit)[2];
}

BESSELCERT_INLINE Pair turns(Pair x) {
  return std::abs(x.lo) < 1 ? turns(x.hi) + x.lo * (0.5 / pi<Pair>()) : turns(x.hi) + turns(x.lo);
}

}  // namespace

BESSELCERT_FMA_CLONES Pair exp(Pair x) {
  static const auto powers = tabulate<steps>([](int j) { return Pair(exp(ln2<BigFloat>() * j / steps)); });
  const double nearest = nearest_integer(x.hi * (steps / std::numbers::ln2));
  const auto index = static_cast<long>(nearest);
  const Pair& power = powers[static_cast<std::size_t>(index & (steps - 1))];
  return times_two_to(power + power * small_expm1(x - ln2<Pair>() * (nearest / steps)), index >> 8);
}

BESSELCERT_FMA_CLONES Pair expm1(Pair x) {
  return std::abs(x.hi) <= std::numbers::ln2 / (2 * steps) ? small_expm1(x) : exp(x) - 1;
}

BESSELCERT_FMA_CLONES Pair log(Pair x) {
  // Mantissas lie in [3/4, 3/2), so that nothing cancels near x = 1.
  constexpr int first = 3 * steps / 4;
  static const auto logs = tabulate<first + 1>([](int j) { return Pair(log(BigFloat(first + j) / steps)); });
  long twos = binary_exponent(x);
  if (times_two_to(x.hi, -twos) >= 1.5) ++twos;
  const Pair mantissa = times_two_to(x, -twos);
  const double nearest = nearest_integer(mantissa.hi * steps);
  const Pair t = (mantissa - nearest / steps) / (mantissa + nearest / steps);
  const Pair known =
      ln2<Pair>() * static_cast<double>(twos) + logs[static_cast<std::size_t>(nearest - first)];
  return known + times_two_to(t, 1) * odd_reciprocal_series(t * t);
}

BESSELCERT_FMA_CLONES Pair atan(Pair x) {
  static const auto angles = tabulate<steps + 1>([](int j) { return Pair(atan(BigFloat(j) / steps)); });
  const bool inverted = x.hi > 1;
  const double nearest = nearest_integer((inverted ? 1 / x.hi : x.hi) * steps);
  const double node = nearest / steps;
  const Pair t = inverted ? (1 - x * node) / (x + node) : (x - node) / (1 + x * node);
  const Pair angle = angles[static_cast<std::size_t>(nearest)] + t * odd_reciprocal_series(-(t * t));
  return inverted ? times_two_to(pi<Pair>(), -1) - angle : angle;
}

BESSELCERT_FMA_CLONES SineCosine<Pair> sine_cosine(Pair x) {
  static const auto sines =
      tabulate<steps>([](int j) { return Pair(sin(pi<BigFloat>() * (2 * j) / steps)); });
  static const auto sine_series = tabulate<6>([](int k) { return inverse_factorial(2 * k + 1); });
  static const auto cosine_series = tabulate<6>([](int k) { return inverse_factorial(2 * k); });
  const Pair fraction = turns(x);
  const double nearest = nearest_integer(fraction.hi * steps);
  const Pair r = (fraction - nearest / steps) * times_two_to(pi<Pair>(), 1);
  const Pair minus_square = -(r * r);
  const Pair sine = r * polynomial<3>(sine_series, minus_square);
  const Pair cosine = polynomial<4>(cosine_series, minus_square);
  const auto index = static_cast<long>(nearest);
  const Pair& node_sine = sines[static_cast<std::size_t>(index & (steps - 1))];
  const Pair& node_cosine = sines[static_cast<std::size_t>((index + steps / 4) & (steps - 1))];
  return {node_sine * cosine + node_cosine * sine, node_cosine * cosine - node_sine * sine};
}

BESSELCERT_FMA_CLONES Pair reduce_angle(Pair x) {
  constexpr double harmless = 0x1p8;
  return std::abs(x.hi) < harmless ? x : turns(x) * times_two_to(pi<Pair>(), 1);
}

SineCosine<BigFloat> sine_cosine(const BigFloat& x) {
  SineCosine<BigFloat> both;
  mpfr_sin_cos(both.sine.get(), both.cosine.get(), x.get(), MPFR_RNDN);
  return both;
}

BigFloat reduce_angle(const BigFloat& x) {
  constexpr long harmless_bits = 24;
  const long size = binary_exponent(x);
  if (size < harmless_bits) return x;
  const WorkingPrecision precision(WorkingPrecision::bits() + static_cast<int>(size));
  return BigFloat::from(mpfr_remainder, x.get(), (2 * pi<BigFloat>()).get());
}

}  // namespace besselcert::detail
