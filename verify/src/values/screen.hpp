// The filter before MPFR: judging a result by a quick value, where that leaves no doubt.
#pragma once

#include <functional>

#include "measure/bracket.hpp"

namespace besselcert::verify::detail {

/// Empty if the quick value's error could change the failure or the rounding, or hide the error altogether,
/// and for what doubles cannot describe: complex numbers, wide formats, printed digits and proofs.
[[nodiscard]] std::optional<Bracket> screen(const reference::Point& point, double value,
                                            const CheckOptions& options);

/// Calls body(i) for each i below `count`, on all threads, where one call is too little for a task.
void for_each_in_chunks(std::size_t count, const std::function<void(std::size_t)>& body);

}  // namespace besselcert::verify::detail
