#include <besselcert/errors.hpp>
#include <besselcert/hankel_transform.hpp>
#include <besselcert/radial_grid.hpp>
#include <besselcert/verify/certificate.hpp>
#include <besselcert/verify/sampled_solve.hpp>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace verify;
using reference::Problem;
using verify::detail::Run;

const CaseRequest small_paper{.orders = {16}, .kappas = {16}, .betas = {0}, .modes = 128, .blocks = 48};
const CaseRequest small_mode{.problem = Problem::mode, .orders = {64}, .kappas = {0.75}};

CaseResult run(const CaseRequest& request, const verify::detail::Probe& probe = {},
               const CertifyOptions& options = {}) {
  return verify::detail::certify(make_cases(request), options, probe).front();
}

enum class Runs { double_only, both };

verify::detail::Probe scaling(Stage faulty, Runs runs) {
  return [=](Stage stage, Run which, std::span<BigFloat> values) {
    if (stage != faulty || (runs == Runs::double_only && which == Run::reference)) return;
    for (BigFloat& value : values) value *= 1 + 1e-11;
  };
}

verify::detail::Probe shifted_zero(std::size_t index, Runs runs) {
  return [=](Stage stage, Run which, std::span<BigFloat> zeros) {
    if (stage == Stage::zeros && (runs == Runs::both || which == Run::under_test)) zeros[index] += 1e-12;
  };
}

boost::test_tools::assertion_result blames(const CaseResult& result, Cause cause,
                                           std::optional<Stage> stage) {
  boost::test_tools::assertion_result outcome(
      result.verdict == Verdict::fail && result.diagnosis.cause == cause && result.diagnosis.stage == stage);
  outcome.message() << name(result.verdict) << " at " << result.error_eps << " eps, blaming "
                    << name(result.diagnosis.cause) << " in "
                    << (result.diagnosis.stage ? name(*result.diagnosis.stage) : "no stage");
  return outcome;
}

struct Samples {
  std::vector<double> r;
  std::vector<double> f;
  std::vector<double> u;

  Samples(const reference::RadialProblem& problem, std::span<const double> radii)
      : r(radii.begin(), radii.end()) {
    const reference::ExactValues exact = exact_values(problem, big(r), reference::Wanted::solution);
    f = as_type<double>(exact.f);
    u = as_type<double>(exact.u);
  }
};

std::vector<double> uniform(double radius, int intervals) {
  std::vector<double> r;
  for (int i = 0; i <= intervals; ++i) r.push_back(radius * i / intervals);
  return r;
}

const reference::RadialProblem gaussian{Problem::gaussian, 3, 2, 0, 12};
const SampledOptions equation{.order = 3, .kappa = 2};

}  // namespace

BOOST_AUTO_TEST_SUITE(certificate)

BOOST_AUTO_TEST_CASE(the_cases_that_faults_are_planted_in_pass_without_them) {
  BOOST_TEST((run(small_paper).verdict == Verdict::pass));
  BOOST_TEST((run(small_mode).verdict == Verdict::pass));
  BOOST_TEST((run(small_paper, {}, {.type = FloatType::binary32}).verdict == Verdict::pass));
}

BOOST_AUTO_TEST_CASE(a_zero_off_by_1e_12_is_caught_and_named) {
  BOOST_TEST(blames(run(small_paper, shifted_zero(5, Runs::double_only)), Cause::rounding, Stage::zeros));
  BOOST_TEST(blames(run(small_paper, shifted_zero(5, Runs::both)), Cause::discretisation, Stage::zeros));
  // This one is of a mode that the solution does not use.
  BOOST_TEST(blames(run(small_mode, shifted_zero(20, Runs::double_only)), Cause::rounding, Stage::zeros));
}

BOOST_AUTO_TEST_CASE(a_fault_in_double_alone_is_named) {
  BOOST_TEST(
      blames(run(small_mode, scaling(Stage::products, Runs::double_only)), Cause::rounding, Stage::products));
  for (const Stage stage : {Stage::interpolation, Stage::transform}) {
    BOOST_TEST(blames(run(small_paper, scaling(stage, Runs::double_only)), Cause::rounding, stage));
  }
}

BOOST_AUTO_TEST_CASE(a_wrong_formula_that_double_and_mpfr_share_is_named) {
  const CaseResult shared = run(small_mode, scaling(Stage::products, Runs::both));
  BOOST_TEST(blames(shared, Cause::discretisation, Stage::products));
  BOOST_TEST(shared.rounding_eps < 4);
  for (const Stage stage : {Stage::interpolation, Stage::transform}) {
    BOOST_TEST(blames(run(small_paper, scaling(stage, Runs::both)), Cause::discretisation, stage));
  }
}

BOOST_AUTO_TEST_CASE(a_fault_in_the_panel_solver_is_caught) {
  const CaseRequest power{.problem = Problem::power, .orders = {3}, .kappas = {2}};
  BOOST_TEST(blames(run(power, scaling(Stage::interpolation, Runs::double_only)), Cause::rounding, {}));
  BOOST_TEST(blames(run(power, scaling(Stage::interpolation, Runs::both)), Cause::discretisation, {}));
}

BOOST_AUTO_TEST_CASE(a_fault_in_the_cylinder_is_caught) {
  const std::vector<Case> periodic{make_cases({.problem = Problem::cylinder}).front()};
  BOOST_TEST(
      blames(verify::detail::certify(periodic, {}, scaling(Stage::interpolation, Runs::double_only)).front(),
             Cause::rounding, {}));
}

