#include "io/remarks.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <utility>

#include "io/text.hpp"

namespace besselcert::io {
namespace {

thread_local std::vector<std::string>* trapped = nullptr;

}  // namespace

void remark(std::string_view file, std::string_view text) {
  if (trapped != nullptr) {
    trapped->emplace_back(text);
  } else {
    std::fputs(printable(fmt::format("besselcert: {}: {}\n", file, text)).c_str(), stderr);
  }
}

void SkippedLines::add(std::size_t line, std::string_view text) {
  if (count_++ == 0) first_ = fmt::format("line {}: {}", line, excerpt(text));
}

void SkippedLines::report(std::string_view file, std::string_view singular, std::string_view plural) {
  if (count_ == 1) remark(file, fmt::format("skipped 1 {}, {}", singular, first_));
  if (count_ > 1) remark(file, fmt::format("skipped {} {}, from {}", count_, plural, first_));
  count_ = 0;
}

RemarkTrap::RemarkTrap() : previous_(std::exchange(trapped, &texts_)) {}

RemarkTrap::~RemarkTrap() { trapped = previous_; }

}  // namespace besselcert::io
