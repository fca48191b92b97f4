// A gate file's door to the jobs: each [[gate]] is a request, whose keys are the options of the job of its
// kind.
#pragma once

#include "jobs/job.hpp"

namespace besselcert::gates {

struct Gate {
  std::string name;
  std::string origin;  ///< "file:line"
  const jobs::Job* job = nullptr;
  jobs::Request request{};
};

/// Throws InputError for an unknown key or a bad value, before any gate has run. Notes go to `door`.
[[nodiscard]] std::vector<Gate> load_gates(const std::string& path, const jobs::Door& door);

}  // namespace besselcert::gates
