// One field of an element of a .npy file: what NumPy's type string means, and how its bytes decode.
#pragma once

#include <cstdint>

#include "io/number.hpp"

namespace besselcert::io {

struct NpyValue {
  std::string text;
  std::optional<ComplexNumber> number{};  ///< exact; empty for a string
};

struct NpyField {
  enum class Kind { real, complex, whole, natural, bytes, unicode, padding };

  std::string name;
  Kind kind = Kind::real;
  std::size_t offset = 0;  ///< within the element
  std::size_t bytes = 0;
  bool big_endian = false;
  verify::FloatType format = verify::FloatType::binary64;  ///< of a real number, or of each part

  /// From a type such as "<f8". Throws std::invalid_argument for one that is not supported.
  NpyField(std::string_view field_name, std::string_view type, std::size_t at);

  [[nodiscard]] bool is_floating() const { return kind == Kind::real || kind == Kind::complex; }

  /// "f16" is the long double of the machine that wrote it: x87's, padded, or binary128. This settles which
  /// from some elements, each `stride` bytes long.
  void settle_long_double(std::string_view elements, std::size_t stride);

  [[nodiscard]] NpyValue value(std::string_view element) const;
  /// For a real or whole number.
  [[nodiscard]] double nearest_double(std::string_view element) const;
  /// Empty unless it is a real or whole number that a double is sure to hold exactly.
  [[nodiscard]] std::optional<double> as_double(std::string_view element) const;
};

[[nodiscard]] std::uint64_t unsigned_from(std::string_view bytes, bool big_endian);

}  // namespace besselcert::io
