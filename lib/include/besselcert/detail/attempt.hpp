// One try at a value in a pair of doubles, for a caller that has other means if too few bits are right.
#pragma once

#include <besselcert/catalogue.hpp>
#include <besselcert/detail/double_double.hpp>

#include <optional>

namespace besselcert::detail {

/// mantissa·2^twos, with a relative error of a few times 2^(−right_bits).
struct Attempt {
  DoubleDouble mantissa;
  long twos;
  long right_bits;
};

/// At a point of the domain. Empty for a zero, where x or y is 0 or infinite, and where the value is not
/// real.
[[nodiscard]] std::optional<Attempt> attempt_in_pairs(const FunctionInfo& f, double order, double x, double y,
                                                      int bits);

}  // namespace besselcert::detail
