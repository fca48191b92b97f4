// A fixed set of the inputs that a hunt would try first.
#pragma once

#include <besselcert/verify/hunt.hpp>

#include <vector>

namespace besselcert::verify::detail {

/// `count` different numbers of the hunt's format and range, in ascending order: the ends, the hard places of
/// each kind in turn, and once those run out, points beside them and all over the range. Throws
/// std::invalid_argument if the range has too few.
[[nodiscard]] std::vector<double> hard_points(HuntOptions options, double order, std::size_t count);

}  // namespace besselcert::verify::detail
