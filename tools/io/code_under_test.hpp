// The protocol between us and a command under test.
#pragma once

#include <span>
#include <vector>

#include "io/number.hpp"
#include "io/process.hpp"

namespace besselcert::io {

/// Runs the process with a line of "order x", or "order x y", for each point, and reads back a number for
/// each. Binary inputs are written so that they read back exactly in `type`. Throws Undecided, with the end
/// of its standard error, if the process does anything else.
[[nodiscard]] std::vector<ComplexNumber> ask(const Process& process, std::span<const reference::Point> points,
                                             verify::FloatType type);

}  // namespace besselcert::io
