// Printing values that are proven relative to a peak, and not each to itself.
#pragma once

#include <besselcert/big_float.hpp>

#include <span>
#include <string>
#include <vector>

namespace besselcert::jobs {

/// What becomes of a value below one unit of the last place.
enum class BelowLastPlace {
  zero,    ///< as in the committed tables
  nearest  ///< so that no value moves by more than half a unit
};

/// All end at the decimal place at which `peak` has this many digits.
[[nodiscard]] std::vector<std::string> to_digits_of(const BigFloat& peak, int digits,
                                                    std::span<const BigFloat> values, BelowLastPlace below);

}  // namespace besselcert::jobs
