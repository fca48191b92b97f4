#include <besselcert/verify/certificate.hpp>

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
  for (const Stage stage : {Stage::ratios, Stage::products}) {
    BOOST_TEST(blames(run(small_mode, scaling(stage, Runs::double_only)), Cause::rounding, stage));
  }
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

}  // namespace besselcert::test
