// The work that a command and a gate of the same kind have in common.
#pragma once

#include "cli/equation.hpp"
#include "io/code_under_test.hpp"
#include "report/describe.hpp"

namespace besselcert::cli {

/// Rows are judged this many at a time: enough to share work, and few enough for flat memory.
inline constexpr std::size_t batch_rows = 16384;

/// Judges the table in the setting `file`, and shows each batch's findings to `observe`.
[[nodiscard]] verify::CheckResult check_file(
    const Arguments& arguments, const std::function<void(std::span<const verify::Finding>)>& observe);

/// Judges the solution in the setting `file`.
[[nodiscard]] report::SolutionReport check_solution_file(const Arguments& arguments);
[[nodiscard]] Option max_eps_option();
[[nodiscard]] double solution_limit(const Arguments& arguments);

[[nodiscard]] Option timeout_option();
[[nodiscard]] io::Process process_under_test(const Arguments& arguments);

}  // namespace besselcert::cli
