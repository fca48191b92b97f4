// Fixed-point numbers in two's complement, on GMP's limbs.
#pragma once

#include <besselcert/big_float.hpp>

#include <algorithm>
#include <cstdint>
#include <span>

namespace besselcert::detail {

using Limb = mp_limb_t;
__extension__ using Wide = unsigned __int128;

constexpr long limb_bits = GMP_NUMB_BITS;
static_assert(limb_bits == 64);

inline std::size_t limbs_for(long bits) {
  return static_cast<std::size_t>((std::max(bits, 1L) + limb_bits - 1) / limb_bits);
}

inline Limb sign_mask(Limb top) {
  return static_cast<Limb>(static_cast<std::int64_t>(top) >> (limb_bits - 1));
}

/// The low limbs of |x| / 2^unit_exponent, truncated.
inline void extract(const BigFloat& x, long unit_exponent, std::span<Limb> limbs) {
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

/// The same with the sign of x.
inline void extract_signed(const BigFloat& x, long unit_exponent, std::span<Limb> limbs) {
  extract(x, unit_exponent, limbs);
  if (mpfr_signbit(x.get())) mpn_neg(limbs.data(), limbs.data(), std::ssize(limbs));
}

/// Rounds ±size·2^unit_exponent to the precision that `result` has.
inline void round_limbs(std::span<const Limb> size, bool negative, long unit_exponent, BigFloat& result) {
  __mpz_struct integer;
  mpfr_set_z_2exp(result.get(),
                  mpz_roinit_n(&integer, size.data(), negative ? -std::ssize(size) : std::ssize(size)),
                  unit_exponent, MPFR_RNDN);
}

}  // namespace besselcert::detail
