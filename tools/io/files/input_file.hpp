// A file or standard input, as a stream of bytes with some look-ahead.
#pragma once

#include <cstdio>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "io/text/audience.hpp"

namespace besselcert::io {

struct FileCloser {
  void operator()(std::FILE* file) const;
};
using FileHandle = std::unique_ptr<std::FILE, FileCloser>;

/// A file that vanishes when it is closed.
[[nodiscard]] FileHandle temporary_file();

/// Goes back to the start of a temporary file. Throws std::system_error if any write to it has failed.
void finish_writing(std::FILE* file);

class InputFile {
 public:
  /// Appends some more bytes, or returns false at the end.
  using Source = std::function<bool(std::string&)>;

  /// "-" is standard input. A gzip file gives what it inflates to. Throws InputError.
  explicit InputFile(const std::string& path, Audience audience = {});
  InputFile(Origin origin, Source source) : origin_(std::move(origin)), source_(std::move(source)) {}
  /// Bytes that are all in memory.
  InputFile(Origin origin, std::string bytes) : origin_(std::move(origin)), buffer_(std::move(bytes)) {}

  [[nodiscard]] const Origin& origin() const { return origin_; }
  [[nodiscard]] const std::string& name() const { return origin_.name; }

  /// At least `count` of the next bytes, or all that are left. The view lasts until the next call.
  [[nodiscard]] std::string_view peek(std::size_t count);
  void consume(std::size_t count) { position_ += count; }

  /// Allows seek(), by copying a pipe to a temporary file, and returns the size. Call it before consume().
  std::size_t make_seekable();
  void seek(std::size_t offset);

 private:
  bool read_block();
  [[nodiscard]] bool is_in_memory() const { return !file_ && !source_; }

  Origin origin_;
  FileHandle file_;
  Source source_;  ///< if there is no file
  std::string buffer_;
  std::size_t position_ = 0;
};

}  // namespace besselcert::io
