// Lines of UTF-8 from a text file in any usual encoding, with any line ending.
#pragma once

#include <optional>

#include "io/input_file.hpp"

namespace besselcert::io {

inline constexpr std::size_t max_line_bytes = 1U << 22U;

/// UTF-16 and UTF-32 are recognised by their byte-order mark or their zero bytes. Anything else is UTF-8, in
/// which stray bytes are read as Latin-1: a legacy code page can garble a label, but never a number.
class LineReader {
 public:
  explicit LineReader(InputFile file);

  [[nodiscard]] const std::string& name() const { return file_.name(); }
  /// Of the line last returned, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }

  [[nodiscard]] std::optional<std::string> next();

 private:
  /// Appends to `text` up to the next line break or NUL, which it consumes and returns.
  std::optional<char32_t> read_bytes(std::string& text);
  std::optional<char32_t> read_wide(std::string& text);
  std::optional<char32_t> next_unit();
  void check_length(const std::string& text) const;

  InputFile file_;
  std::size_t unit_bytes_ = 1;
  bool big_endian_ = false;
  bool after_carriage_return_ = false;
  std::size_t line_ = 0;
};

}  // namespace besselcert::io
