// Numbers as memory holds them, in any format that is laid out as IEEE 754 lays them out.
#pragma once

#include <besselcert/verify/float_type.hpp>

#include <cstdint>
#include <string>
#include <string_view>

namespace besselcert::io {

/// `count` bits from bit `first` on, counted from the least significant.
[[nodiscard]] std::uint64_t bits_at(std::string_view bytes, bool big_endian, std::size_t first,
                                    std::size_t count);

[[nodiscard]] BigFloat decode(std::string_view bytes, bool big_endian, verify::FloatType type);

/// The bytes, without padding, of x, which is a number of the format or an infinity.
[[nodiscard]] std::string encode(const BigFloat& x, bool big_endian, verify::FloatType type);

}  // namespace besselcert::io
