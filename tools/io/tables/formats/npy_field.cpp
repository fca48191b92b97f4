#include "io/tables/formats/npy_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "io/tables/formats/float_bytes.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

using verify::FloatType;

constexpr std::size_t long_double_bytes = 16;

std::optional<FloatType> format_of_size(std::size_t bytes) {
  if (bytes == 2) return FloatType::binary16;
  if (bytes == 4) return FloatType::binary32;
  if (bytes == 8) return FloatType::binary64;
  return bytes == 12 || bytes == 16 ? std::optional(FloatType::extended80) : std::nullopt;
}

double nearest_real(std::string_view bytes, bool big_endian, FloatType type) {
  if (type == FloatType::binary64) return std::bit_cast<double>(unsigned_from(bytes, big_endian));
  if (type != FloatType::binary32) return static_cast<double>(decode(bytes, big_endian, type));
  return std::bit_cast<float>(static_cast<std::uint32_t>(unsigned_from(bytes, big_endian)));
}

std::pair<Number, std::string> real_and_text(std::string_view bytes, bool big_endian, FloatType type) {
  if (fits_in_double(type)) {
    const double value = nearest_real(bytes, big_endian, type);
    return {Number::exactly(value), shortest(value)};
  }
  const BigFloat value = decode(bytes, big_endian, type);
  return {Number::exactly(value), round_trip_text(type, value)};
}

std::int64_t signed_from(std::string_view bytes, bool big_endian) {
  const std::size_t unused = 64 - 8 * bytes.size();
  return static_cast<std::int64_t>(unsigned_from(bytes, big_endian) << unused) >> unused;
}

}  // namespace

std::uint64_t unsigned_from(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  if (bytes.size() == sizeof value && big_endian == (std::endian::native == std::endian::big)) {
    std::memcpy(&value, bytes.data(), sizeof value);
    return value;
  }
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    value = value << 8U | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return value;
}

NpyField::NpyField(std::string_view field_name, std::string_view type, std::size_t at)
    : name(as_utf8(field_name)), offset(at) {
  constexpr std::string_view letters = "fciuSUV";  // in the order of the kinds
  constexpr std::size_t longest = 1U << 12U;
  const bool sized =
      type.size() >= 3 && std::from_chars(type.begin() + 2, type.end(), bytes).ptr == type.end();
  const std::size_t letter = sized ? letters.find(type[1] == 'b' ? 'u' : type[1]) : std::string_view::npos;
  kind = static_cast<Kind>(std::min(letter, letters.size() - 1));
  const std::optional<FloatType> real =
      format_of_size(kind == Kind::complex && bytes % 2 == 0 ? bytes / 2 : bytes);
  const bool fits = is_floating()                                  ? real.has_value()
                    : kind == Kind::whole || kind == Kind::natural ? bytes <= 8
                                                                   : bytes <= longest;
  if (letter == std::string_view::npos || bytes == 0 || !fits) {
    throw std::invalid_argument("the data type " + excerpt(type) +
                                " is not supported; use a floating-point, complex or integer type");
  }
  if (is_floating()) format = real.value();
  if (kind == Kind::unicode) bytes *= 4;
  big_endian = type[0] == '>' || (type[0] == '=' && std::endian::native == std::endian::big);
}

bool NpyField::has_ambiguous_format() const {
  return is_floating() && bytes == (kind == Kind::complex ? 2 : 1) * long_double_bytes;
}

void LongDoubleEvidence::add(const NpyField& field, std::string_view element) {
  constexpr std::uint64_t exponent_mask = 0x7fff;
  constexpr std::uint64_t bias = 0x3fff;
  if (field.big_endian) invalid_as_x87_ = true;  // no such machine has the x87 format
  for (std::size_t part = 0; part < field.bytes; part += long_double_bytes) {
    const std::uint64_t low = unsigned_from(element.substr(field.offset + part, 8), false);
    const std::uint64_t high = unsigned_from(element.substr(field.offset + part + 8, 8), false);
    // In x87's format the leading bit is set just when the exponent is not 0.
    const std::uint64_t exponent = high & exponent_mask;
    if ((exponent != 0) != (low >> 63U != 0)) invalid_as_x87_ = true;
    if (exponent != 0) ++normal_as_x87_;
    if (exponent > bias - 128 && exponent < bias + 128) moderate_as_x87_ = true;
    if ((high >> 48U & exponent_mask) != 0) {
      normal_as_binary128_ = true;
    } else if (high << 1U != 0 || low != 0) {
      subnormal_as_binary128_ = true;
    }
  }
}

bool LongDoubleEvidence::is_complete() const {
  // Half of all bit patterns are invalid in x87's format, so binary128 would have shown one by now.
  constexpr std::size_t enough = 256;
  return invalid_as_x87_ || (moderate_as_x87_ && normal_as_x87_ >= enough);
}

bool LongDoubleEvidence::is_conclusive() const {
  return invalid_as_x87_ || moderate_as_x87_ || !normal_as_binary128_;
}

FloatType LongDoubleEvidence::format() const {
  const bool binary128 =
      invalid_as_x87_ || (!moderate_as_x87_ && normal_as_binary128_ && !subnormal_as_binary128_);
  return binary128 ? FloatType::binary128 : FloatType::extended80;
}

NpyValue NpyField::value(std::string_view element) const {
  const std::string_view data = element.substr(offset, bytes);
  if (is_floating()) {
    const std::size_t part = kind == Kind::complex ? bytes / 2 : bytes;
    auto [real, text] = real_and_text(data.substr(0, part), big_endian, format);
    if (kind == Kind::real) return {std::move(text), ComplexNumber{std::move(real)}};
    auto [imag, imag_text] = real_and_text(data.substr(part), big_endian, format);
    return {text + (imag_text.starts_with('-') ? "" : "+") + imag_text + "j",
            ComplexNumber{std::move(real), std::move(imag)}};
  }
  if (kind == Kind::whole || kind == Kind::natural) {
    const std::string text = kind == Kind::whole ? std::to_string(signed_from(data, big_endian))
                                                 : std::to_string(unsigned_from(data, big_endian));
    return {text, ComplexNumber{{text, nearest_double(element)}}};
  }
  std::string text(kind == Kind::bytes ? data : "");
  for (std::size_t at = 0; kind == Kind::unicode && at < bytes; at += 4) {
    append_utf8(text, static_cast<char32_t>(
                          std::min<std::uint64_t>(unsigned_from(data.substr(at, 4), big_endian), 0x10ffff)));
  }
  return {std::string(trimmed(as_utf8(text.substr(0, text.find('\0')))))};
}

double NpyField::nearest_double(std::string_view element) const {
  const std::string_view data = element.substr(offset, bytes);
  if (kind == Kind::real) return nearest_real(data, big_endian, format);
  return kind == Kind::whole ? static_cast<double>(signed_from(data, big_endian))
                             : static_cast<double>(unsigned_from(data, big_endian));
}

std::optional<double> NpyField::as_double(std::string_view element) const {
  if (kind == Kind::real) {
    return fits_in_double(format) ? std::optional(nearest_double(element)) : std::nullopt;
  }
  if (kind != Kind::whole && kind != Kind::natural) return std::nullopt;
  const double whole = nearest_double(element);
  return std::abs(whole) < 0x1p53 ? std::optional(whole) : std::nullopt;
}

}  // namespace besselcert::io
