#pragma once

#include <besselcert/verify/hunt.hpp>

namespace besselcert::verify::detail {

/// The x in the hunt's range at which implementations tend to go wrong at this order, in families:
/// the range's ends and the turning point; zeros; the edges of overflow and underflow; round numbers; and
/// the zeros of the lowest orders.
[[nodiscard]] std::vector<std::vector<double>> hard_places(const HuntOptions& options, double order);

/// The first zeros of J₀ and J₁ in the hunt's range, or of j₀ and j₁, if the function oscillates and has a
/// higher order. A backward recurrence is scaled by one of those, and may divide by zero there.
[[nodiscard]] std::vector<double> zeros_of_lowest_orders(const HuntOptions& options, double order);

/// The ends of the range, and at most `most` of its whole and half orders, in ascending order. Formulas for
/// real orders have removable singularities there, and often special cases.
[[nodiscard]] std::vector<double> hard_orders(const Range& orders, std::size_t most);

}  // namespace besselcert::verify::detail
