// Proofs that a number is close to a zero with a given index. They use nothing of how it was found.
#pragma once

#include <besselcert/catalogue.hpp>

#include "balls/ball.hpp"

namespace besselcert::reference::detail {

struct ZeroClaim {
  Ball order;
  Ball index;
  Ball candidate;
  int bits;
  /// No better candidate is to come, so that one which is certainly wrong throws Undecided.
  bool is_last_word = false;
};

/// Each gives a ball of relative radius 2^(−bits) around the candidate that holds the zero, or an infinite
/// one. This one is for J and Y at any order, and for J′ and Y′ at ν ≥ 0.
[[nodiscard]] Ball ball_zero(BesselKind kind, bool derivative, const ZeroClaim& claim);
[[nodiscard]] Ball ball_cross_zero(bool derivative, const Ball& y, const ZeroClaim& claim);

}  // namespace besselcert::reference::detail
