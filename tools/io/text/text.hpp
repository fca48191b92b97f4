// Small operations on UTF-8 text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace besselcert::io {

inline constexpr std::string_view byte_order_mark = "\ufeff";

[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Without white space at either end, no-break and zero-width spaces included.
[[nodiscard]] std::string_view trimmed(std::string_view text);

[[nodiscard]] std::string lowercase(std::string_view text);

[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);

void append_utf8(std::string& text, char32_t code_point);

/// Valid UTF-8, in which any stray byte has been read as Latin-1.
[[nodiscard]] std::string as_utf8(std::string_view bytes);

/// as_utf8() with control characters replaced, so that it is safe on a terminal and in XML.
[[nodiscard]] std::string printable(std::string_view bytes);

/// In quotes, printable and cut short, for a message.
[[nodiscard]] std::string excerpt(std::string_view text);

/// The candidate that is a likely correction of `word`, or nothing.
[[nodiscard]] std::string_view closest(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace besselcert::io
