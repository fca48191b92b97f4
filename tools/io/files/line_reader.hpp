// Lines of UTF-8 from a text, with any line ending.
#pragma once

#include <optional>

#include "io/files/input_file.hpp"

namespace besselcert::io {

inline constexpr std::size_t max_line_bytes = 1U << 22U;

/// Bytes that are not UTF-8 are read as Latin-1: a legacy code page can garble a label, but never a number.
class LineReader {
 public:
  /// `text` comes from as_text().
  explicit LineReader(InputFile text) : file_(std::move(text)) {}

  [[nodiscard]] const Origin& origin() const { return file_.origin(); }
  [[nodiscard]] const std::string& name() const { return file_.name(); }
  /// Of the line last returned, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }
  /// Whether that line was valid as it stood.
  [[nodiscard]] bool was_unicode() const { return was_unicode_; }

  [[nodiscard]] std::optional<std::string> next();

  /// Offers the next lines in place, as raw bytes, for as long as they are taken. It may stop sooner.
  void offer(const std::function<bool(std::string_view text, std::size_t number)>& take);

 private:
  /// Appends to `text` up to the next line break or NUL, which it consumes and returns.
  std::optional<char> read(std::string& text);

  InputFile file_;
  bool after_carriage_return_ = false;
  bool was_unicode_ = true;
  std::size_t line_ = 0;
};

}  // namespace besselcert::io
