#include "io/text/audience.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {

std::string as_key(std::string_view setting) {
  std::string key = lowercase(setting);
  std::ranges::replace(key, '-', '_');
  return key;
}

std::string spelled(Spelling spelling, std::string_view setting, std::string_view value) {
  const bool is_switch = value == "true";
  if (spelling == Spelling::flag) {
    const std::string flag = fmt::format("{}{}", lowercase(setting) == setting ? "--" : "", setting);
    return value.empty() || is_switch ? flag : fmt::format("{} {}", flag, value);
  }
  const std::string key = as_key(setting);
  if (value.empty()) return "'" + key + "'";
  if (spelling == Spelling::key) return is_switch ? key + " = true" : fmt::format("{} = \"{}\"", key, value);
  return is_switch ? key + "=True" : fmt::format("{}=\"{}\"", key, value);
}

void Origin::remark(std::string_view text, std::size_t line) const {
  audience.tell(Severity::note, InputError(name, line, text).what());
}

void SkippedLines::add(std::size_t line, std::string_view text) {
  if (count_++ == 0) first_ = fmt::format("line {}: {}", line, excerpt(text));
}

void SkippedLines::report(const Origin& file, std::string_view singular, std::string_view plural) {
  if (count_ == 1) file.remark(fmt::format("skipped 1 {}, {}", singular, first_));
  if (count_ > 1) file.remark(fmt::format("skipped {} {}, from {}", count_, plural, first_));
  count_ = 0;
}

}  // namespace besselcert::io
