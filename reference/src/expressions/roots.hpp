// Proving a root of a real function by a change of sign.
#pragma once

#include <functional>

#include "balls/ball.hpp"

namespace besselcert::reference::detail {

/// Its result is finite only if it is continuous on the whole ball.
using BallFunction = std::function<Ball(const Ball&)>;

/// A ball between the ends that holds a change of sign at which f is finite, or an infinite ball if the
/// working precision is too low. Throws Undecided if the signs at the ends are equal, or only poles are
/// found.
[[nodiscard]] Ball enclose_root(const BallFunction& f, const Ball& from, const Ball& to);

}  // namespace besselcert::reference::detail
