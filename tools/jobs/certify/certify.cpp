#include <cstring>

#include "cli/console.hpp"
#include "jobs/cluster.hpp"
#include "jobs/options.hpp"
#include "report/json.hpp"

namespace besselcert::cli {
namespace {

using verify::CaseResult;
using verify::detail::CaseGroup;

// Results travel between processes as their bytes.
static_assert(std::is_trivially_copyable_v<CaseResult>);

/// On the root, a result for each case; elsewhere, nothing.
std::vector<CaseResult> certify_together(std::span<const verify::Case> cases,
                                         verify::CertifyOptions options) {
  std::vector<CaseGroup> groups;
  cluster::together([&] { groups = verify::detail::group_cases(cases, options); });
  std::vector<double> costs;
  costs.reserve(groups.size());
  for (const CaseGroup& group : groups) costs.push_back(group.cost);

  const std::vector<std::string> packed = cluster::share_out(costs, [&](std::span<const std::size_t> mine) {
    std::vector<verify::Case> share;
    for (const std::size_t g : mine) {
      for (const std::size_t i : groups[g].members) share.push_back(cases[i]);
    }
    Progress progress("cases", share.size());
    options.on_case_done = [&] { progress.advance(); };
    const std::vector<CaseResult> results = certify(share, options);
    std::vector<std::string> bytes;
    const CaseResult* next = results.data();
    for (const std::size_t g : mine) {
      bytes.emplace_back(reinterpret_cast<const char*>(next), groups[g].members.size() * sizeof(CaseResult));
      next += groups[g].members.size();
    }
    return bytes;
  });

  std::vector<CaseResult> results(packed.empty() ? 0 : cases.size());
  for (std::size_t g = 0; g < packed.size(); ++g) {
    for (std::size_t k = 0; k < groups[g].members.size(); ++k) {
      std::memcpy(&results[groups[g].members[k]], &packed[g][k * sizeof(CaseResult)], sizeof(CaseResult));
    }
  }
  return results;
}

Status execute_certify(const Arguments& arguments) {
  const std::vector<verify::Case> cases = make_cases(case_request(arguments));
  verify::CertifyOptions options = certify_options(arguments);
  const verify::SolverType type = type_under_test(options);
  const int digits = options.digits.value_or(default_digits(cases, type));
  options.digits = digits;
  std::optional<Reporter> reporter;
  cluster::together([&] {
    if (cluster::is_root()) reporter.emplace(arguments);
  });
  const report::Certificate certificate{certify_together(cases, options), type, digits};
  return reporter ? reporter->deliver(describe(certificate), to_json(certificate, arguments.command_line))
                  : Status::done;
}

}  // namespace

Command certify_command() {
  return {.name = "certify",
          .summary = "Measure the solvers against exact solutions; with no flags, the standard suite",
          .example = "certify --orders 0,1024 --kappa 16 --beta 8",
          .options = certificate_options() + Options{json_option(), html_option()},
          .run = execute_certify,
          .uses_cluster = true};
}

}  // namespace besselcert::cli
