#include "io/spelling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace besselcert::io {
namespace {

thread_local bool as_keys = false;

}  // namespace

std::string spelled(std::string_view setting, std::string_view value) {
  if (!as_keys) return fmt::format("--{}{}{}", setting, value.empty() ? "" : " ", value);
  std::string key(setting);
  std::ranges::replace(key, '-', '_');
  return value.empty() ? key + " = true" : fmt::format("{} = \"{}\"", key, value);
}

KeySpelling::KeySpelling() : previous_(std::exchange(as_keys, true)) {}

KeySpelling::~KeySpelling() { as_keys = previous_; }

}  // namespace besselcert::io
