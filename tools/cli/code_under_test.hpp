// The code that `hunt` or a gate puts to the test.
#pragma once

#include <besselcert/verify/hunt.hpp>

#include <filesystem>

#include "cli/arguments.hpp"

namespace besselcert::cli {

/// Fills in the value of each row. Throws Undecided if the code cannot be run to its end.
using CodeUnderTest = verify::RowCandidate;

/// The code that the settings name, with its values in the format of `options`. It runs in `directory`.
[[nodiscard]] CodeUnderTest code_under_test(const Arguments& arguments, const verify::CheckOptions& options,
                                            const std::filesystem::path& directory = {});

}  // namespace besselcert::cli
