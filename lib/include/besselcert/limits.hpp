// Past these limits the library throws LimitExceeded before it starts any work.
#pragma once

#include <cstddef>
#include <string_view>

namespace besselcert {

/// Exponents grow with the order, and beyond this one they would use up the guard bits.
inline constexpr double max_order = 1e7;
inline constexpr int max_digits = 1000;
inline constexpr std::size_t max_modes = 16384;
inline constexpr std::size_t max_blocks = 1'000'000;

namespace detail {

/// The bytes that this process may use.
[[nodiscard]] double memory_limit();

/// Throws LimitExceeded, naming `job`, unless the process may use this much memory.
void require_memory(double bytes, std::string_view job);

/// Throws LimitExceeded, naming `what` and the limit, if the count is larger.
void require_at_most(std::size_t count, std::size_t limit, std::string_view what);
void require_order_within_limit(double order);

}  // namespace detail
}  // namespace besselcert
