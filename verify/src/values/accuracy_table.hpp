// The columns of an AccuracyTable.
#pragma once

#include <besselcert/verify/regions.hpp>

#include <span>

namespace besselcert::verify::detail {

inline constexpr std::size_t most_accuracy_columns = 7;

/// Parts the range at round numbers.
[[nodiscard]] std::vector<Range> accuracy_columns(const Range& x);

/// The nearest, if x lies in none.
[[nodiscard]] std::size_t column_of(std::span<const Range> columns, double x);

}  // namespace besselcert::verify::detail
