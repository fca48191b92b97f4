#include "io/tables/formats/nested_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "io/files/line_reader.hpp"
#include "io/tables/formats/row_source.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

constexpr std::size_t deepest_nesting = 64;
constexpr std::string_view white_space = " \t\r\n\x1a";
constexpr std::size_t npos = std::string_view::npos;

std::string_view from(std::string_view text, std::size_t position) {
  return text.substr(std::min(position, text.size()));
}

/// Whether this starts a comment, a code fence or a directive of C's preprocessor.
bool starts_comment(std::string_view text) {
  constexpr std::array<std::string_view, 11> marks{"# ",     "//",      "/*",     "```",      "#if",    "#el",
                                                   "#endif", "#define", "#undef", "#include", "#pragma"};
  return text.substr(0, 1).find_first_of("#/`") == 0 &&
         std::ranges::any_of(marks, [&](std::string_view mark) { return text.starts_with(mark); });
}

/// The length of the comment that the text starts with. It is npos if the comment does not end within it.
std::size_t comment_length(std::string_view text) {
  if (!text.starts_with("/*")) return text.find_first_of("\r\n");
  const std::size_t end = text.find("*/", 2);
  return end == npos ? npos : end + 2;
}

/// The length of a line such as "double table[4][3] =" before a list of rows in braces, or 0.
std::size_t declaration_length(std::string_view text) {
  const std::size_t equals = text.find_first_of("={\"\r\n");
  if (equals == npos || text[equals] != '=') return 0;
  std::string_view rest = text.substr(equals);
  for (int braces = 0; braces < 2; ++braces) {
    rest = from(rest, rest.find_first_not_of(white_space, 1));
    while (starts_comment(rest)) rest = from(rest, rest.find_first_not_of(white_space, comment_length(rest)));
    if (!rest.starts_with('{')) return 0;
  }
  return equals + 1;
}

/// Whether these blanks lie within a complex number: "1.5 + 2*I", or NumPy's padded "1.5   +2.j".
bool continues_number(std::string_view word, std::string_view rest) {
  if (rest.starts_with(" + ") || rest.starts_with(" - ") || word.ends_with(" +") || word.ends_with(" -")) {
    return true;
  }
  rest = from(rest, rest.find_first_not_of(' '));
  if (!rest.starts_with('+') && !rest.starts_with('-')) return false;
  const std::string_view part = rest.substr(0, rest.find_first_of(" \t\r\n,]}"));
  return part.ends_with('j') && parse_number(part.substr(0, part.size() - 1)) && parse_number(word);
}

struct CNumber {
  std::string_view macro;  ///< or cast; empty if there is none
  std::string text;
};

/// A number within a macro or a cast, or with a suffix. A name in lower case may be a function, such as sqrt.
std::optional<CNumber> parse_c_number(std::string_view word) {
  std::string_view macro;
  if (const std::size_t open = word.find('('); open != npos && open > 0 && word.ends_with(')')) {
    macro = word.substr(0, open);
    const bool capitals = macro.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789") == npos;
    if (is_digit(macro.front()) || !(capitals || macro.starts_with("static_cast<"))) return std::nullopt;
    word = trimmed(word.substr(open + 1, word.size() - open - 2));
  }
  if (word.find('/') != npos) return std::nullopt;  // in C, 1/2 is 0
  if (!macro.empty() && parse_number(word)) return CNumber{macro, std::string(word)};
  if (word.size() < 2 || std::string_view("fFlLqQ").find(word.back()) == npos || parse_number(word)) {
    return std::nullopt;
  }
  const std::string_view digits = word.substr(0, word.size() - 1);
  const std::optional<Number> number = parse_number(digits);
  if (!number) return std::nullopt;
  if (word.back() != 'f' && word.back() != 'F') return CNumber{macro, std::string(digits)};
  return CNumber{macro, Number::exactly(number->rounded_to(verify::FloatType::binary32)).text};
}

}  // namespace

