#include <besselcert/reference/problems.hpp>

#include "support/support.hpp"

namespace besselcert::test {

BOOST_AUTO_TEST_SUITE(problems)

using reference::Problem;
using reference::Wanted;

BOOST_AUTO_TEST_CASE(spot_values_from_quadrature_of_the_greens_function) {
  const auto u = [](const reference::RadialProblem& problem, double r) {
    return exact_values(problem, std::vector<BigFloat>{r}, Wanted::solution).u[0];
  };
  const BigFloat peak = pow(1.5, 1.5) * exp(BigFloat(-1.5));
  BOOST_TEST(abs(u({Problem::gaussian, 0, 0.75, 0, 12}, 0.5) - BigFloat("-0.3936337069533478058946467934")) <
             1e-27);
  BOOST_TEST(abs(u({Problem::gaussian, 3, 2, 0, 12}, 2.5) * peak -
                 BigFloat("-0.009326161757202623442040691508")) < 1e-29);
  BOOST_TEST(abs(u({Problem::power, 3, 2, 0, 4}, 2.5) - BigFloat("-0.05336257684347546191355604288")) <
             1e-28);
}

BOOST_AUTO_TEST_CASE(every_solution_satisfies_its_equation) {
  const BigFloat r = 1.375;
  const BigFloat h = 0x1p-45;
  Worst worst;
  for (const Problem problem : {Problem::paper, Problem::gaussian, Problem::mode, Problem::power}) {
    for (const double n : {0.0, 0.5, 3.0}) {
      for (const double kappa : {0.0, 0.75, 40.0}) {
        const auto [f, u, slope] =
            exact_values({problem, n, kappa, 2, 1.5}, std::vector{r - h, r, r + h}, Wanted::derivative);
        const BigFloat residual =
            (slope[2] - slope[0]) / (2 * h) + slope[1] / r - (n * n / (r * r) + kappa * kappa) * u[1] - f[1];
        const std::string where =
            std::string(name(problem)) + " " + std::to_string(n) + " " + std::to_string(kappa);
        worst.add(static_cast<double>(abs(residual / f[1])), where);
        worst.add(static_cast<double>(abs((u[2] - u[0]) / (2 * h) / slope[1] - 1)), where);
      }
    }
  }
  BOOST_TEST(worst.within(1e-22));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
