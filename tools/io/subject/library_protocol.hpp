// What the two processes of a LibraryFunction share. Each sends the other one byte when it is its turn.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>

#include "io/subject/library.hpp"

namespace besselcert::io::protocol {

/// The host's arguments are this word, the descriptors of the memory and the socket, the file and the symbol.
inline constexpr std::string_view host_word = "--host-library";

inline constexpr std::size_t batch_calls = 1U << 16U;

enum class Reply : char { done, refused, modes_changed };

/// Numbers of the type, `slot_bytes()` apart. A whole order is an int.
using Column = std::array<char, batch_calls * 16>;

struct Shared {
  verify::FloatType type;
  Signature signature;
  std::size_t count;
  /// Reading the floating-point modes costs as much as a quick function, so it is done once in so many calls.
  std::size_t calls_per_look;
  std::atomic<std::size_t> current;  ///< the call in progress
  std::array<char, 1024> refusal;
  Column orders;
  Column x;
  Column values;
};

[[nodiscard]] inline std::size_t slot_bytes(verify::FloatType type) {
  return !fits_in_double(type) ? 16 : type == verify::FloatType::binary64 ? 8 : 4;
}

/// Whether this machine's C functions can take and return the type.
[[nodiscard]] bool can_pass(verify::FloatType type);

}  // namespace besselcert::io::protocol
