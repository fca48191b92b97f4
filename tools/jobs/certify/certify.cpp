#include <cstring>

#include "jobs/cluster.hpp"
#include "jobs/solutions/equation.hpp"
#include "report/json.hpp"

namespace besselcert::jobs {
namespace {

using verify::CaseResult;
using verify::detail::CaseGroup;

// Results travel between processes as their bytes.
static_assert(std::is_trivially_copyable_v<CaseResult>);

Options certificate_options() {
  return Options{
             {"--problem", "NAME", "paper (default), gaussian, mode, power, wall, annulus or cylinder"},
             {"--orders", "LIST", "Such as 0,16,64 or 0:64:8"},
             {"--kappa", "LIST", "Axial wavenumbers"},
             {"--beta", "LIST", "Frequencies of the paper problem"},
             {"--radius", "R", "Where the source ends"},
             {"--modes", "M", "Of the Hankel transform"},
             {"--blocks", "N", "Of 16 Chebyshev points each"},
             {"--nodes", "dht|chebyshev",
              "Where f is given and u is measured (default chebyshev; dht beyond long double)"},
             {"--method", "hankel|panel",
              "The solver (default hankel, or panel for power, annulus and a formula)"},
             {"--derivative", "", "Certify du/dr too, as the standard suite does", Role::flag},
             {"--type", "TYPE", "float, double (default), long-double, float128 or mpfr50"},
             {"--digits", "D", "Of the MPFR runs (default 40, or more for a wide type; 22 for the cylinder)"},
             {"--max-eps", "E", "The largest error that passes (default 4 for hankel, 8 for panel)"}} +
         formula_options() + wall_options();
}

verify::SolverType solver_type(const Request& request) {
  return request
      .choice<verify::SolverType>("type", {verify::all_solver_types.begin(), verify::all_solver_types.end()})
      .value_or(verify::SolverType::binary64);
}

verify::CaseRequest case_request(const Request& request) {
  std::vector<reference::Problem> problems(reference::all_problems.begin(), reference::all_problems.end());
  problems.insert(problems.end(), {reference::Problem::wall, reference::Problem::annulus});
  std::optional<reference::FormulaProblem> formula = formula_and_walls(request);
  for (const Option& option : wall_options()) {
    if (!formula && request.has(option.key())) {
      throw std::invalid_argument(fmt::format("{} is for {} or {}", request.spelled(option.key()),
                                              request.spelled("source"), request.spelled("solution")));
    }
  }
  return {.problem = request.choice<reference::Problem>("problem", problems),
          .method = request.choice<verify::Method>("method", {verify::Method::hankel, verify::Method::panel}),
          .nodes = request.choice<verify::Nodes>("nodes", {verify::Nodes::dht, verify::Nodes::chebyshev}),
          .orders = request.list("orders"),
          .kappas = request.list("kappa"),
          .betas = request.list("beta"),
          .radius = request.number("radius"),
          .modes = request.count("modes"),
          .blocks = request.count("blocks"),
          .derivative = request.flag("derivative"),
          .type = solver_type(request),
          .formula = std::move(formula)};
}

verify::CertifyOptions certify_options(const Request& request) {
  return {.digits = digits(request),
          .max_eps = request.number("max-eps"),
          .solver_type = solver_type(request),
          .formula = formula_and_walls(request)};
}

/// On the root, a result for each case; elsewhere, nothing.
std::vector<CaseResult> certify_together(const Door& door, std::span<const verify::Case> cases,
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
    Progress progress(door, "cases", share.size());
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

verify::GateResult summary_of(const report::Certificate& certificate) {
  const std::vector<CaseResult>& cases = certificate.cases;
  const CaseResult& worst = *std::ranges::max_element(cases, {}, &CaseResult::error_eps);
  const auto deciding = std::ranges::find(cases, overall(cases), &CaseResult::verdict);
  return {.measured = {{}, fmt::format("the solvers in {}", name(certificate.type)), worst.error_eps},
          .verdict = deciding->verdict,
          .budget = worst.limit_eps,
          .unit = "eps",
          .message =
              deciding->verdict == verify::Verdict::pass ? "" : "The cause is " + report::advice(*deciding)};
}

Outcome run_certify(const Request& request) {
  const std::vector<verify::Case> cases = make_cases(case_request(request));
  verify::CertifyOptions options = certify_options(request);
  const verify::SolverType type = type_under_test(options);
  const int digits = options.digits.value_or(default_digits(cases, type));
  options.digits = digits;
  const report::Certificate certificate{certify_together(request.door, cases, options), type, digits};
  if (!cluster::is_root()) return {};
  return {describe(certificate), to_json(certificate, request.command_line), summary_of(certificate)};
}

void validate_certify(const Request& request) {
  static_cast<void>(verify::detail::group_cases(make_cases(case_request(request)), certify_options(request)));
}

}  // namespace

Job certify_job() {
  return {.name = "certify",
          .summary = "Measure the solvers against exact solutions; with no flags, the standard suite",
          .example = "certify --orders 0,1024 --kappa 16 --beta 8",
          .options = certificate_options() + Options{json_option(), html_option()},
          .run = run_certify,
          .validate = validate_certify,
          .uses_cluster = true};
}

}  // namespace besselcert::jobs
