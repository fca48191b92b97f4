// A given solution against the same problem stated by its source. The two routes share no bound.
#include <besselcert/reference/formula_problem.hpp>

#include <fmt/format.h>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace reference;

std::optional<Wall<Input>> wall_of_kind(std::size_t kind, double outward) {
  if (kind == 0) return std::nullopt;
  return kind == 1   ? Wall<Input>::dirichlet()
         : kind == 2 ? Wall<Input>::neumann()
                     : Wall<Input>{1, outward, 0};
}

/// The same problem with this source, and with the values at the walls that the solution gave.
FormulaProblem restated(FormulaProblem problem, const std::string& f, const ProvenSolution& given) {
  problem.formula = Formula(f);
  problem.given = Given::source;
  problem.walls = given.walls.transformed([](const BigFloat& x) { return Input::exact(x); });
  return problem;
}

BigFloat largest_distance(const ProvenValues& a, const ProvenValues& b) {
  BigFloat largest = 0;
  for (std::size_t i = 0; i < a.values.size(); ++i) {
    largest = std::max(largest, abs(a.values[i] - b.values[i]));
  }
  return largest;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(defects)

BOOST_AUTO_TEST_CASE(the_bounds_cover_the_solution_of_the_source_and_are_not_far_above_it) {
  const WorkingPrecision precision(200);
  Random random(20);
  for (std::size_t trial = 0; trial < 72; ++trial) {
    const std::size_t shape = trial / 16 % 3;  // a thin annulus, a wide one, a disc
    const double radius = random.log_uniform(0.3, 3);
    const double inner =
        radius * std::array{1 - random.log_uniform(1e-7, 1e-2), random.log_uniform(1e-3, 0.5), 0.0}.at(shape);
    const double order = std::array{0.0, 0.25, 1.0, 5.0}.at(random.below(4));
    const double kappa = order > 0 && random.below(2) == 0 ? 0 : random.log_uniform(0.1, 10);
    const Walls<Input> walls{wall_of_kind(trial % 4, 1), wall_of_kind(inner > 0 ? trial / 4 % 4 : 0, -1)};

    // u = r³ + 2r², and from c on also a + b·(r − c) + (r − c)², where a and b are small jumps.
    const double c = std::lerp(inner, radius, random.uniform(0.2, 0.8));
    const double jump = random.below(3) == 0 ? 0 : 1e-13 * radius * radius;
    const double a = jump * random.uniform(-1, 1);
    const double b = jump * random.uniform(-1, 1);
    const std::string piece = fmt::format("({1} + {2}*(r - {0}) + (r - {0})^2)", c, a, b);
    const std::string u = fmt::format("r^3 + 2*r^2 + where(r < {}, 0, {})", c, piece);
    const std::string f = fmt::format(
        "(9 - n^2)*r + 2*(4 - n^2) - kappa^2*(r^3 + 2*r^2) + "
        "where(r < {0}, 0, 2 + ({1} + 2*(r - {0}))/r - (n^2/r^2 + kappa^2)*{2})",
        c, b, piece);

    std::vector<BigFloat> r{inner > 0 ? inner : radius / 1000, c, radius};
    for (const double x : {std::nextafter(c, 0), (inner + c) / 2, (c + radius) / 2}) r.emplace_back(x);
    BOOST_TEST_CONTEXT(u << " on [" << inner << ", " << radius << "], n " << order << ", kappa " << kappa
                         << ", trial " << trial) {
      const FormulaProblem problem{Formula(u), Given::solution, order, kappa, radius, inner, walls};
      const ProvenSolution given = prove_solution(problem, r, {24, true});
      const ProvenSolution solved = prove_solution(restated(problem, f, given), r, {20, true});
      const BigFloat in_value = largest_distance(given.u, solved.u);
      const BigFloat in_slope = largest_distance(given.derivative, solved.derivative);
      BOOST_TEST(in_value <= given.u_bound() + solved.u_bound());
      BOOST_TEST(in_slope <= given.derivative_bound() + solved.derivative_bound());
      BOOST_TEST(given.u_bound() <= 2 * in_value + 1e-18 * given.u.peak);
      BOOST_TEST(given.derivative_bound() <= 100 * in_slope + 1e-18 * given.derivative.peak);
    }
  }
}

BOOST_AUTO_TEST_CASE(solutions_that_are_merely_steep_or_cancel_have_no_defect) {
  const std::array<BigFloat, 2> r{0.25, 0.5};
  for (const std::string_view u : {"r*log(r)", "exp(-1/r)", "1 + sqrt(r)", "sqrt(r) + r/(exp(r) - 1)",
                                   "(1 - r)^1.5", "where(r < 1e-30, 1 + r^2, 1 + r^2)", "abs(sin(9*r))^3"}) {
    const ProvenSolution found =
        prove_solution({Formula(u), Given::solution, 0, 1, 1, 0, {Wall<Input>::dirichlet()}}, r, {20});
    BOOST_TEST(found.u_bound() <= 1e-20 * found.u.peak, u);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
