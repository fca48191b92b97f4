#include <besselcert/besselcert.hpp>
#include <besselcert/reference/problems.hpp>

#include <thread>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using reference::Problem;
using reference::RadialProblem;
using reference::Wanted;

template <Scalar T>
reference::ExactValues exact_at(const RadialProblem& problem, std::span<const T> radii,
                                Wanted wanted = Wanted::derivative) {
  return exact_values(problem, big(radii), wanted);
}

template <Scalar T>
std::vector<T> source_at(const RadialProblem& problem, std::span<const T> nodes) {
  return as_type<T>(exact_at(problem, nodes, Wanted::source).f);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(solvers)

BOOST_AUTO_TEST_CASE(single_modes_match_quadrature_of_the_greens_function) {
  struct Spot {
    double order, kappa, r;
    const char* u;
  };
  for (const Spot& spot : {Spot{3, 0.75, 0.5, "-0.00822634762715353489099484228149"},
                           {3, 0, 0.5, "-0.00836217944642635305730964186924"},
                           {0, 0, 0.5, "-0.246734423347317317602639627255"},
                           {0, 0.75, 0, "-0.0731526191990036309939"}}) {
    const HankelSolver<BigFloat> solver({spot.order, 2, 4}, {.radii = {spot.r}});
    const std::vector<BigFloat> coefficients{0, 1, 0, 0};
    BOOST_TEST(abs(solver.solve_modes(solver.prepare(spot.kappa), coefficients).u[0] - BigFloat(spot.u)) <
               1e-22);
  }
}

BOOST_AUTO_TEST_CASE(mpfr_converges_to_forty_digits) {
  const RadialProblem paper{Problem::paper, 64, 16, 8, 18};
  const HankelSolver<BigFloat> hankel({64, 18, 256}, {.derivative = true});
  const reference::ExactValues exact = exact_at(paper, hankel.nodes());
  const RadialSolution<BigFloat> solution = hankel.solve_with_derivative(16, exact.f);
  BOOST_TEST(eps_from(solution.u, exact.u) <= digits_40);
  BOOST_TEST(eps_from(solution.derivative, exact.derivative) <= digits_40);

  const PanelSolver<BigFloat> panel(3, RadialGrid<BigFloat>::chebyshev(4, 3));
  const reference::ExactValues power = exact_at({Problem::power, 3, 20, 0, 4}, panel.nodes());
  BOOST_TEST(eps_from(panel.solve(20, power.f), power.u) <= digits_40);
}

BOOST_AUTO_TEST_CASE(both_solvers_are_right_at_any_radius_and_kappa) {
  // The gaussian problem's solution holds beyond R too, so a larger radius gives the truth there.
  const std::vector<double> radii{2.5, 0, 1e-200, 1e-5, 11.9, 12, 12.5, 15, 0.5};
  const RadialGrid<double> grid = RadialGrid<double>::chebyshev(12, 48);
  for (const double order : {0, 1, 2, 7}) {
    const HankelSolver<double> hankel({order, 12, 96}, grid, {radii, true});
    const PanelSolver<double> panel(order, grid, {radii});
    for (const double kappa : {0.0, 1e-200, 1e-3, 2.0, 300.0}) {
      BOOST_TEST_CONTEXT("order " << order << ", kappa " << kappa) {
        const RadialProblem problem{Problem::gaussian, order, kappa, 0, 15};
        const std::vector<double> f = source_at(problem, grid.nodes());
        const reference::ExactValues exact = exact_at<double>(problem, radii);
        const BigFloat size = verify::peak(exact_at(problem, grid.nodes(), Wanted::solution).u);
        for (const RadialSolution<double>& solution :
             {hankel.solve_with_derivative(kappa, f), panel.solve_with_derivative(kappa, f)}) {
          BOOST_TEST(verify::eps_error(FloatType::binary64, big(solution.u), exact.u, size) <= 4);
          BOOST_TEST(verify::eps_error(FloatType::binary64, big(solution.derivative), exact.derivative,
                                       size * (1 + kappa)) <= 16);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_panel_solver_takes_unequal_blocks_and_a_layer_thinner_than_a_bit) {
  const PanelSolver<double> solver(
      2, RadialGrid<double>::chebyshev(std::vector{0.0, 1e-3, 0.1, 3.0, 3.99, 4.0}));
  for (const double kappa : {0.0, 0.5, 1024.0, 1e9, 1e40}) {
    const reference::ExactValues exact =
        exact_at({Problem::power, 2, kappa, 0, 4}, solver.nodes(), Wanted::solution);
    BOOST_TEST(eps_from(solver.solve(kappa, as_type<double>(exact.f)), exact.u) <= 2, "kappa " << kappa);
  }
}

BOOST_AUTO_TEST_CASE(a_callable_source_is_corrected_for_the_rounding_of_the_nodes) {
  const RadialProblem problem{Problem::paper, 4096, 1024, 16, 54};
  const HankelSolver<double> solver({.order = 4096, .radius = 54, .modes = 512});
  const std::vector<double> u = solver.solve(1024, [&](double r) {
    return source_at<double>(problem, {&r, 1})[0];
  });
  const reference::ExactValues exact = exact_at(problem, solver.nodes());
  BOOST_TEST(eps_from(u, exact.u) <= 4);
  const std::vector<double> uncorrected =
      solver.solve_modes(solver.prepare(1024), solver.transform().forward(as_type<double>(exact.f))).u;
  BOOST_TEST(eps_from(uncorrected, exact.u) > 20);
}

BOOST_AUTO_TEST_CASE(a_plan_keeps_its_precision_on_other_threads) {
  const WorkingPrecision precision(400);
  const HankelSolver<BigFloat> solver({2, 9, 20});
  const std::vector<BigFloat> f = source_at({Problem::gaussian, 2, 1, 0, 9}, solver.nodes());
  std::vector<std::vector<BigFloat>> results(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(results.size());
    for (std::vector<BigFloat>& result : results) threads.emplace_back([&] { result = solver.solve(1, f); });
  }
  for (const std::vector<BigFloat>& result : results) BOOST_TEST((result == solver.solve(1, f)));
}

BOOST_AUTO_TEST_CASE(nonsense_is_refused) {
  const double nan = std::nan("");
  for (const HankelOptions<double>& options : {HankelOptions<double>{-1, 1, 8},
                                               {nan, 1, 8},
                                               {0, -1, 8},
                                               {0, 0, 8},
                                               {0, nan, 8},
                                               {0, infinity, 8},
                                               {0, 1, 0}}) {
    BOOST_CHECK_THROW(HankelSolver<double>{options}, std::invalid_argument);
  }
  BOOST_CHECK_THROW(HankelTransform<double>({0, 1, max_modes + 1}), LimitExceeded);
  BOOST_CHECK_THROW(HankelSolver<double>({0, 1, max_modes}, RadialGrid<double>::chebyshev(1, max_blocks)),
                    LimitExceeded);
  BOOST_CHECK_THROW(static_cast<void>(RadialGrid<double>::chebyshev(1, 0)), std::invalid_argument);
  BOOST_CHECK_THROW(static_cast<void>(RadialGrid<double>::chebyshev(std::vector{0.0, 2.0, 1.0})),
                    std::invalid_argument);
  BOOST_CHECK_THROW(HankelSolver<double>({0, 1, 8}, RadialGrid<double>::chebyshev(2, 1)),
                    std::invalid_argument);

  const auto refuses_bad_calls = [&](const auto& solver) {
    const std::vector<double> f(solver.nodes().size());
    BOOST_CHECK_THROW(static_cast<void>(solver.solve(-1, f)), std::invalid_argument);
    BOOST_CHECK_THROW(static_cast<void>(solver.solve(nan, f)), std::invalid_argument);
    BOOST_CHECK_THROW(static_cast<void>(solver.solve(1, std::vector<double>(3))), std::invalid_argument);
    BOOST_CHECK_THROW(static_cast<void>(solver.solve(1, std::vector(f.size(), nan))), std::invalid_argument);
  };
  refuses_bad_calls(HankelSolver<double>({0, 1, 8}));
  refuses_bad_calls(PanelSolver<double>(0, RadialGrid<double>::chebyshev(1, 2)));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
