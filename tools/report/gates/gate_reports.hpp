// What a file of gates says: a line for each gate, and then the whole report of each gate's job.
#pragma once

#include "report/describe.hpp"

namespace besselcert::report {

/// Both are empty if the job could not be run.
struct GateDetail {
  std::optional<Document> report{};
  std::string json{};
};

struct GateRun {
  std::string file;
  std::vector<verify::GateResult> results{};
  std::vector<GateDetail> details{};  ///< one for each result
};

[[nodiscard]] Document describe(const GateRun& run);
[[nodiscard]] std::string to_json(const GateRun& run);
[[nodiscard]] std::string to_junit(const GateRun& run);

}  // namespace besselcert::report
