// What a reader has to say about input that it accepted: lines skipped, columns ignored, digits dropped.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace besselcert::io {

/// Prints "besselcert: file: text" on standard error.
void remark(std::string_view file, std::string_view text);

/// Counts the lines of one kind that a reader skips, for a single remark.
class SkippedLines {
 public:
  void add(std::size_t line, std::string_view text);
  /// Remarks on them, if there are any, and starts again. The nouns are such as "title" and "titles".
  void report(std::string_view file, std::string_view singular, std::string_view plural);
  void report_as_comments(std::string_view file) {
    report(file, "comment that looks like a row", "comments that look like rows");
  }

 private:
  std::size_t count_ = 0;
  std::string first_;
};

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
