// transform and check-transform with a formula: the Hankel integral in place of the discrete sum.
#pragma once

#include "jobs/outputs.hpp"

namespace besselcert::jobs {

/// Text is written as it comes, to the output or the door, unless the door keeps the columns.
[[nodiscard]] Outcome transform_formula(const Request& request, bool wants_npy, OptionalOutput& output);

void validate_check_integral(const Request& request);
[[nodiscard]] Outcome run_check_integral(const Request& request);

}  // namespace besselcert::jobs
