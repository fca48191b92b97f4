// How a function in a library takes its arguments, as in "nu,x,out" or "&n,&x".
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace besselcert::io {

enum class Parameter : char {
  x,
  y,
  n,      ///< the order, as an int
  nu,     ///< the order, as a real number
  index,  ///< of a zero, as an unsigned, in place of x
  out,    ///< a pointer to the result
};

/// It may be copied as bytes.
struct Signature {
  struct Argument {
    Parameter parameter = Parameter::x;
    bool by_reference = false;
  };

  /// An order, x, y and out.
  static constexpr std::size_t longest = 4;

  std::array<Argument, longest> slots{};
  std::size_t size = 1;

  [[nodiscard]] std::span<const Argument> arguments() const { return {slots.data(), size}; }
  [[nodiscard]] bool has(Parameter parameter) const {
    return std::ranges::count(arguments(), parameter, &Argument::parameter) > 0;
  }
  [[nodiscard]] bool has_order() const { return has(Parameter::n) || has(Parameter::nu); }
};

/// Throws std::invalid_argument, which names the list and its fault.
[[nodiscard]] Signature parse_signature(std::string_view text);
[[nodiscard]] std::string to_string(const Signature& signature);

/// The declaration in C, such as "float jnf(int, float)".
[[nodiscard]] std::string prototype(const Signature& signature, std::string_view symbol,
                                    std::string_view real_type);

}  // namespace besselcert::io
