// On which side of a given number a true value lies. J₀(1e-20) is 1 to forty digits, but it is less than 1,
// and both its rounding and the size of its ULP depend on such facts. Only Arb and exact fractions are used.
#pragma once

#include <besselcert/errors.hpp>
#include <besselcert/reference/point.hpp>

#include <compare>
#include <span>

namespace besselcert::reference::detail {

/// Two methods gave different answers. That is a fault in this toolkit, so no caller may skip the row.
class Disagreement : public Undecided {
 public:
  using Undecided::Undecided;
};

enum class Part { real, imag };

/// For a part that agrees with `threshold` to about `bits` bits. The result is unordered if thousands of
/// further bits do not part them, as for (1 − e^(−2x))/2x at a large power of two.
[[nodiscard]] std::partial_ordering compare_true_value(const Point& point, Part part,
                                                       const BigFloat& threshold, int bits);

/// The same for the root of the sum of |value|² over the points. It gives up sooner, since equality is
/// common: the spherical j₀² + y₀² is 1/x².
[[nodiscard]] std::partial_ordering compare_true_modulus(std::span<const Point> points,
                                                         const BigFloat& threshold, int bits);

}  // namespace besselcert::reference::detail
