// The limits at x = 0, from above, and at infinity. Each is empty at any other point.
#pragma once

#include "balls/catalogue.hpp"

namespace besselcert::reference::detail {

enum class Variant { plain, scaled, derivative, spherical, spherical_derivative };

[[nodiscard]] Limit solution_limit(BesselKind kind, Variant variant, const Point& point);
[[nodiscard]] Limit product_limit(const Point& point);
[[nodiscard]] Limit log_i_limit(const Point& point);
[[nodiscard]] Limit i_ratio_limit(const Point& point);
[[nodiscard]] Limit i_ratio_complement_limit(const Point& point);
[[nodiscard]] Limit k_ratio_limit(const Point& point);

/// For a function whose limits are these two numbers.
[[nodiscard]] Limit constant_limits(const Point& point, double at_zero, double at_infinity);

}  // namespace besselcert::reference::detail
