// Writing a file whole or not at all.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "io/files/signal_cleanup.hpp"

namespace besselcert::io {

/// The files beside an output that is not finished: FILE.partial and FILE.checkpoint. If either name is
/// taken, they are FILE.2.partial and FILE.2.checkpoint, and so on.
struct WorkFiles {
  static constexpr int most = 100;

  std::filesystem::path partial{};
  std::filesystem::path checkpoint{};

  [[nodiscard]] static WorkFiles of(const std::string& path, int number);
};

/// Writes to a new partial file, which commit() renames. Until then its first bytes are zeros, so that no
/// program takes what a killed run leaves behind for a table. Failures throw std::system_error.
class OutputFile {
 public:
  /// No path, or "-", is standard output. A device or a pipe is written directly.
  /// With `earlier`, the partial file of an earlier run is continued after its first `kept_bytes`.
  explicit OutputFile(const std::optional<std::string>& path, const std::optional<WorkFiles>& earlier = {},
                      std::size_t kept_bytes = 0);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  [[nodiscard]] bool is_file() const { return !work_.partial.empty(); }
  [[nodiscard]] const WorkFiles& work_files() const { return work_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// When continuing, the first write must repeat the earlier run's first, which has to be 4 bytes or more.
  void write(std::string_view bytes);

  /// Makes what is written so far survive a crash.
  void flush();
  /// Leaves the partial file in place if the run ends early.
  void keep() { removal_.reset(); }

  void commit();

 private:
  [[noreturn]] void fail() const;
  void create_partial(const std::string& path);
  void put(std::string_view bytes);

  std::string name_ = "standard output";
  std::filesystem::path target_;
  WorkFiles work_;
  int descriptor_ = 1;
  std::string withheld_;
  std::size_t size_ = 0;
  std::optional<SignalCleanup> removal_;  ///< set while the partial file is not worth keeping
};

void write_file(const std::optional<std::string>& path, std::string_view bytes);

inline void print(std::string_view text) { write_file(std::nullopt, text); }

}  // namespace besselcert::io