BOOST_AUTO_TEST_CASE(an_unresolved_case_says_what_to_raise) {
  const auto diagnose = [](auto change) {
    CaseRequest request = small_paper;
    change(request);
    const CaseResult result = run(request);
    BOOST_TEST(blames(result, Cause::discretisation, {}));
    return std::array{result.diagnosis.too_few_modes, result.diagnosis.too_few_blocks,
                      result.diagnosis.source_reaches_edge};
  };
  BOOST_TEST((diagnose([](CaseRequest& r) { r.modes = 60; }) == std::array{true, false, false}));
  BOOST_TEST((diagnose([](CaseRequest& r) { r.blocks = 8; }) == std::array{false, true, false}));
  BOOST_TEST(diagnose([](CaseRequest& r) { r.radius = 6; })[2]);
}

BOOST_AUTO_TEST_CASE(the_derivative_has_a_verdict_of_its_own) {
  CaseRequest request{.problem = Problem::gaussian, .orders = {0}, .kappas = {0}, .blocks = 4};
  const double limit = run(request).error_eps;
  BOOST_TEST((run(request, {}, {.max_eps = limit}).verdict == Verdict::pass));
  request.derivative = true;
  BOOST_TEST((run(request, {}, {.max_eps = limit}).verdict == Verdict::fail));
}

BOOST_AUTO_TEST_CASE(chosen_resolutions_suffice_for_seeded_cases) {
  Random random(1);
  std::vector<Case> cases;
  for (int i = 0; i < 16; ++i) {
    const Problem problem = reference::all_problems.at(random.below(4));
    const Method method = problem == Problem::power || random.below(2) == 0 ? Method::panel : Method::hankel;
    cases.push_back(make_cases({.problem = problem,
                                .method = method,
                                .orders = {random.order(200)},
                                .kappas = {i % 4 == 0 ? 0 : random.log_uniform(1e-3, 1024)},
                                .betas = {problem == Problem::paper ? random.uniform(0, 16) : 0}})
                        .front());
  }
  Worst worst;
  for (const CaseResult& r : certify(cases, {.digits = 24})) {
    worst.add(r.error_eps / r.limit_eps, std::string(name(r.tested.problem)) + " " +
                                             std::to_string(r.tested.order) + " " +
                                             std::to_string(r.tested.kappa));
  }
  BOOST_TEST(worst.within(1));
  BOOST_TEST((overall({}) == Verdict::undecided));
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(sampled)

BOOST_AUTO_TEST_CASE(each_grid_is_recognised_and_judges_both_ways) {
  const RadialGrid<double> blocks = RadialGrid<double>::chebyshev(12, 32);
  const std::vector<std::pair<GridKind, std::vector<double>>> grids{
      {GridKind::chebyshev, {blocks.nodes().begin(), blocks.nodes().end()}},
      {GridKind::dht, hankel_nodes<double>({3, 12, 96})},
      {GridKind::other, uniform(12, 768)}};
  for (const auto& [kind, radii] : grids) {
    BOOST_TEST_CONTEXT(name(kind)) {
      Samples samples(gaussian, radii);
      const SampledSolution<double> solution = solve_sampled<double>(samples.r, samples.f, equation);
      BOOST_TEST((solution.notes.grid == kind && solution.notes.method == Method::hankel &&
                  solution.notes.radius == 12));
      BOOST_TEST(eps_from(solution.u, big(samples.u)) <= 4);
      const SolutionCheck good = check_solution(samples.r, samples.f, samples.u, equation);
      BOOST_TEST((good.verdict == Verdict::pass && good.notes.cross_checked));
      samples.u[40] += 1e-15;
      const SolutionCheck bad = check_solution(samples.r, samples.f, samples.u, equation);
      BOOST_TEST((bad.verdict == Verdict::fail && bad.worst.front().index == 40));
      samples.u[40] = std::nan("");
      BOOST_TEST((check_solution(samples.r, samples.f, samples.u, equation).verdict == Verdict::fail));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_source_that_reaches_the_edge_goes_to_the_panel_solver) {
  for (const std::vector<double>& radii : {uniform(4, 64), hankel_nodes<double>({3, 4, 64})}) {
    const Samples samples({Problem::power, 3, 2, 0, 4}, radii);
    const SampledSolution<double> solution = solve_sampled<double>(samples.r, samples.f, equation);
    BOOST_TEST((solution.notes.method == Method::panel));
    BOOST_TEST(eps_from(solution.u, big(samples.u)) <= 8);
  }
}

BOOST_AUTO_TEST_CASE(a_coarse_grid_never_fails_the_exact_solution_nor_passes_it) {
  std::vector<std::vector<double>> grids{uniform(12, 12), uniform(12, 30), uniform(12, 100),
                                         hankel_nodes<double>({3, 12, 16}),
                                         hankel_nodes<double>({3, 12, 36})};
  for (const std::size_t count : {1U, 2U, 5U}) {
    const RadialGrid<double> blocks = RadialGrid<double>::chebyshev(12, count);
    grids.emplace_back(blocks.nodes().begin(), blocks.nodes().end());
  }
  for (const std::vector<double>& radii : grids) {
    const Samples samples(gaussian, radii);
    const SolutionCheck check = check_solution(samples.r, samples.f, samples.u, equation);
    BOOST_TEST((check.verdict == Verdict::undecided),
               radii.size() << " points: " << check.error_eps << " against " << check.reference_eps);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
