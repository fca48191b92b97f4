// A program written against the first release. It has to compile and pass as it stands, so do not update it.
#include <besselcert/besselcert.hpp>
#include <besselcert/reference/enclosure.hpp>
#include <besselcert/verify/certificate.hpp>
#include <besselcert/verify/sampled_solve.hpp>

#include <boost/test/unit_test.hpp>

#include <besselcert/verify/boost_test.hpp>

#include <cmath>

using namespace besselcert;
using namespace besselcert::verify;

namespace {

template <Scalar T>
double on_axis() {
  const HankelSolver<T> solver({.order = 0, .radius = 12, .modes = 96}, {.radii = {0}});
  // NOLINTNEXTLINE(performance-type-promotion-in-math-fn)
  const std::vector<T> f = sample([](const T& r) { return exp(-r * r); }, solver.nodes());
  const typename HankelSolver<T>::Wavenumber wavenumber = solver.prepare(0);
  return static_cast<double>(
      solver.solve_modes(wavenumber, solver.transform().forward(solver.resample(f))).u[0]);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(first_release)

BOOST_AUTO_TEST_CASE(functions) {
  double (*const pointer)(const double&, const double&) = &bessel_j<double>;
  BOOST_TEST(within_ulp(pointer(2, 0.5), {Function::j, 2, 0.5}, 1));
  BOOST_TEST(
      within_ulp<float>(bessel_ik(1, 0.5F, 0.75F), {Function::ik, 1, 0.5, 0.75}, 1, Measure::envelope));
  BOOST_TEST(bessel_j_zero<double>(0, 3) == bessel_j_zeros(0.0, 3).back());
  BOOST_TEST(evaluate_orders(function_named("i_ratio").value(), 0, 4, 2.0)[3] == bessel_i_ratio(3, 2.0));
  BOOST_CHECK_THROW(check_domain(Function::k, 0.0, -1.0, -1.0), std::domain_error);

  const WorkingPrecision precision(digits_to_bits(50));
  const reference::Point point{Function::k, 2, reference::Input::decimal("0.1")};
  const auto [value, radius] = reference::enclose(point, 150);
  BOOST_TEST(abs(bessel_k(2, BigFloat("0.1")) / value - 1) < 1e-44);
  BOOST_TEST(ulp_error(FloatType::binary32, round_to(FloatType::binary32, value), value) <= 0.5);
  BOOST_TEST(reference::correctly_rounded({&point, 1}, 5, reference::Proof::arb).front() == "199.50");
}

BOOST_AUTO_TEST_CASE(solvers) {
  const double truth = -0.5772156649015329 / 4;
  BOOST_TEST(std::abs(on_axis<float>() - truth) < 1e-6);
  BOOST_TEST(std::abs(on_axis<BigFloat>() - truth) < 1e-15);
  const RadialGrid<double> grid = RadialGrid<double>::chebyshev(12, 48);
  const std::vector<double> f = sample([](double r) { return std::exp(-r * r); }, grid.nodes());
  const auto [u, derivative] = PanelSolver<double>(0, grid).solve_with_derivative(0, f);
  BOOST_TEST(std::abs(u[0] - truth) < 1e-15);
  BOOST_TEST((check_solution(grid.nodes(), f, u, {.order = 0, .kappa = 0}).verdict == Verdict::pass));
  const HankelTransform<double> transform({2, 1, 8});
  BOOST_TEST(transform.inverse(std::vector<double>{1, 0, 0, 0, 0, 0, 0, 0})[3] ==
             transform.matrix_entry(0, 3));
  BOOST_TEST(CylinderSolver<double>({1, 1, 1, 2, 2, AxialBoundary::periodic}).size() == 68U);
}

BOOST_AUTO_TEST_CASE(certificates) {
  const std::vector<Case> cases =
      make_cases({.problem = reference::Problem::mode, .orders = {3}, .kappas = {2}});
  const std::vector<CaseResult> results = certify(cases, {FloatType::binary32, default_digits(cases), 4.0});
  BOOST_TEST((overall(results) == Verdict::pass && results[0].stage(Stage::ratios) <= 1.0));
  BOOST_TEST(standard_suite().size() >= 144U);
}

BOOST_AUTO_TEST_SUITE_END()
