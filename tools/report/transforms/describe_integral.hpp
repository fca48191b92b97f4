// What check-transform says of values of a Hankel integral.
#pragma once

#include <besselcert/verify/integral_check.hpp>

#include "report/transforms/describe_transform.hpp"

namespace besselcert::report {

struct IntegralReport {
  reference::IntegralProblem problem;
  io::Spelling spelling = io::Spelling::flag;
  std::string file{};
  std::vector<std::size_t> lines{};  ///< of all the rows, judged or not
  verify::IntegralCheck check{};
  std::optional<TransformReport> sum{};  ///< if the file holds a discrete transform
  bool judges_sum = false;               ///< whether a limit was set for that too

  [[nodiscard]] verify::Verdict verdict() const {
    return sum && judges_sum ? worse(check.verdict, sum->check.verdict) : check.verdict;
  }
};

[[nodiscard]] Document describe(const IntegralReport& report);
[[nodiscard]] std::string to_json(const IntegralReport& report);
[[nodiscard]] std::vector<NamedHint> hints(const IntegralReport& report);

/// A sentence on the range of k that can be trusted, without its full stop.
[[nodiscard]] std::string trusted_range(const verify::IntegralCheck& check);

}  // namespace besselcert::report
