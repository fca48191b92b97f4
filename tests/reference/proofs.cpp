#include <besselcert/errors.hpp>
#include <besselcert/reference/formula_problem.hpp>
#include <besselcert/reference/problems.hpp>

#include "proven/galerkin.hpp"
#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace reference;

std::vector<BigFloat> spread(double from, double to) {
  std::vector<BigFloat> r;
  for (const double share : {0.0, 0x1p-90, 0.001, 0.3, 0.7071, 0.9995, 1.0}) {
    r.emplace_back(std::lerp(from, to, share));
  }
  return r;
}

/// The bound holds, and is as small as promised. `truth` is good to 45 digits of the peak.
void check_enclosure(const ProvenValues& found, const std::vector<BigFloat>& truth, int digits) {
  BOOST_TEST(found.error <= found.peak * std::pow(10.0, -digits));
  for (std::size_t i = 0; i < truth.size(); ++i) {
    if (isnan(found.values[i]) && i == 0) continue;
    BOOST_TEST(abs(found.values[i] - truth[i]) <= found.error + 1e-45 * found.peak, "point " << i);
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(proofs)

BOOST_AUTO_TEST_CASE(the_closed_forms_lie_within_the_bound) {
  for (const auto& [order, kappa, radius] : {std::array{0.0, 0.0, 1.0},
                                             {0.0, 0.75, 4.0},
                                             {0.25, 2.0, 4.0},
                                             {1.0, 0.0, 2.0},
                                             {3.0, 1e5, 4.0},
                                             {1500.0, 16.0, 4.0}}) {
    BOOST_TEST_CONTEXT("n " << order << ", kappa " << kappa) {
      const std::vector<BigFloat> r = spread(0, radius);
      const ExactValues exact =
          exact_values({Problem::power, order, kappa, 0, radius}, r, Wanted::derivative);
      const ProvenSolution found =
          prove_solution({Formula("(r/R)^n"), Given::source, order, kappa, radius}, r, {30, order >= 1});
      check_enclosure(found.u, exact.u, 30);
      if (order >= 1) check_enclosure(found.derivative, exact.derivative, 30);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_source_gives_back_the_solution_that_it_was_made_from) {
  struct Pair {
    std::string_view u;
    std::string_view f;
    double order;
    double kappa;
    double inner;
    Walls<Input> walls;
  };
  const Wall<Input> zero = Wall<Input>::dirichlet();
  for (const Pair& pair : std::initializer_list<Pair>{
           {"J(n, 9*r) - J(n, 18)*I(n, 3*r)/I(n, 6)", "-90*J(n, 9*r)", 2, 3, 0, {zero}},
           {"sin(2*r)/r - sin(4)/2", "sin(2*r)*(1/r^3 - 4/r) - 2*cos(2*r)/r^2", 0, 0, 0, {zero}},
           {"r - 2", "1/r", 0, 0, 0, {zero}},
           {"r^3", "r*(9 - n^2)", 4096, 0, 1, {Wall<Input>::neumann(12), Wall<Input>{1, 1, 4}}},
           {"log(r) + r^2", "4", 0, 0, 1, {Wall<Input>::neumann(4.5), Wall<Input>::dirichlet(1)}},
           {"where(r < 1/3, (1 - 9*r^2)^2, 0)", "where(r < 1/3, 1296*r^2 - 72, 0)", 0, 0, 0, {}},
           {"abs(r - sqrt(2))^3 - (2 - sqrt(2))^3", "abs(r - sqrt(2))*(9 - 3*sqrt(2)/r)", 0, 0, 0, {zero}}}) {
    BOOST_TEST_CONTEXT(pair.u) {
      const std::vector<BigFloat> r = spread(pair.inner, 2);
      FormulaProblem problem{Formula(pair.u), Given::solution, pair.order, pair.kappa, 2,
                             pair.inner,      pair.walls};
      const ProvenSolution truth = prove_solution(problem, r, {45});
      BOOST_TEST(truth.open_defect < 1e-45);
      problem.formula = Formula(pair.f);
      problem.given = Given::source;
      check_enclosure(prove_solution(problem, r, {16}).u, truth.u.values, 16);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_spike_that_no_sample_hits_is_found) {
  // At n = κ = 0, u(2) = ln 2·∫ s·f ds, and the Gaussian's tails are far below the last digit.
  const BigFloat spike = sqrt(acos(BigFloat(-1))) * 1e-6 * 0.7137;
  const std::array<BigFloat, 1> r{2};
  for (const int background : {0, 1}) {
    const Formula f(std::to_string(background) + " + exp(-((r - 0.7137)/1e-6)^2)");
    check_enclosure(prove_solution({f, Given::source, 0, 0, 2}, r, {20}).u,
                    {log(BigFloat(2)) * (spike + 2 * background)}, 20);
  }
}

BOOST_AUTO_TEST_CASE(a_source_with_no_series_at_its_end_is_bounded_by_its_range) {
  // ∫ s·exp(−1/(1 − s²)) ds = (1/e + Ei(−1))/2.
  const BigFloat mass = (exp(BigFloat(-1)) + BigFloat::from(mpfr_eint, BigFloat(-1).get())) / 2;
  const std::array<BigFloat, 1> r{2};
  const Formula bump("where(r < 1, exp(-1/(1 - r^2)), 0)");
  check_enclosure(prove_solution({bump, Given::source, 0, 0, 2}, r, {20}).u, {log(BigFloat(2)) * mass}, 20);
}

BOOST_AUTO_TEST_CASE(a_wall_at_high_order_and_kappa_is_met) {
  const std::array<BigFloat, 1> r{40};
  const FormulaProblem problem{Formula("1"), Given::source, 1500, 16, 40, 0, {Wall<Input>::dirichlet(1e-3)}};
  check_enclosure(prove_solution(problem, r, {30}).u, {1e-3}, 30);
}

BOOST_AUTO_TEST_CASE(the_bound_covers_a_fault_planted_in_the_approximation) {
  using namespace reference::detail;
  const WorkingPrecision precision(256);
  Random random(16);
  for (const auto& [order, kappa] : {std::pair{0.0, 0.0}, {0.0, 0.01}, {1.0, 3.0}, {8.0, 0.0}}) {
    const Equation equation({Formula("0"), Given::source, order, kappa, 2});
    const FormulaParts f(Formula("(r/R)^n"), order, kappa, 2);
    std::vector<SourceModel> blocks;
    std::vector<BlockSolutions> solutions;
    const Galerkin galerkin(equation, 30);
    for (int octave = -40; octave <= 0; ++octave) {
      blocks.push_back(model_source(f, std::exp2(octave), std::exp2(octave + 1), 28));
      solutions.push_back(galerkin.solve(blocks.back()));
    }
    const OpenEnds ends(equation, blocks.front().low, 2);
    const Approximation right = join(solutions, ends);
    const std::vector<BigFloat> r{0x1p-60, 0.125, 0.2, 0.5, 0.8, 1, 1.5, 2};
    const ExactValues exact = exact_values({Problem::power, order, kappa, 0, 2}, r, Wanted::derivative);
    for (int trial = 0; trial < 16; ++trial) {
      Approximation v = right;
      const double fault = trial == 0 ? 0 : random.log_uniform(1e-12, 1);
      if (trial % 4 == 0) v.edge_values[v.edge_values.size() - 1 - random.below(4)] += fault;
      if (trial % 4 == 1) v.bubbles[v.bubbles.size() - 1 - random.below(4)][random.below(29)] += fault;
      // A shift, and the solution for another wall, leave a residual at the ends only.
      for (FloatParts& value : v.edge_values) value += trial % 4 == 2 ? fault : 0;
      if (trial % 4 == 3) {
        OpenEnds other = ends;
        other.decaying_at_end.value = other.decaying_at_end.value * (1 + fault);
        v = join(solutions, other);
      }
      const OpenEnclosure enclosure(equation, blocks, ends, f.bound_near_axis(blocks.front().low), v);
      BOOST_TEST((trial > 0 || certainly_less(enclosure.error(), 1e-18)));
      for (std::size_t i = 0; i < r.size(); ++i) {
        const ValueAndSlope found = enclosure(Ball(r[i]));
        BOOST_TEST(arb_contains(found.value.real.get(), Ball(exact.u[i]).get()),
                   "trial " << trial << " at " << r[i]);
        BOOST_TEST(arb_contains(found.slope.real.get(), Ball(exact.derivative[i]).get()),
                   "trial " << trial << " at " << r[i]);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(what_cannot_be_proven_is_never_returned) {
  const std::array<BigFloat, 1> r{1};
  const auto prove = [&](std::string_view text, Given given, double order = 0,
                         const Walls<Input>& walls = {}) {
    return prove_solution({Formula(text), given, order, 0, 2, 0, walls}, r, {10});
  };
  BOOST_CHECK_THROW(prove("1/(r - 0.7)", Given::source), Undecided);
  BOOST_CHECK_THROW(prove("1/r^2", Given::source), Undecided);
  BOOST_CHECK_THROW(prove("sqrt(1 - r)", Given::source), std::invalid_argument);
  BOOST_CHECK_THROW(prove("1", Given::source, 0, {Wall<Input>::neumann()}), NoUniqueSolution);
  for (const std::string_view u : {"log(r)", "1/(r - 0.7)", "abs(r - 0.7)", "where(r < 1, 1, 0)"}) {
    BOOST_CHECK_THROW(prove(u, Given::solution), std::invalid_argument);
  }
  BOOST_CHECK_THROW(prove("cos(r)", Given::solution, 1), std::invalid_argument);
  // The open solution for f = 4 is r² − 4 + 8·ln 2.
  BOOST_TEST(abs(prove("r^2", Given::solution).open_defect - (8 * log(BigFloat(2)) - 4)) < 1e-8);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
