// What the two processes of a LibraryFunction share. Each sends the other one byte when it is its turn.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>

#include "io/subject/signature.hpp"

namespace besselcert::io::protocol {

/// The host's arguments are this word, the descriptors of the memory and the socket, the file, the symbol,
/// and the symbol to call first, which may be empty.
inline constexpr const char* host_word = "--host-library";

inline constexpr std::size_t batch_calls = 1U << 16U;

enum class Reply : char { done, refused, modes_changed };

/// The C type in which real numbers are passed.
enum class RealType : char { c_float, c_double, c_long_double, c_float128 };

/// Numbers of the type, `slot_bytes()` apart. A whole order is an int, and an index is an unsigned.
using Column = std::array<char, batch_calls * 16>;

struct Shared {
  RealType type;
  Signature signature;
  std::size_t count;
  /// Reading the floating-point modes costs as much as a quick function, so it is done once in so many calls.
  std::size_t calls_per_look;
  std::atomic<std::size_t> current;  ///< the call in progress
  std::array<char, 1024> refusal;
  Column orders;
  Column x;
  Column y;
  Column values;

  [[nodiscard]] Column& column(Parameter parameter) {
    if (parameter == Parameter::n || parameter == Parameter::nu) return orders;
    return parameter == Parameter::y ? y : parameter == Parameter::out ? values : x;
  }
};

[[nodiscard]] inline std::size_t slot_bytes(RealType type) {
  return type == RealType::c_float ? 4 : type == RealType::c_double ? 8 : 16;
}

}  // namespace besselcert::io::protocol
