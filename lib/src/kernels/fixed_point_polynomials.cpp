// Horner's rule in two's complement on GMP's limbs, in the variable t = 2τ ∈ [−1, 1].
//
// The odd and the even terms are summed apart, in t², so that the processor can work on two products at once.
// All terms of a patch share one unit, so a term's length follows from its size. Each product is
// truncated, which costs a few units; `spare` covers their sum.
#include <besselcert/detail/patch_polynomials.hpp>

#include <array>
#include <utility>

#include "limbs.hpp"

namespace besselcert::detail {
namespace {

constexpr long headroom = 4;  // a sign, and partial sums of up to eight times the largest term
constexpr long spare = 9;
constexpr std::size_t unrolled_limbs = 6;

template <std::size_t Length>
using Limbs = std::array<Limb, Length>;

/// term ± sum·t, where t is a fraction of `Length` limbs and `flip` the mask of its sign.
template <std::size_t Length>
BESSELCERT_INLINE Limbs<Length> short_step(const Limbs<Length>& sum, const Limb* t, Limb flip,
                                           const Limb* term) {
  // Complementing in place of negating is off by one unit, and needs no carry.
  const Limb negative = sign_mask(sum.back());
  Limbs<Length + 1> product{};
#pragma GCC unroll 8
  for (std::size_t i = 0; i < Length; ++i) {
    Limb carry = 0;
#pragma GCC unroll 8
    for (std::size_t j = 0; j <= i; ++j) {
      const Wide part = Wide{sum[i] ^ negative} * t[Length - 1 - i + j];
      const Limb low = static_cast<Limb>(part) + product[j];
      const Limb high = static_cast<Limb>(part >> limb_bits) + (low < product[j] ? 1 : 0);
      product[j] = low + carry;
      carry = high + (product[j] < low ? 1 : 0);
    }
    product[i + 1] = carry;
  }
  Limbs<Length> result;
  Limb carry = 0;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < Length; ++i) {
    const Limb partial = term[i] + (product[i + 1] ^ negative ^ flip);
    result[i] = partial + carry;
    carry = (partial < term[i] ? 1 : 0) + (result[i] < partial ? 1 : 0);
  }
  return result;
}

/// The numbers of one evaluation, each with room for the longest.
struct Sums {
  Limb* odd;
  Limb* even;
  Limb* product;  ///< twice as long
};

template <std::size_t Length>
struct ShortSteps {
  /// sum ← term + sum·square for both sums, and for each pair of terms.
  static void pairs(const Sums& sums, const Limb* square, const Limb* term, std::size_t count) {
    Limbs<Length> odd;
    Limbs<Length> even;
    std::copy_n(sums.odd, Length, odd.begin());
    std::copy_n(sums.even, Length, even.begin());
    for (; count > 0; --count, term += 2 * Length) {
      odd = short_step(odd, square, 0, term);
      even = short_step(even, square, 0, term + Length);
    }
    std::ranges::copy(odd, sums.odd);
    std::ranges::copy(even, sums.even);
  }

  static void one(Limb* sum, const Limb* t, Limb flip, const Limb* term) {
    Limbs<Length> copy;
    std::copy_n(sum, Length, copy.begin());
    std::ranges::copy(short_step(copy, t, flip, term), sum);
  }
};

template <std::size_t... Index>
constexpr auto unrolled_steps(std::index_sequence<Index...> /*lengths*/) {
  return std::array{std::pair(&ShortSteps<Index + 1>::pairs, &ShortSteps<Index + 1>::one)...};
}
constexpr auto unrolled = unrolled_steps(std::make_index_sequence<unrolled_limbs>());

/// sum ← term ± sum·t.
void step(std::span<Limb> sum, const Limb* t, Limb flip, const Limb* term, Limb* product) {
  if (sum.size() <= unrolled_limbs) return unrolled[sum.size() - 1].second(sum.data(), t, flip, term);
  const auto length = static_cast<mp_size_t>(sum.size());
  const Limb negative = sign_mask(sum.back());
  if (negative != 0) mpn_com(sum.data(), sum.data(), length);
  mpn_mul_n(product, sum.data(), t, length);
  (negative == flip ? mpn_add_n : mpn_sub_n)(sum.data(), term, product + length, length);
}

void step_pairs(const Sums& sums, std::size_t length, const Limb* square, const Limb* term,
                std::size_t count) {
  if (length <= unrolled_limbs) return unrolled[length - 1].first(sums, square, term, count);
  for (; count > 0; --count, term += 2 * length) {
    step({sums.odd, length}, square, 0, term, sums.product);
    step({sums.even, length}, square, 0, term + length, sums.product);
  }
}

}  // namespace

