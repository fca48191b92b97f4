// One field of an element of a .npy file: what NumPy's type string means, and how its bytes decode.
#pragma once

#include <cstdint>

#include "io/text/number.hpp"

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
  /// "f16" is the long double of the machine that wrote it: x87's, padded, or binary128.
  [[nodiscard]] bool has_ambiguous_format() const;

  [[nodiscard]] NpyValue value(std::string_view element) const;
  /// For a real or whole number.
  [[nodiscard]] double nearest_double(std::string_view element) const;
  /// Empty unless it is a real or whole number that a double is sure to hold exactly.
  [[nodiscard]] std::optional<double> as_double(std::string_view element) const;
};

/// Tells the two kinds of "f16" apart by their bits. NumPy leaves x87's padding uninitialised, so an x87 zero
/// can look like any short number of binary128, and is no evidence.
class LongDoubleEvidence {
 public:
  void add(const NpyField& field, std::string_view element);
  /// Whether further elements need not be looked at.
  [[nodiscard]] bool is_complete() const;
  /// If not, format() is only the likelier of the two.
  [[nodiscard]] bool is_conclusive() const;
  [[nodiscard]] verify::FloatType format() const;

 private:
  std::size_t normal_as_x87_ = 0;
  bool invalid_as_x87_ = false;
  bool moderate_as_x87_ = false;  ///< within a factor of 2^128 of 1, which stray bits seldom are
  bool normal_as_binary128_ = false;
  bool subnormal_as_binary128_ = false;
};

[[nodiscard]] std::uint64_t unsigned_from(std::string_view bytes, bool big_endian);

}  // namespace besselcert::io
