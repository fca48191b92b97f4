// Whom messages are for: how that user writes a setting, and where notes and warnings go.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

namespace besselcert::io {

enum class Spelling {
  flag,     ///< --max-ulp 4, on the command line
  key,      ///< max_ulp = "4", in a gate file
  keyword,  ///< max_ulp="4", in Python
};

/// With underscores for its dashes.
[[nodiscard]] std::string as_key(std::string_view setting);

/// A setting, with a value if one is given. A switch has the value "true", and a positional argument is in
/// capitals.
[[nodiscard]] std::string spelled(Spelling spelling, std::string_view setting, std::string_view value = {});

enum class Severity { note, warning };

struct Audience {
  Spelling spelling = Spelling::flag;
  std::function<void(Severity, std::string_view)> tell = [](Severity, std::string_view) {};
};

/// Where some input comes from, and who hears about it.
struct Origin {
  std::string name;
  Audience audience{};

  /// A note on input that a reader accepted: lines skipped, columns ignored, digits dropped.
  void remark(std::string_view text, std::size_t line = 0) const;
  [[nodiscard]] std::string spelled(std::string_view setting, std::string_view value = {}) const {
    return io::spelled(audience.spelling, setting, value);
  }
};

/// Counts the lines of one kind that a reader skips, for a single remark.
class SkippedLines {
 public:
  void add(std::size_t line, std::string_view text);
  /// Remarks on them, if there are any, and starts again. The nouns are such as "title" and "titles".
  void report(const Origin& file, std::string_view singular, std::string_view plural);
  void report_as_comments(const Origin& file) {
    report(file, "comment that looks like a row", "comments that look like rows");
  }

 private:
  std::size_t count_ = 0;
  std::string first_;
};

}  // namespace besselcert::io
