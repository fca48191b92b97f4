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

RemarkTrap::RemarkTrap() : previous_(std::exchange(trapped, &texts_)) {}

RemarkTrap::~RemarkTrap() { trapped = previous_; }

}  // namespace besselcert::io
