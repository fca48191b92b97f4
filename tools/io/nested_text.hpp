// The tokens of JSON, and of the lists that Mathematica and Python print.
//
// A JSON library would not do: numbers must keep their digits and any exponent, Python writes NaN and
// Infinity, and an error has to name its line.
#pragma once

#include <deque>
#include <vector>

#include "io/input_file.hpp"

namespace besselcert::io {

struct Token {
  enum class Kind { open, close, key, value, end };

  Kind kind = Kind::end;
  std::string text{};  ///< without quotes; empty for null
  std::size_t line = 0;
};

/// Whether this starts what people put around JSON, to the end of its line: a comment or a code fence.
[[nodiscard]] inline bool starts_aside(std::string_view text) {
  return text.starts_with("# ") || text.starts_with("//") || text.starts_with("```");
}

/// Checks as it goes that brackets match, and that no value is missing between commas.
class Tokenizer {
 public:
  explicit Tokenizer(InputFile text) : file_(std::move(text)) {}

  [[nodiscard]] const std::string& name() const { return file_.name(); }

  [[nodiscard]] const Token& peek(std::size_t ahead = 0);
  Token take();

  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;

 private:
  Token scan();
  Token scan_bracket(char bracket);
  std::string scan_string(char quote);
  std::string scan_word();
  char32_t scan_escape();
  /// The next character that is not white space, or 0 at the end.
  char skip_space();
  char take_character();

  InputFile file_;
  std::deque<Token> ahead_;
  std::vector<char> closers_;
  std::size_t line_ = 1;
  bool after_value_ = false;
};

}  // namespace besselcert::io