FixedPointPolynomials::FixedPointPolynomials(int bits) : limbs_(limbs_for(bits + headroom + spare)) {}

void FixedPointPolynomials::append(const Patch<BigFloat>& patch) {
  const std::vector<BigFloat>& c = patch.coefficients;
  const std::vector<long> sizes = term_sizes(c);
  long largest = exponent_of_zero;
  for (std::size_t k = 0; k < c.size(); ++k) {
    largest = std::max(largest, binary_exponent(c[k]) - static_cast<long>(k));
  }
  const long all_bits = static_cast<long>(limbs_) * limb_bits;
  const long unit_exponent = largest + 1 + headroom - all_bits;
  entries_.push_back({binary_exponent(patch.width), unit_exponent, words_.size()});

  std::size_t k = (terms_above(sizes, static_cast<int>(all_bits - headroom - spare + 2)) + 1) / 2 * 2;
  for (std::size_t length = 1; length <= limbs_; ++length) {
    const std::size_t counter = words_.size();
    words_.push_back(0);
    for (; k > 0 && limbs_for(all_bits + sizes[k - 2]) <= length; k -= 2) {
      for (const std::size_t power : {k - 1, k - 2}) {
        words_.resize(words_.size() + length);
        if (power == c.size()) continue;
        extract_signed(c[power], unit_exponent + static_cast<long>(power), std::span(words_).last(length));
      }
      ++words_[counter];
    }
  }
}

void FixedPointPolynomials::evaluate(std::size_t patch, const BigFloat& x, BigFloat& result) const {
  constexpr std::size_t numbers = 7;
  const Entry& entry = entries_[patch];
  const std::size_t limbs = limbs_;
  const long all_bits = static_cast<long>(limbs) * limb_bits;
  std::array<Limb, numbers * unrolled_limbs + 1> small_space;
  std::vector<Limb> large_space(limbs > unrolled_limbs ? numbers * limbs + 1 : 0);
  Limb* const t = large_space.empty() ? small_space.data() : large_space.data();
  Limb* const square = t + limbs + 1;
  const Sums sums{square + 2 * limbs, square + 3 * limbs, square + 4 * limbs};

  // A patch starts at a multiple of its width, so the low bits of 2x/width are 1 + t.
  extract(x, entry.width_exponent - 1 - all_bits, {t, limbs + 1});
  const Limb flip = (t[limbs] & 1U) - 1;
  for (std::size_t i = 0; i < limbs; ++i) t[i] ^= flip;
  mpn_sqr(square, t, static_cast<mp_size_t>(limbs));

  const Limb* word = &words_[entry.offset];
  for (std::size_t length = 1; length <= limbs; ++length) {
    const std::size_t count = *word++;
    for (Limb* sum : {sums.odd, sums.even}) sum[length - 1] = length == 1 ? 0 : sign_mask(sum[length - 2]);
    step_pairs(sums, length, square + 2 * limbs - length, word, count);
    word += 2 * count * length;
  }
  const std::span<Limb> sum(sums.odd, limbs);
  step(sum, t, flip, sums.even, sums.product);

  const Limb negative = sign_mask(sum.back());
  for (Limb& limb : sum) limb ^= negative;
  round_limbs(sum, negative != 0, entry.unit_exponent, result);
}

}  // namespace besselcert::detail
