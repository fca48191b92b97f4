// The code that `hunt` or a gate puts to the test: a command, or a function in a library.
#pragma once

#include <besselcert/verify/hunt.hpp>

#include <filesystem>

#include "io/library.hpp"
#include "jobs/job.hpp"

namespace besselcert::cli {

/// Fills in the value of each row. Throws Undecided if the code cannot be run to its end.
using CodeUnderTest = verify::RowCandidate;

[[nodiscard]] Options code_options();

[[nodiscard]] double timeout_seconds(const Arguments& arguments);
[[nodiscard]] bool names_code(const Arguments& arguments);

/// Empty if the settings name a command. Throws unless they name one or the other, fully. Nothing is run.
[[nodiscard]] std::optional<io::Library> library_under_test(const Arguments& arguments,
                                                            const verify::CheckOptions& options,
                                                            const std::filesystem::path& directory = {});

[[nodiscard]] std::unique_ptr<io::LibraryFunction> load_library(const io::Library& library);

/// The code that the settings name, with its values in the format of `options`. It runs in `directory`.
[[nodiscard]] CodeUnderTest code_under_test(const Arguments& arguments, const verify::CheckOptions& options,
                                            const std::filesystem::path& directory = {});

/// If most of a library's values are wild, the advice to check how it was called.
[[nodiscard]] std::optional<std::string> advice_on_prototype(const Arguments& arguments,
                                                             const verify::CheckResult& result);

}  // namespace besselcert::cli
