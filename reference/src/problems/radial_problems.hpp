// The formulas of the radial test problems, in ball arithmetic at the working precision.
#pragma once

#include <besselcert/reference/problems.hpp>

#include <functional>

#include "balls/ball.hpp"

namespace besselcert::reference::detail {

struct BallValues {
  Ball f{};
  Ball u{};
  Ball derivative{};  ///< on the axis it is right only for orders 0 and at least 1
};

using BallFormula = std::function<BallValues(const Ball& r)>;

/// The formula may be called from several threads. It need not fill in more than is `wanted`.
[[nodiscard]] BallFormula radial_formula(const RadialProblem& problem, Wanted wanted);

}  // namespace besselcert::reference::detail