bool starts_nested(InputFile& text) {
  constexpr std::size_t enough = 1U << 16U;
  std::string_view start = text.peek(enough).substr(0, enough);
  const auto skip_comments_and = [&](std::string_view characters) {
    start = from(start, start.find_first_not_of(characters));
    while (starts_comment(start)) {
      start = from(start, start.find_first_not_of(characters, comment_length(start)));
    }
  };
  skip_comments_and(white_space);
  if (declaration_length(start) > 0) return true;
  if (!start.starts_with('[') && !start.starts_with('{')) return false;
  // A title or a header in brackets starts with a bare word.
  skip_comments_and("[{ \t\r\n");
  const std::string_view word = start.substr(0, start.find_first_of(",]} \t\r\n"));
  return word.empty() || word.starts_with('"') || word.starts_with('\'') || word == "null" ||
         parse_complex(word) || parse_c_number(word);
}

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

void Tokenizer::skip(std::size_t bytes) {
  const std::string_view text = file_.peek(bytes + 1);
  for (std::size_t i = 0; i < bytes; ++i) {
    if (text[i] == '\n' || (text[i] == '\r' && !text.substr(i).starts_with("\r\n"))) ++line_;
  }
  file_.consume(bytes);
}

void Tokenizer::skip_comment() {
  std::string_view text = file_.peek(1);
  if (comment_length(text) == npos) text = file_.peek(max_line_bytes);
  const std::size_t length = comment_length(text);
  if (length == npos && text.size() >= max_line_bytes) fail(line_, "a comment is past the limit of 4 MiB");
  if (length == npos && text.starts_with("/*")) fail(line_, "a comment is opened but never closed");
  const std::string_view comment = text.substr(0, length);
  if (const std::size_t open = comment.find_first_of("[{"); open != npos) {
    std::string cells(comment.substr(open));
    std::ranges::replace_if(
        cells, [](char c) { return std::string_view("[]{}(),:").find(c) != npos; }, ' ');
    if (std::ranges::count_if(split(cells, ' '),
                              [](std::string_view cell) { return parse_complex(cell).has_value(); }) > 1) {
      commented_rows_.add(line_, comment);
    }
  }
  skip(comment.size());
}

char Tokenizer::skip_space() {
  constexpr std::size_t longest_mark = 8;
  for (std::string_view bytes = file_.peek(longest_mark); !bytes.empty(); bytes = file_.peek(longest_mark)) {
    const char c = bytes.front();
    if (c == 0) fail(line_, "this is not text: it holds a NUL byte");
    if (white_space.find(c) != npos || (c == ';' && closers_.empty())) {
      skip(1);
    } else if (bytes.starts_with(byte_order_mark)) {
      skip(byte_order_mark.size());
    } else if (starts_comment(bytes)) {
      skip_comment();
    } else {
      return c;
    }
  }
  commented_rows_.report_as_comments(origin());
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
  constexpr std::size_t look_ahead = 256;  // for NumPy's padding and an imaginary part
  std::string word;
  bool in_parentheses = false;
  for (std::string_view bytes = file_.peek(look_ahead); !bytes.empty(); bytes = file_.peek(look_ahead)) {
    const char c = bytes.front();
    if (ends.find(c) != npos || bytes.starts_with("//") || bytes.starts_with("/*")) break;
    if ((c == ' ' || c == '\t') && !in_parentheses && !continues_number(word, bytes.substr(0, look_ahead))) {
      break;
    }
    if (c == '(' || c == ')') in_parentheses = c == '(';
    word += c;
    file_.consume(1);
    if (word.size() > max_line_bytes) fail(line_, "a value is past the limit of 4 MiB");
  }
  return word == "null" || word == "None" ? "" : without_c_syntax(as_utf8(word));
}

std::string Tokenizer::without_c_syntax(std::string word) {
  std::optional<CNumber> number = parse_c_number(word);
  if (!number) return word;
  if (!number->macro.empty() && macros_.emplace(number->macro).second) {
    origin().remark("read " + excerpt(std::string(number->macro) + "(...)") + " as the number within it");
  }
  return std::move(number->text);
}

Token Tokenizer::scan_bracket(char bracket) {
  file_.consume(1);
  any_brackets_ = true;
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
  if (closers_.empty() && c != '[' && c != '{') {
    constexpr std::size_t longest = 1U << 16U;
    const std::size_t declaration = declaration_length(file_.peek(longest).substr(0, longest));
    if (declaration > 0 && any_brackets_) fail(line_, "this is a second table; keep one to a file");
    skip(declaration);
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
