// An exhaustive search of the code that `hunt` or a gate names, on all threads and MPI ranks.
#pragma once

#include <besselcert/verify/check.hpp>

#include <filesystem>

#include "jobs/request.hpp"

namespace besselcert::cli {

/// Throws for settings that a search cannot run with, such as too large a range.
void validate_exhaustive(const Arguments& arguments, const verify::CheckOptions& options);

/// From the settings `function`, `orders` and `x`. The result is empty on every rank but the root.
[[nodiscard]] std::optional<verify::CheckResult> run_exhaustive(const Arguments& arguments,
                                                                const verify::CheckOptions& options,
                                                                const std::filesystem::path& directory = {});

}  // namespace besselcert::cli
