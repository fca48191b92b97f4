// What the jobs that judge a solver share: where its solutions come from, and the limits on their errors.
#pragma once

#include <besselcert/verify/solutions.hpp>

#include "jobs/options.hpp"

namespace besselcert::jobs {

[[nodiscard]] verify::detail::SolutionLimits solution_limits(const Request& request);

/// One for each grid: the files, or the command once for each size, which becomes its last word.
[[nodiscard]] std::vector<std::function<io::InputFile()>> solution_tables(const Request& request);

}  // namespace besselcert::jobs
