#include "io/files/line_reader.hpp"

#include <algorithm>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {

std::optional<char> LineReader::read(std::string& text) {
  for (std::string_view bytes = file_.peek(1); !bytes.empty(); bytes = file_.peek(1)) {
    const auto* const end =
        std::ranges::find_if(bytes, [](char c) { return c == '\n' || c == '\r' || c == 0; });
    text.append(bytes.begin(), end);
    if (text.size() > max_line_bytes) {
      throw InputError(name(), line_ + 1, "the line is past the limit of 4 MiB");
    }
    const bool ended = end != bytes.end();
    file_.consume(static_cast<std::size_t>(end - bytes.begin()) + (ended ? 1 : 0));
    if (ended) return *end;
  }
  return std::nullopt;
}

std::optional<std::string> LineReader::next() {
  std::string text;
  std::optional<char> ending = read(text);
  if (after_carriage_return_ && text.empty() && ending == '\n') ending = read(text);
  after_carriage_return_ = ending == '\r';
  if (ending == '\0') throw InputError(name(), line_ + 1, "this is not text: it holds a NUL byte");
  if (!ending && text.ends_with('\x1a')) text.pop_back();  // DOS's end-of-file mark
  if (!ending && text.empty()) return std::nullopt;
  ++line_;
  // Files joined end to end have the mark on later lines too.
  if (text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
  std::string line = as_utf8(text);
  was_unicode_ = line.size() == text.size();
  return line;
}

void LineReader::offer(const std::function<bool(std::string_view, std::size_t)>& take) {
  constexpr std::size_t longest = 1024;
  for (;;) {
    const std::string_view bytes = file_.peek(longest).substr(0, longest);
    const std::size_t start = after_carriage_return_ && bytes.starts_with('\n') ? 1 : 0;
    const std::size_t end = bytes.find('\n', start);
    if (end == std::string_view::npos) return;
    std::string_view text = bytes.substr(start, end - start);
    if (text.ends_with('\r')) text.remove_suffix(1);
    if (!take(text, line_ + 1)) return;
    file_.consume(end + 1);
    after_carriage_return_ = false;
    ++line_;
  }
}

}  // namespace besselcert::io
