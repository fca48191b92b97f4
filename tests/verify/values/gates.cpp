#include <besselcert/verify/gate.hpp>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace verify;

GateResult gate_at(double error, Verdict verdict = Verdict::pass, double x = 1) {
  return {.measured = {"g", "J", error, {{Function::j, 0, x}}}, .verdict = verdict, .has_figure = true};
}

GateResult applied(Baseline& baseline, GateResult result, BaselineMode mode) {
  std::vector results{std::move(result)};
  baseline.apply(results, mode);
  return results.front();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(gates)

BOOST_AUTO_TEST_CASE(a_baseline_only_tightens) {
  Baseline baseline;
  applied(baseline, gate_at(9, Verdict::fail), BaselineMode::loosen);
  BOOST_TEST(baseline.records().empty());
  applied(baseline, gate_at(2.123456789), BaselineMode::update);
  BOOST_TEST((applied(baseline, gate_at(2.123456789), BaselineMode::compare).trend == Trend::same));
  BOOST_TEST((applied(baseline, gate_at(2.2), BaselineMode::update).verdict == Verdict::fail));
  applied(baseline, gate_at(1), BaselineMode::compare);
  BOOST_TEST(baseline.find("g")->error == 2.12346);
  applied(baseline, gate_at(1, Verdict::pass, 7), BaselineMode::update);
  BOOST_TEST((baseline.find("g")->error == 1 && baseline.find("g")->worst_inputs.size() == 2));
  BOOST_TEST((applied(baseline, gate_at(3), BaselineMode::loosen).verdict == Verdict::pass &&
              baseline.find("g")->error == 3));

  GateResult other = gate_at(0.1);
  other.measured.quantity = "K";
  BOOST_TEST((applied(baseline, other, BaselineMode::update).verdict == Verdict::undecided &&
              baseline.find("g")->quantity == "J"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
