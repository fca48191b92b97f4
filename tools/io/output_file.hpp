// Writing a file whole or not at all.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace besselcert::io {

/// Writes to FILE.partial, which commit() renames. Until then its first bytes are zeros, so that no program
/// takes what a killed run leaves behind for a table. Failures throw std::system_error.
class OutputFile {
 public:
  /// No path, or "-", is standard output. A device or a pipe is written directly.
  /// With `kept_bytes`, the partial file of an earlier run is continued from there.
  explicit OutputFile(const std::optional<std::string>& path, std::size_t kept_bytes = 0);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// Where the unfinished bytes for `path` go.
  [[nodiscard]] static std::filesystem::path partial_path(const std::string& path);

  [[nodiscard]] bool is_file() const { return !partial_.empty(); }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// When continuing, the first write must repeat the earlier run's first, which has to be 4 bytes or more.
  void write(std::string_view bytes);

  /// Makes what is written so far survive a crash, and this object's destruction.
  void keep_progress();

  void commit();

 private:
  [[noreturn]] void fail() const;
  void put(std::string_view bytes);

  std::string name_ = "standard output";
  std::filesystem::path target_;
  std::filesystem::path partial_;
  int descriptor_ = 1;
  std::string withheld_;
  std::size_t size_ = 0;
  bool keep_ = false;
};

void write_file(const std::optional<std::string>& path, std::string_view bytes);

inline void print(std::string_view text) { write_file(std::nullopt, text); }

}  // namespace besselcert::io
