// Horner's rule in two's complement on GMP's limbs, in the variable t = 2τ ∈ [−1, 1].
//
// All terms of a patch share one unit, so a term's length follows from its size. Each product is
// truncated, which costs a few units; `spare` covers their sum.
#include <besselcert/detail/patch_polynomials.hpp>

#include <array>

namespace besselcert::detail {
namespace {

using Limb = mp_limb_t;
__extension__ using Wide = unsigned __int128;

constexpr long limb_bits = GMP_NUMB_BITS;
static_assert(limb_bits == 64);

constexpr long headroom = 4;  // a sign, and partial sums of up to eight times the largest term
constexpr long spare = 9;
constexpr std::size_t unrolled_limbs = 6;

std::size_t limbs_for(long bits) {
  return static_cast<std::size_t>((std::max(bits, 1L) + limb_bits - 1) / limb_bits);
}

Limb sign_mask(Limb top) { return static_cast<Limb>(static_cast<std::int64_t>(top) >> (limb_bits - 1)); }

/// The low limbs of |x| / 2^unit_exponent, truncated.
void extract(const BigFloat& x, long unit_exponent, std::span<Limb> limbs) {
  if (!mpfr_regular_p(x.get())) return std::fill(limbs.begin(), limbs.end(), 0);
  const auto* source = static_cast<const Limb*>(mpfr_custom_get_significand(x.get()));
  const auto count = static_cast<long>(limbs_for(x.precision()));
  const long first_bit = unit_exponent - (mpfr_get_exp(x.get()) - count * limb_bits);
  const auto limb_at = [&](long i) { return i >= 0 && i < count ? source[i] : 0; };
  long i = first_bit >> 6;
  for (Limb& limb : limbs) {
    limb = static_cast<Limb>(((Wide{limb_at(i + 1)} << limb_bits) | limb_at(i)) >>
                             (first_bit & (limb_bits - 1)));
    ++i;
  }
}

/// sum ← term ± sum·t for each term. t is a fraction of `Length` limbs, and `flip` the mask of its sign.
template <std::size_t Length>
void short_steps(Limb* result, const Limb* t, Limb flip, const Limb* term, std::size_t count) {
  std::array<Limb, Length> sum{};
  std::copy_n(result, Length, sum.begin());
  for (; count > 0; --count, term += Length) {
    // Complementing in place of negating is off by one unit, and needs no carry.
    const Limb negative = sign_mask(sum.back());
    std::array<Limb, Length + 1> product{};
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Length; ++i) {
      Limb carry = 0;
#pragma GCC unroll 8
      for (std::size_t j = 0; j <= i; ++j) {
        const Wide part = Wide{sum[i] ^ negative} * t[Length - 1 - i + j] + product[j] + carry;
        product[j] = static_cast<Limb>(part);
        carry = static_cast<Limb>(part >> limb_bits);
      }
      product[i + 1] = carry;
    }
    Wide total = 0;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Length; ++i) {
      total = (total >> limb_bits) + term[i] + (product[i + 1] ^ negative ^ flip);
      sum[i] = static_cast<Limb>(total);
    }
  }
  std::ranges::copy(sum, result);
}

void long_steps(std::span<Limb> sum, const Limb* t, Limb flip, const Limb* term, std::size_t count,
                Limb* product) {
  const auto length = static_cast<mp_size_t>(sum.size());
  for (; count > 0; --count, term += length) {
    const Limb negative = sign_mask(sum.back());
    if (negative != 0) mpn_com(sum.data(), sum.data(), length);
    mpn_mul_n(product, sum.data(), t, length);
    (negative == flip ? mpn_add_n : mpn_sub_n)(sum.data(), term, product + length, length);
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

  std::size_t k = terms_above(sizes, static_cast<int>(all_bits - headroom - spare + 2));
  for (std::size_t length = 1; length <= limbs_; ++length) {
    const std::size_t counter = words_.size();
    words_.push_back(0);
    for (; k > 0 && limbs_for(all_bits + sizes[k - 1]) <= length; --k) {
      words_.resize(words_.size() + length);
      const std::span<Limb> term = std::span(words_).last(length);
      extract(c[k - 1], unit_exponent + static_cast<long>(k - 1), term);
      if (mpfr_signbit(c[k - 1].get())) mpn_neg(term.data(), term.data(), static_cast<mp_size_t>(length));
      ++words_[counter];
    }
  }
}

void FixedPointPolynomials::evaluate(std::size_t patch, const BigFloat& x, BigFloat& result) const {
  const Entry& entry = entries_[patch];
  const long all_bits = static_cast<long>(limbs_) * limb_bits;
  std::array<Limb, 4 * unrolled_limbs + 1> small_space;
  std::vector<Limb> large_space(limbs_ > unrolled_limbs ? 4 * limbs_ + 1 : 0);
  Limb* const t = large_space.empty() ? small_space.data() : large_space.data();
  Limb* const sum = t + limbs_ + 1;

  // A patch starts at a multiple of its width, so the low bits of 2x/width are 1 + t.
  extract(x, entry.width_exponent - 1 - all_bits, {t, limbs_ + 1});
  const Limb flip = (t[limbs_] & 1U) - 1;
  for (std::size_t i = 0; i < limbs_; ++i) t[i] ^= flip;

  static constexpr std::array<decltype(&short_steps<1>), unrolled_limbs> unrolled{
      short_steps<1>, short_steps<2>, short_steps<3>, short_steps<4>, short_steps<5>, short_steps<6>};
  const Limb* word = &words_[entry.offset];
  for (std::size_t length = 1; length <= limbs_; ++length) {
    const std::size_t count = *word++;
    sum[length - 1] = length == 1 ? 0 : sign_mask(sum[length - 2]);
    if (length <= unrolled_limbs) {
      unrolled[length - 1](sum, t + limbs_ - length, flip, word, count);
    } else {
      long_steps({sum, length}, t + limbs_ - length, flip, word, count, sum + limbs_);
    }
    word += count * length;
  }

  const Limb negative = sign_mask(sum[limbs_ - 1]);
  for (std::size_t i = 0; i < limbs_; ++i) sum[i] ^= negative;
  const auto size = static_cast<mp_size_t>(limbs_);
  __mpz_struct integer;
  mpfr_set_z_2exp(result.get(), mpz_roinit_n(&integer, sum, negative != 0 ? -size : size),
                  entry.unit_exponent, MPFR_RNDN);
}

}  // namespace besselcert::detail
