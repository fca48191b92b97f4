// How a message names a setting: as a flag, or as a key while a gate is at work.
#pragma once

#include <string>
#include <string_view>

namespace besselcert::io {

/// Such as `--inputs float`, or `inputs = "float"`. A switch has no value.
[[nodiscard]] std::string spelled(std::string_view setting, std::string_view value = {});

/// While it lives, this thread's messages name keys.
class KeySpelling {
 public:
  KeySpelling();
  ~KeySpelling();
  KeySpelling(const KeySpelling&) = delete;
  KeySpelling& operator=(const KeySpelling&) = delete;

 private:
  bool previous_;
};

}  // namespace besselcert::io
