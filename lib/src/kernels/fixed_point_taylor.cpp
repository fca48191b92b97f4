// The numbers here have one limb before the point, where the first two coefficients are below 1.
#include "fixed_point_taylor.hpp"

#include "limbs.hpp"

namespace besselcert::detail {
namespace {

struct Layout {
  std::size_t limbs;
  long unit_exponent;

  /// A rounding in term k is magnified by reach^k, and the terms fall by over 2 bits each.
  Layout(const std::vector<BigFloat>& c, double reach, int bits)
      : limbs(1 + limbs_for(bits + 8 + std::lround(std::log2(std::max(reach, 1.0)) * (bits + 16) / 2))),
        unit_exponent(std::max(binary_exponent(c[0]), binary_exponent(c[1])) + 1 -
                      static_cast<long>(limbs - 1) * limb_bits) {}
};

/// Returns whether it was negative.
bool make_positive(std::span<Limb> x) {
  const bool negative = sign_mask(x.back()) != 0;
  if (negative) mpn_neg(x.data(), x.data(), std::ssize(x));
  return negative;
}

BigFloat to_big_float(std::span<Limb> x, long unit_exponent) {
  BigFloat result;
  const bool negative = make_positive(x);
  round_limbs(x, negative, unit_exponent, result);
  return result;
}

long bit_length(std::span<const Limb> x) {
  while (!x.empty() && x.back() == 0) x = x.first(x.size() - 1);
  return x.empty() ? exponent_of_zero : std::ssize(x) * limb_bits - std::countl_zero(x.back());
}

}  // namespace

// A centre is m·h/2 for a whole m, so the recurrence can be cleared of fractions:
//   −m²(k+1)(k+2)·c[k+2] = 2m(k+1)(2k+1+s)·c[k+1] + (4k(k+s) + s − 4ν² + wm²)·c[k] + 4wm·c[k−1] + 4w·c[k−2],
// where w is h², or −h² for the modified equation, and s is 1 for the spherical one and otherwise 0.
bool extend_in_fixed_point(Patch<BigFloat>& patch, const BigFloat& order, EquationForm form, double reach,
                           int bits) {
  const double h = patch.width;
  const double twice_order = 2 * to_double(order);
  const double clearing = std::max(1 / (h * h), 1.0);
  const long most_terms = bits + 16;
  const double largest =
      std::max(2 * patch.centre / h * static_cast<double>(most_terms), std::abs(twice_order));
  if (twice_order != std::floor(twice_order) || order != twice_order / 2 ||
      clearing * largest * largest > 0x1p56) {
    return false;
  }
  const auto m = static_cast<long>(2 * patch.centre / h);
  const auto scale = static_cast<long>(clearing);
  const long wave = static_cast<long>(h * h * clearing) * (form.modified ? -1 : 1);
  const long s = form.spherical ? 1 : 0;
  const long level =
      wave * m * m + scale * (s - static_cast<long>(twice_order) * static_cast<long>(twice_order));

  std::vector<BigFloat>& c = patch.coefficients;
  const Layout layout(c, reach, bits);
  const auto length = static_cast<mp_size_t>(layout.limbs);
  constexpr long kept = 8;  // terms, in a ring
  std::vector<Limb> ring(kept * layout.limbs);
  const auto term = [&](long k) {
    return std::span(&ring[static_cast<std::size_t>((k & (kept - 1)) * length)], layout.limbs);
  };
  for (const long k : {0, 1}) extract_signed(c[static_cast<std::size_t>(k)], layout.unit_exponent, term(k));

  const auto negligible = static_cast<double>((length - 1) * limb_bits - bits);
  const double growth = std::log2(reach);
  constexpr std::size_t confirming_terms = 3;
  std::size_t small_terms = 0;
  for (long k = 0; small_terms < confirming_terms; ++k) {
    if (k == most_terms) throw Undecided("a Taylor series did not converge");
    const std::span<Limb> next = term(k + 2);
    const auto add = [&](long factor, std::span<const Limb> x) {
      (factor < 0 ? mpn_submul_1 : mpn_addmul_1)(next.data(), x.data(), length,
                                                 static_cast<Limb>(std::abs(factor)));
    };
    mpn_mul_1(next.data(), term(k + 1).data(), length,
              static_cast<Limb>(2 * m * (k + 1) * (2 * k + 1 + s) * scale));
    add(4 * k * (k + s) * scale + level, term(k));
    add(4 * wave * m, term(k - 1));
    add(4 * wave, term(k - 2));
    const bool negative = !make_positive(next);
    mp_size_t used = length;
    while (used > 1 && next[static_cast<std::size_t>(used - 1)] == 0) --used;
    mpn_divrem_1(next.data(), 0, next.data(), used, static_cast<Limb>(m * m * (k + 1) * (k + 2) * scale));
    round_limbs(next, negative, layout.unit_exponent, c.emplace_back());
    const bool small =
        static_cast<double>(bit_length(next)) + growth * static_cast<double>(k + 2) < negligible;
    small_terms = small ? small_terms + 1 : 0;
    if (negative) mpn_neg(next.data(), next.data(), length);
  }
  c.resize(c.size() - confirming_terms);
  return true;
}

ValueSlope<BigFloat> horner_in_fixed_point(const std::vector<BigFloat>& c, const BigFloat& tau, int bits) {
  const Layout layout(c, std::abs(to_double(tau)), bits);
  const std::size_t limbs = layout.limbs;
  const auto length = static_cast<mp_size_t>(limbs);
  std::vector<Limb> space(6 * limbs);
  const auto number = [&](std::size_t i) { return std::span(space).subspan(i * limbs, limbs); };
  const std::span<Limb> value = number(0);
  const std::span<Limb> slope = number(1);
  const std::span<Limb> term = number(2);
  Limb* const product = number(4).data();
  // Most τ are short, and only their limbs that are not zero take part.
  std::span<Limb> t = number(3);
  extract(tau, -(length - 1) * limb_bits, t);
  while (t.size() > 1 && t.front() == 0) t = t.subspan(1);
  const bool is_one = tau == 1;
  const auto step = [&](std::span<Limb> sum, std::span<const Limb> addend) {
    if (is_one) return mpn_add_n(sum.data(), sum.data(), addend.data(), length);
    const bool negative = make_positive(sum) != (tau < 0);
    mpn_mul(product, sum.data(), length, t.data(), std::ssize(t));
    return (negative ? mpn_sub_n : mpn_add_n)(sum.data(), addend.data(), product + t.size() - 1, length);
  };
  for (std::size_t k = c.size(); k-- > 0;) {
    extract_signed(c[k], layout.unit_exponent, term);
    step(slope, value);
    step(value, term);
  }
  return {to_big_float(value, layout.unit_exponent), to_big_float(slope, layout.unit_exponent)};
}

}  // namespace besselcert::detail
