// The protocol between us and the code under test.
#pragma once

#include <span>
#include <vector>

#include "io/number.hpp"
#include "io/process.hpp"

namespace besselcert::io {

/// Runs the process with a line of "order x" for each point ("order x y" for IK), and reads back a number
/// for each. Throws Undecided, with the end of its standard error, if it does anything else.
[[nodiscard]] std::vector<Number> ask(const Process& process, std::span<const reference::Point> points);

}  // namespace besselcert::io
