// Rounding a user's inputs to a format without changing the question: a number that the format cannot hold
// is refused, where plain rounding would judge the function at infinity.
#pragma once

#include <besselcert/verify/measures.hpp>

#include <utility>

namespace besselcert::verify::detail {

/// with_inputs_in(), but it throws LimitExceeded if a finite input overflows the format.
[[nodiscard]] reference::Point checked_inputs_in(FloatType type, const reference::Point& point);

/// The ends of a range, each rounded to the nearest finite number of the format. Throws
/// std::invalid_argument if they descend, and LimitExceeded if the whole range overflows or underflows.
[[nodiscard]] std::pair<double, double> range_in(FloatType type, double low, double high);

}  // namespace besselcert::verify::detail
