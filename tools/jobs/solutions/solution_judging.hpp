// The work that check-solution and a gate of that kind have in common.
#pragma once

#include "io/input_file.hpp"
#include "jobs/job.hpp"
#include "report/describe.hpp"

namespace besselcert::cli {

/// The problem, its formula, and the limits.
[[nodiscard]] Options solution_judging_options();

/// Throws for a bad setting, or for too few solutions, before any of them is read.
void validate_solution_settings(const Arguments& arguments, std::size_t solutions);

/// Judges the tables that open(0) to open(count − 1) give.
[[nodiscard]] report::SolutionsReport check_solutions(const Arguments& arguments, std::size_t count,
                                                      const std::function<io::InputFile(std::size_t)>& open);

}  // namespace besselcert::cli
