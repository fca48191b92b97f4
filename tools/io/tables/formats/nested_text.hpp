// The tokens of JSON, of the lists that Mathematica and Python print, and of an array in C.
//
// A JSON library would not do: numbers must keep their digits and any exponent, Python writes NaN and
// Infinity, and an error has to name its line.
#pragma once

#include <deque>
#include <set>
#include <vector>

#include "io/files/input_file.hpp"

namespace besselcert::io {

struct Token {
  enum class Kind { open, close, key, value, end };

  Kind kind = Kind::end;
  std::string text{};  ///< without quotes; empty for null
  std::size_t line = 0;
};

/// Checks as it goes that brackets match, and that no value is missing between commas.
class Tokenizer {
 public:
  explicit Tokenizer(InputFile text) : file_(std::move(text)) {}

  [[nodiscard]] const Origin& origin() const { return file_.origin(); }
  [[nodiscard]] const std::string& name() const { return file_.name(); }

  [[nodiscard]] const Token& peek(std::size_t ahead = 0);
  Token take();

  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;

 private:
  Token scan();
  Token scan_bracket(char bracket);
  std::string scan_string(char quote);
  std::string scan_word();
  /// Gives a number of C, such as LIT(1.5) or 1.5L, as plain text. Any other word stays as it is.
  std::string without_c_syntax(std::string word);
  char32_t scan_escape();
  void skip(std::size_t bytes);
  void skip_comment();
  /// The next character that is not white space or a comment, or 0 at the end.
  char skip_space();
  char take_character();

  InputFile file_;
  std::deque<Token> ahead_;
  std::vector<char> closers_;
  std::set<std::string> macros_;  ///< that have had their remark
  SkippedLines commented_rows_;
  std::size_t line_ = 1;
  bool any_brackets_ = false;
  bool after_value_ = false;
};

}  // namespace besselcert::io
