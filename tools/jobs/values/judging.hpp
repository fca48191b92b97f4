// The work that a command and a gate of the same kind have in common.
#pragma once

#include "jobs/options.hpp"
#include "report/describe.hpp"

namespace besselcert::cli {

/// Rows are judged this many at a time: enough to share work, and few enough for flat memory.
inline constexpr std::size_t batch_rows = 16384;

/// What is shown each batch of a table once it is judged. Findings take MPFR for every row.
struct CheckObservers {
  std::function<void(std::span<const verify::CheckRow>)> rows{};
  std::function<void(std::span<const verify::Finding>)> findings{};
};

/// Judges the table in the setting `file`.
[[nodiscard]] verify::CheckResult check_file(const Arguments& arguments,
                                             const CheckObservers& observers = {});

}  // namespace besselcert::cli
