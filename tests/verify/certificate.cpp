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

BOOST_AUTO_TEST_CASE(a_fault_in_a_ratio_moves_the_solution_as_well_as_the_stage) {
  const CaseRequest power{.problem = Problem::power, .orders = {3}, .kappas = {2}};
  for (const CaseRequest& request : {small_mode, power}) {
    BOOST_TEST(run(request).stage(Stage::ratios).value_or(1) < 0.01);
    const CaseResult spoiled = run(request, scaling(Stage::ratios, Runs::double_only));
    BOOST_TEST(blames(spoiled, Cause::rounding, Stage::ratios));
    BOOST_TEST(spoiled.stage(Stage::ratios).value_or(0) > 1e4);
    BOOST_TEST(spoiled.error_eps > 1e3);
  }
}

BOOST_AUTO_TEST_CASE(a_wide_type_is_held_to_its_own_epsilon) {
  for (const SolverType type : {SolverType::long_double, SolverType::float128, SolverType::mpfr50}) {
    if (!is_available(type)) continue;
    const CaseRequest request{.nodes = Nodes::dht, .orders = {3}, .kappas = {16}, .betas = {0}, .type = type};
    const CaseResult sound = run(request, {}, {.solver_type = type});
    BOOST_TEST((sound.verdict == Verdict::pass && sound.error_eps > 0.1));
    const auto by_64_eps = [type](Stage stage, Run which, std::span<BigFloat> values) {
      if (stage != Stage::transform || which != Run::under_test) return;
      for (BigFloat& value : values) value += ldexp(value, 7 - significand_bits(type));
    };
    const CaseResult spoiled = run(request, by_64_eps, {.solver_type = type});
    BOOST_TEST(blames(spoiled, Cause::rounding, Stage::transform));
    BOOST_TEST(std::abs(spoiled.error_eps - 64) < 4);
  }
  BOOST_CHECK_THROW(run(small_mode, {}, {.type = FloatType::binary16}), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(conditioning_excuses_the_input_and_nothing_else) {
  const CaseRequest cancelling{.orders = {0}, .kappas = {0}, .betas = {16}};
  const CaseResult sound = run(cancelling);
  BOOST_TEST((sound.verdict == Verdict::pass && sound.conditioning_eps > 4 && sound.rounding_eps < 2));
  BOOST_TEST(blames(run(cancelling, {}, {.max_eps = 4}), Cause::input, {}));
  // This fault is smaller than what rounding f costs, and larger than the solver's limit.
  const auto by_6_eps = [](Stage stage, Run which, std::span<BigFloat> values) {
    if (stage != Stage::transform || which != Run::under_test) return;
    for (BigFloat& value : values) value += value * (6 * 0x1p-52);
  };
  BOOST_TEST(blames(run(cancelling, by_6_eps), Cause::rounding, {}));
}

BOOST_AUTO_TEST_CASE(short_waves_that_cancel_need_finer_blocks) {
  CaseRequest request{.orders = {0}, .kappas = {0.005}, .betas = {30.494}, .radius = 17.056};
  BOOST_TEST((run(request).verdict == Verdict::pass));
  request.blocks = 199;
  const CaseResult coarse = run(request);
  BOOST_TEST((coarse.verdict == Verdict::fail && coarse.diagnosis.too_few_blocks));
}

BOOST_AUTO_TEST_CASE(no_seeded_corner_takes_the_hankel_solver_past_its_limit) {
  Random random(3);
  std::vector<Case> cases;
  for (int plan = 0; plan < 8; ++plan) {
    const double order = random.order(plan % 2 == 0 ? 4 : 100);
    const bool paper = plan % 4 != 2;
    std::ranges::copy(make_cases({.problem = paper ? Problem::paper : Problem::gaussian,
                                  .nodes = plan == 0 ? Nodes::chebyshev : Nodes::dht,
                                  .orders = {order},
                                  .kappas = {0, random.log_uniform(1e-3, 1), random.log_uniform(1, 100)},
                                  .betas = paper ? std::vector{random.uniform(0, 8), random.uniform(8, 40)}
                                                 : std::vector{0.0},
                                  .radius = std::sqrt(order / 2) + random.uniform(8, 24)}),
                      std::back_inserter(cases));
  }
  Worst worst;
  for (const CaseResult& r : certify(cases, {.digits = 24})) {
    worst.add(r.solver_eps, "n = " + std::to_string(r.tested.order) + ", kappa = " +
                                std::to_string(r.tested.kappa) + ", beta = " + std::to_string(r.tested.beta));
  }
  BOOST_TEST(worst.within(4));
}

BOOST_AUTO_TEST_CASE(a_fault_in_the_cylinder_is_caught) {
  const std::vector<Case> periodic{make_cases({.problem = Problem::cylinder}).front()};
  BOOST_TEST(
      blames(verify::detail::certify(periodic, {}, scaling(Stage::interpolation, Runs::double_only)).front(),
             Cause::rounding, {}));
}

BOOST_AUTO_TEST_CASE(the_caps_pass_unless_a_fault_is_planted) {
  std::vector<Case> capped = make_cases({.problem = Problem::cylinder, .blocks = 1});
  std::erase_if(capped, [](const Case& c) { return !has_caps(c.z); });
  BOOST_TEST_REQUIRE(capped.size() == 2U);
  for (const CaseResult& result : verify::certify(capped)) {
    BOOST_TEST(result.error_eps <= 8, name(result.tested.z));
  }
  capped.pop_back();
  BOOST_TEST(
      blames(verify::detail::certify(capped, {}, scaling(Stage::interpolation, Runs::double_only)).front(),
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
