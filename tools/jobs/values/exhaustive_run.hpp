// An exhaustive search of the code under test, on all threads and MPI ranks.
#pragma once

#include "jobs/job.hpp"

namespace besselcert::jobs {

/// Throws for settings that a search cannot run with, such as too large a range.
void validate_exhaustive(const Request& request, const verify::CheckOptions& options, io::Subject& subject);

/// From the settings `function`, `orders` and `x`. There is none on any rank but the root.
[[nodiscard]] std::optional<verify::CheckResult> search_exhaustively(const Request& request,
                                                                     const verify::CheckOptions& options,
                                                                     io::Subject& subject);

/// The same as a job's outcome, which is empty on those ranks.
[[nodiscard]] Outcome run_exhaustive(const Request& request, const verify::CheckOptions& options,
                                     io::Subject& subject);

}  // namespace besselcert::jobs
