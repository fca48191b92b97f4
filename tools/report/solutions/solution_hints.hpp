// check-solution: what the hints say.
#pragma once

#include "report/describe.hpp"

namespace besselcert::report {

struct SolutionHint {
  verify::Slip slip;
  std::string message;
  /// The numbers of the message, under their JSON keys.
  std::vector<std::pair<std::string, double>> numbers{};
};

[[nodiscard]] std::vector<SolutionHint> hints(const SolutionsReport& all);

/// The messages of the hints, or else that the solver does not converge, if that is so.
[[nodiscard]] std::vector<std::string> causes(const SolutionsReport& all);

}  // namespace besselcert::report
