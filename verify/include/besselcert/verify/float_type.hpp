// The binary formats that results are judged in. Each is described once, by its precision and its range of
// exponents, and all rounding is done in MPFR, so none needs to exist on the host.
#pragma once

#include <besselcert/big_float.hpp>

#include <array>
#include <concepts>
#include <string>
#include <string_view>

namespace besselcert::verify {

enum class FloatType {
  binary64,
  binary32,
  binary16,
  bfloat16,
  extended80,  ///< x87's, with a 64-bit significand
  binary128,
};

inline constexpr std::array all_float_types{FloatType::binary16, FloatType::bfloat16,   FloatType::binary32,
                                            FloatType::binary64, FloatType::extended80, FloatType::binary128};

/// As std::numeric_limits counts: normal numbers run from 2^(min_exponent − 1) to below 2^max_exponent.
struct Format {
  std::string_view name;
  int precision;
  long min_exponent;
  long max_exponent;
};

[[nodiscard]] const Format& layout_of(FloatType type);

/// "half", "bfloat16", "float", "double", "long-double" or "float128".
[[nodiscard]] std::string_view name(FloatType type);

template <std::floating_point T>
inline constexpr FloatType float_type_of = std::same_as<T, float> ? FloatType::binary32 : FloatType::binary64;

[[nodiscard]] double epsilon(FloatType type);

/// Whether every number of the format is a double.
[[nodiscard]] bool fits_in_double(FloatType type);

/// The significant digits with which any number of the format reads back exactly.
[[nodiscard]] int round_trip_digits(FloatType type);

/// The gap between neighbouring numbers of the format at x, with subnormals but no largest exponent.
[[nodiscard]] BigFloat spacing(FloatType type, const BigFloat& x);

/// The nearest number of the format, or an infinity; ties go to even. Exact at any working precision.
[[nodiscard]] BigFloat nearest_in(FloatType type, const BigFloat& x);

/// The same for decimal or hexadecimal text of any length, rounded once. Throws std::invalid_argument.
[[nodiscard]] BigFloat read_in(FloatType type, const std::string& text);

/// nearest_in(), as the nearest double.
[[nodiscard]] double round_to(FloatType type, double x);
[[nodiscard]] double round_to(FloatType type, const BigFloat& x);

/// Text that reads back as x, a number of the format. If x is a double too, it also reads back as one.
[[nodiscard]] std::string round_trip_text(FloatType type, const BigFloat& x);

}  // namespace besselcert::verify
