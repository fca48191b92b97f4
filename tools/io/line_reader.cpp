#include "io/line_reader.hpp"

#include <algorithm>

#include "io/input_error.hpp"
#include "io/text.hpp"

namespace besselcert::io {
namespace {

using namespace std::string_view_literals;

bool ends_line(char32_t c) { return c == '\n' || c == '\r' || c == 0; }

}  // namespace

LineReader::LineReader(InputFile file) : file_(std::move(file)) {
  const std::string_view start = file_.peek(4);
  if (start.starts_with("PK\x03\x04") || start.starts_with("\xd0\xcf\x11\xe0")) {
    throw InputError(name(), 0, "this is a spreadsheet or an archive; save the table as CSV or .npy");
  }
  if (start.starts_with("\x1f\x8b")) {
    throw InputError(name(), 0, "the file is compressed; unpack it, or pipe it in as -");
  }
  const auto zero_at = [&](std::size_t i) { return i < start.size() && start[i] == 0; };
  if ((zero_at(0) && zero_at(1) && !zero_at(3)) || (!zero_at(0) && zero_at(2) && zero_at(3))) {
    unit_bytes_ = 4;
  } else if (start.starts_with("\xff\xfe"sv) || start.starts_with("\xfe\xff"sv) || zero_at(0) != zero_at(1)) {
    unit_bytes_ = 2;
  }
  big_endian_ = zero_at(0) || start.starts_with("\xfe\xff"sv);
}

void LineReader::check_length(const std::string& text) const {
  if (text.size() > max_line_bytes) {
    throw InputError(name(), line_ + 1, "the line is past the limit of 4 MiB");
  }
}

std::optional<char32_t> LineReader::read_bytes(std::string& text) {
  for (std::string_view bytes = file_.peek(1); !bytes.empty(); bytes = file_.peek(1)) {
    const auto* const end = std::ranges::find_if(bytes, [](unsigned char c) { return ends_line(c); });
    text.append(bytes.begin(), end);
    check_length(text);
    file_.consume(static_cast<std::size_t>(end - bytes.begin()));
    if (end != bytes.end()) return next_unit();
  }
  return std::nullopt;
}

std::optional<char32_t> LineReader::next_unit() {
  const std::string_view bytes = file_.peek(unit_bytes_);
  if (bytes.empty()) return std::nullopt;
  if (bytes.size() < unit_bytes_) {
    throw InputError(name(), line_ + 1, "the file ends in the middle of a character");
  }
  char32_t unit = 0;
  for (std::size_t i = 0; i < unit_bytes_; ++i) {
    unit = unit << 8U | static_cast<unsigned char>(bytes[big_endian_ ? i : unit_bytes_ - 1 - i]);
  }
  file_.consume(unit_bytes_);
  return unit;
}

std::optional<char32_t> LineReader::read_wide(std::string& text) {
  constexpr char32_t replacement = 0xfffd;
  while (std::optional<char32_t> unit = next_unit()) {
    if (*unit >= 0xd800 && *unit < 0xdc00) {
      const char32_t low = next_unit().value_or(0);
      if (low < 0xdc00 || low >= 0xe000) throw InputError(name(), line_ + 1, "the text is not valid UTF-16");
      unit = 0x10000 + ((*unit - 0xd800) << 10U) + (low - 0xdc00);
    }
    if (ends_line(*unit)) return unit;
    append_utf8(text, *unit > 0x10ffff ? replacement : *unit);
    check_length(text);
  }
  return std::nullopt;
}

std::optional<std::string> LineReader::next() {
  std::string text;
  const auto read = [&] { return unit_bytes_ == 1 ? read_bytes(text) : read_wide(text); };
  std::optional<char32_t> ending = read();
  if (after_carriage_return_ && text.empty() && ending == U'\n') ending = read();
  after_carriage_return_ = ending == U'\r';
  if (ending == U'\0') throw InputError(name(), line_ + 1, "this is not text: it holds a NUL byte");
  if (!ending && text.ends_with('\x1a')) text.pop_back();  // DOS's end-of-file mark
  if (!ending && text.empty()) return std::nullopt;
  ++line_;
  // A byte-order mark, which files joined end to end have on later lines too.
  return as_utf8(std::string_view(text).substr(text.starts_with("\ufeff") ? 3 : 0));
}

}  // namespace besselcert::io
