// What a reader has to say about input that it accepted: lines skipped, columns ignored, digits dropped.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace besselcert::io {

/// Prints "besselcert: file: text" on standard error.
void remark(std::string_view file, std::string_view text);

/// While it lives, this thread's remarks are kept here instead.
class RemarkTrap {
 public:
  RemarkTrap();
  ~RemarkTrap();
  RemarkTrap(const RemarkTrap&) = delete;
  RemarkTrap& operator=(const RemarkTrap&) = delete;

  [[nodiscard]] const std::vector<std::string>& texts() const { return texts_; }

 private:
  std::vector<std::string> texts_;
  std::vector<std::string>* previous_;
};

}  // namespace besselcert::io
