// Running the code under test, without a shell.
#pragma once

#include <besselcert/reference/point.hpp>

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "io/number.hpp"

namespace besselcert::io {

struct Process {
  std::vector<std::string> arguments;
  std::filesystem::path directory{};  ///< to run in; by default ours
  double timeout_seconds = 60;
};

/// Starts the process, gives it a line of "order x" for each point ("order x y" for IK) and reads back a
/// number for each. Throws Undecided, with the end of its standard error, if it does anything else.
/// Whatever it has started is killed before this returns, or if we are interrupted.
[[nodiscard]] std::vector<Number> ask(const Process& process, std::span<const reference::Point> points);

}  // namespace besselcert::io
