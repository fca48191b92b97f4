// Running a program, without a shell.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace besselcert::io {

struct Process {
  std::vector<std::string> arguments;  ///< at least one
  std::filesystem::path directory{};   ///< to run in; by default ours
  double timeout_seconds = 60;
};

inline constexpr std::string_view too_much_output = "printed too many values";

struct Exchange {
  std::string output;
  std::string errors;   ///< only the end of them
  std::string trouble;  ///< such as "exited with status 1"; empty if all went well
  bool timed_out = false;

  /// The complaint, followed by the end of the errors.
  [[nodiscard]] std::string report(std::string_view complaint) const;
  /// Throws that as Undecided.
  [[noreturn]] void fail(std::string_view complaint) const;
};

/// Whatever the process has started is killed before this returns, or if we are interrupted.
[[nodiscard]] Exchange run(const Process& process, std::string_view input, std::size_t most_output);

}  // namespace besselcert::io
