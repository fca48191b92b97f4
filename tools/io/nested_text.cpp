#include "io/nested_text.hpp"

#include <charconv>

#include "io/input_error.hpp"
#include "io/line_reader.hpp"
#include "io/text.hpp"

namespace besselcert::io {
namespace {

constexpr std::size_t deepest_nesting = 64;

}  // namespace

void Tokenizer::fail(std::size_t line, std::string_view cause) const {
  throw InputError(name(), line, cause);
}

const Token& Tokenizer::peek(std::size_t ahead) {
  while (ahead_.size() <= ahead) ahead_.push_back(scan());
  return ahead_[ahead];
}

Token Tokenizer::take() {
  if (ahead_.empty()) return scan();
  Token token = std::move(ahead_.front());
  ahead_.pop_front();
  return token;
}

char Tokenizer::skip_space() {
  bool aside = false;
  for (std::string_view bytes = file_.peek(3); !bytes.empty(); bytes = file_.peek(3)) {
    const char c = bytes.front();
    if (c == 0) fail(line_, "this is not text: it holds a NUL byte");
    const bool mark = bytes.starts_with(byte_order_mark);
    aside = (aside || starts_aside(bytes)) && c != '\n' && c != '\r';
    if (!aside && !mark && std::string_view(" \t\r\n\x1a").find(c) == std::string_view::npos) return c;
    if (c == '\n' || (c == '\r' && !bytes.starts_with("\r\n"))) ++line_;
    file_.consume(mark ? byte_order_mark.size() : 1);
  }
  return 0;
}

char Tokenizer::take_character() {
  const std::string_view bytes = file_.peek(1);
  if (bytes.empty() || bytes.front() == '\n') fail(line_, "a quote is opened but never closed");
  file_.consume(1);
  return bytes.front();
}

char32_t Tokenizer::scan_escape() {
  const char letter = take_character();
  if (letter != 'u') {
    const bool control = std::string_view("bfnrt").find(letter) != std::string_view::npos;
    return control ? U' ' : static_cast<unsigned char>(letter);
  }
  std::string digits;
  while (digits.size() < 4) digits += take_character();
  unsigned code = 0;
  if (std::from_chars(digits.data(), digits.data() + 4, code, 16).ptr != digits.data() + 4) {
    fail(line_, "\\u is not followed by four hexadecimal digits");
  }
  return code >= 0xd800 && code < 0xe000 ? U'\ufffd' : code;  // no name that matters needs a pair
}

std::string Tokenizer::scan_string(char quote) {
  file_.consume(1);
  std::string text;
  for (char c = take_character(); c != quote; c = take_character()) {
    if (c == '\\') {
      append_utf8(text, scan_escape());
    } else {
      text += c;
    }
    if (text.size() > max_line_bytes) fail(line_, "a string is past the limit of 4 MiB");
  }
  return std::string(trimmed(as_utf8(text)));
}

std::string Tokenizer::scan_word() {
  constexpr std::string_view ends(",:[]{}\"\r\n\0", 10);
  std::string word;
  for (std::string_view bytes = file_.peek(3); !bytes.empty(); bytes = file_.peek(3)) {
    const char c = bytes.front();
    // Blanks separate NumPy's numbers, but not the parts of "1.5 + 2*I".
    const bool inside_sum =
        bytes.starts_with(" + ") || bytes.starts_with(" - ") || word.ends_with(" +") || word.ends_with(" -");
    if (ends.find(c) != std::string_view::npos || ((c == ' ' || c == '\t') && !inside_sum)) break;
    word += c;
    file_.consume(1);
    if (word.size() > max_line_bytes) fail(line_, "a value is past the limit of 4 MiB");
  }
  return word == "null" || word == "None" ? "" : as_utf8(word);
}

Token Tokenizer::scan_bracket(char bracket) {
  file_.consume(1);
  after_value_ = bracket == ']' || bracket == '}';
  if (!after_value_) {
    if (closers_.size() == deepest_nesting) fail(line_, "brackets are nested past the limit of 64");
    closers_.push_back(bracket == '[' ? ']' : '}');
    return {Token::Kind::open, {}, line_};
  }
  if (closers_.empty() || closers_.back() != bracket) {
    fail(line_, std::string("this ") + bracket + " closes nothing");
  }
  closers_.pop_back();
  return {Token::Kind::close, {}, line_};
}

Token Tokenizer::scan() {
  char c = skip_space();
  if (c == ',' && after_value_) {
    file_.consume(1);
    c = skip_space();
  }
  if (c == 0 && !closers_.empty()) fail(line_, "the file is cut off: a bracket is opened but never closed");
  if (c == 0) return {Token::Kind::end, {}, line_};
  if (c == ',' || c == ':') fail(line_, std::string("a value is missing before '") + c + "'");
  if (c == '[' || c == '{' || c == ']' || c == '}') return scan_bracket(c);
  Token token{Token::Kind::value, c == '"' || c == '\'' ? scan_string(c) : scan_word(), line_};
  after_value_ = skip_space() != ':';
  if (!after_value_) {
    file_.consume(1);
    token.kind = Token::Kind::key;
  }
  return token;
}

}  // namespace besselcert::io
