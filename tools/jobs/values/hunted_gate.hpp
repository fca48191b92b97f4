// The gate that a hunt writes, so that what it found is tried in every later run.
#pragma once

#include <filesystem>

#include "jobs/request.hpp"

namespace besselcert::jobs {

/// It has a case for each region, or if nothing failed, for each of the worst inputs. Its paths are relative
/// to `folder`, unless that is empty.
[[nodiscard]] std::string hunted_gate(const Request& request, const verify::CheckResult& result,
                                      const std::filesystem::path& folder = {});

}  // namespace besselcert::jobs
