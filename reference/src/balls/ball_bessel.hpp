// Bessel functions in ball arithmetic, for ν ≥ 0 and x > 0. Nothing here uses the numerics of lib/.
// A ball is always right, but may be wide: callers check its radius and raise the precision.
#pragma once

#include <optional>

#include "balls/ball.hpp"

namespace besselcert::reference::detail {

[[nodiscard]] Ball ball_j(const Ball& order, const Ball& x);
[[nodiscard]] Ball ball_y(const Ball& order, const Ball& x);

/// √(x² − ν²) − ν·arccos(ν/x), and 0 below the turning point.
[[nodiscard]] Ball ball_leading_phase(const Ball& order, const Ball& x);

/// J for an x that has a radius, which Arb's series would amplify beyond use.
[[nodiscard]] Ball ball_j_of_inexact(const Ball& order, const Ball& x);

/// A ball around 0 that holds J_ν(x), and is narrow well below x = ν. It costs next to nothing.
[[nodiscard]] Ball ball_j_bound(const Ball& order, const Ball& x);

/// I_ν(x)·e^(−x) and K_ν(x)·e^x.
[[nodiscard]] Ball ball_scaled_i(const Ball& order, const Ball& x);
[[nodiscard]] Ball ball_scaled_k(const Ball& order, const Ball& x);

/// A ball of relative radius 2^(−bits) that is proven to hold the zero of J_ν with this index, or an
/// infinite one. A `hint` that is that close saves the search.
[[nodiscard]] Ball ball_j_zero(const Ball& order, const Ball& index, int bits,
                               const std::optional<Ball>& hint = {});

}  // namespace besselcert::reference::detail
