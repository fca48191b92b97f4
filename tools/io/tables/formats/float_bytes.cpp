#include "io/tables/formats/float_bytes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace besselcert::io {
namespace {

struct Fields {
  std::size_t fraction_bits;
  std::size_t exponent_at;
  std::size_t exponent_bits;

  /// Only x87's format stores its leading bit.
  explicit Fields(verify::FloatType type)
      : fraction_bits(static_cast<std::size_t>(layout_of(type).precision - 1)),
        exponent_at(fraction_bits + (type == verify::FloatType::extended80 ? 1 : 0)),
        exponent_bits(std::bit_width(static_cast<std::size_t>(layout_of(type).max_exponent))) {}

  [[nodiscard]] std::size_t sign_at() const { return exponent_at + exponent_bits; }
};

}  // namespace

std::uint64_t bits_at(std::string_view bytes, bool big_endian, std::size_t first, std::size_t count) {
  std::uint64_t bits = 0;
  for (std::size_t bit = first + count; bit-- > first;) {
    const auto byte = static_cast<unsigned char>(bytes[big_endian ? bytes.size() - 1 - bit / 8 : bit / 8]);
    bits = bits << 1U | (byte >> (bit % 8) & 1U);
  }
  return bits;
}

BigFloat decode(std::string_view bytes, bool big_endian, verify::FloatType type) {
  const verify::Format& format = layout_of(type);
  const Fields fields(type);
  const std::size_t low_bits = std::min<std::size_t>(fields.fraction_bits, 64);
  const WorkingPrecision precision(128);
  const BigFloat fraction =
      ldexp(BigFloat(bits_at(bytes, big_endian, low_bits, fields.fraction_bits - low_bits)), 64) +
      BigFloat(bits_at(bytes, big_endian, 0, low_bits));
  const auto exponent =
      static_cast<long>(bits_at(bytes, big_endian, fields.exponent_at, fields.exponent_bits));
  BigFloat size = ldexp(ldexp(fraction, 1 - format.precision) + (exponent > 0 ? 1 : 0),
                        std::max(exponent, 1L) + 1 - format.max_exponent);
  if (exponent == 2 * format.max_exponent - 1) size = fraction == 0 ? HUGE_VAL : std::nan("");
  return bits_at(bytes, big_endian, fields.sign_at(), 1) == 0 ? size : -size;
}

std::string encode(const BigFloat& x, bool big_endian, verify::FloatType type) {
  const verify::Format& format = layout_of(type);
  const Fields fields(type);
  std::string bytes((fields.sign_at() + 1) / 8, '\0');
  const auto put = [&](std::uint64_t bits, std::size_t first, std::size_t end) {
    for (std::size_t bit = first; bit < end; ++bit, bits >>= 1U) {
      char& byte = bytes[big_endian ? bytes.size() - 1 - bit / 8 : bit / 8];
      byte = static_cast<char>(static_cast<unsigned char>(byte) | (bits & 1U) << (bit % 8));
    }
  };
  const WorkingPrecision precision(128);
  const BigFloat size = isinf(x) ? ldexp(BigFloat(1), format.max_exponent) : abs(x);
  const long exponent = size == 0 ? 0 : mpfr_get_exp(size.get()) - format.min_exponent + 1;
  const BigFloat significand = size / spacing(type, size);
  const BigFloat upper = floor(ldexp(significand, -64));
  put(mpfr_get_ui((significand - ldexp(upper, 64)).get(), MPFR_RNDN), 0,
      std::min<std::size_t>(fields.exponent_at, 64));
  put(mpfr_get_ui(upper.get(), MPFR_RNDN), 64, fields.exponent_at);
  put(static_cast<std::uint64_t>(std::max(exponent, 0L)), fields.exponent_at, fields.sign_at());
  put(mpfr_signbit(x.get()) ? 1 : 0, fields.sign_at(), fields.sign_at() + 1);
  return bytes;
}

}  // namespace besselcert::io
