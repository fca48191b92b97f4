// u = (r/R)ⁿ has f = −κ²u, and any homogeneous solution may be added to it. Those come from Arb.
#include <besselcert/hankel_solver.hpp>
#include <besselcert/panel_solver.hpp>
#include <besselcert/reference/problems.hpp>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

struct Exact {
  std::vector<BigFloat> f;
  std::vector<BigFloat> u;
  std::vector<BigFloat> slope;

  /// Adds the multiple of I or K that is `size` at the node `unit`.
  void add(Function function, double order, double kappa, std::span<const BigFloat> r, std::size_t unit,
           double size) {
    const auto y = [&](double n, const BigFloat& x) {
      const BigFloat product = kappa * x;
      return reference::enclose({function, n, reference::Input::decimal(product.to_string(60))}, 160).value;
    };
    const BigFloat scale = size / y(order, r[unit]);
    for (std::size_t i = 0; i < r.size(); ++i) {
      const BigFloat value = scale * y(order, r[i]);
      u[i] += value;
      slope[i] += (function == Function::i ? kappa : -kappa) * scale * y(order + 1, r[i]);
      if (r[i] > 0) slope[i] += order / r[i] * value;
    }
  }

  template <Scalar T>
  [[nodiscard]] Wall<T> wall(std::size_t node, double alpha, double beta) const {
    return {static_cast<T>(alpha), static_cast<T>(beta), round_to<T>(alpha * u[node] + beta * slope[node])};
  }
};

const std::array<std::pair<double, double>, 3> conditions{{{1, 0}, {0, 1}, {2, 0.5}}};

template <Scalar T>
void check_annulus(double order, double kappa, double inner, double limit_eps) {
  std::vector<T> edges;
  for (int b = 0; b <= 8; ++b) edges.push_back(static_cast<T>(inner + (2 - inner) * b / 8));
  const RadialGrid<T> grid = RadialGrid<T>::chebyshev(edges);
  const std::vector<T> radii{edges[0], edges[1], edges[4], edges[7], edges[8]};
  const std::vector<BigFloat> r = big(radii);
  // u = r⁴ keeps f smooth at any order.
  const auto source = [&](const T& x) {
    const BigFloat square = BigFloat(x) * BigFloat(x);
    return round_to<T>(square * (16 - BigFloat(order) * order - square * kappa * kappa));
  };
  Exact exact;
  for (const BigFloat& x : r) {
    exact.u.push_back(pow(x, 4));
    exact.slope.push_back(4 * pow(x, 3));
  }
  exact.add(Function::i, order, kappa, r, 4, 3);
  exact.add(Function::k, order, kappa, r, 0, 5);
  for (const auto& [alpha, beta] : conditions) {
    const Walls<T> walls{exact.wall<T>(4, alpha, beta), exact.wall<T>(0, 1, -beta)};
    const std::vector<T> u =
        PanelSolver<T>(static_cast<T>(order), grid, {radii}).solve(static_cast<T>(kappa), source, walls);
    BOOST_TEST(eps_from(u, exact.u) <= limit_eps,
               "n " << order << ", kappa " << kappa << ", alpha " << alpha);
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(walls)

BOOST_AUTO_TEST_CASE(an_annulus_is_as_accurate_as_the_open_problem_in_every_type) {
  for (const auto& [order, kappa, inner] : {std::array{0.0, 0.25, 1.0},
                                            {2.5, 3.0, 0.25},
                                            {4096.0, 16.0, 1.0},
                                            {1.0, 2048.0, 0.5},
                                            {0.0, 1.0, 1.9921875}}) {
    check_annulus<double>(order, kappa, inner, 2);
    check_annulus<float>(order, kappa, inner, 4 * 0x1p29);
    check_annulus<BigFloat>(order, kappa, inner, digits_40);
  }
}

BOOST_AUTO_TEST_CASE(both_solvers_meet_a_wall_at_any_order) {
  for (const auto& [order, radius] : {std::pair{0.0, 9.0}, {1.0, 9.0}, {4096.0, 54.0}}) {
    const double kappa = 16;
    const RadialGrid<double> grid =
        RadialGrid<double>::chebyshev(radius, static_cast<std::size_t>(4 * radius));
    const OutputOptions<double> output{{0, 0.5, std::sqrt(order / 2 + 1), radius - 0.0078125, radius}, true};
    const reference::RadialProblem problem{reference::Problem::paper, order, kappa, 0, radius};
    const std::vector<double> f =
        as_type<double>(exact_values(problem, big(grid.nodes()), reference::Wanted::source).f);
    const reference::ExactValues open =
        exact_values(problem, big(output.radii), reference::Wanted::derivative);
    Exact exact{{}, open.u, open.derivative};
    exact.add(Function::i, order, kappa, big(output.radii), 4, 0.75);
    const HankelSolver<double> hankel({order, radius, order > 1 ? 512U : 64U}, grid, output);
    for (const auto& [alpha, beta] : conditions) {
      const Walls<double> walls{exact.wall<double>(4, alpha, beta)};
      for (const RadialSolution<double>& found :
           {hankel.solve_with_derivative(kappa, f, walls),
            PanelSolver<double>(order, grid, output).solve_with_derivative(kappa, f, walls)}) {
        BOOST_TEST(eps_from(found.u, exact.u) <= 4, "n " << order << ", alpha " << alpha);
        BOOST_TEST(eps_from(found.derivative, exact.slope) <= 8, "n " << order << ", alpha " << alpha);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(kappa_zero_gives_powers_and_logarithms) {
  const RadialGrid<double> grid = RadialGrid<double>::chebyshev(std::vector{1.0, 2.0});
  const std::vector<double> none(grid.nodes().size());
  const Walls<double> walls{Wall<double>::dirichlet(1), Wall<double>::dirichlet(0)};
  BOOST_TEST(PanelSolver<double>(0, grid, {{1.5}}).solve(0, none, walls)[0] == std::log2(1.5),
             boost::test_tools::tolerance(4e-16));
  BOOST_TEST(PanelSolver<double>(1, grid, {{1.5}}).solve(0, none, walls)[0] == 5.0 / 9,
             boost::test_tools::tolerance(4e-16));
}

BOOST_AUTO_TEST_CASE(a_problem_without_a_unique_solution_is_named) {
  const RadialGrid<double> disc = RadialGrid<double>::chebyshev(2, 1);
  const RadialGrid<double> annulus = RadialGrid<double>::chebyshev(std::vector{1.0, 2.0});
  const std::vector<double> f(disc.nodes().size(), 1);
  const Wall<double> slope = Wall<double>::neumann();
  BOOST_CHECK_THROW(static_cast<void>(PanelSolver<double>(0, disc).solve(0, f, {slope})), NoUniqueSolution);
  BOOST_CHECK_THROW(static_cast<void>(PanelSolver<double>(0, annulus).solve(0, f, {slope, slope})),
                    NoUniqueSolution);
  BOOST_CHECK_THROW(static_cast<void>(HankelSolver<double>({0, 2, 8}, disc).solve(0, f, {slope})),
                    NoUniqueSolution);
  // r³ meets 3u − 2u′ = 0 at r = 2.
  BOOST_CHECK_THROW(static_cast<void>(PanelSolver<double>(3, disc).solve(0, f, {Wall<double>{3, -2}})),
                    NoUniqueSolution);
  BOOST_CHECK_THROW(static_cast<void>(PanelSolver<double>(0, disc).solve(1, f, {.inner = slope})),
                    std::invalid_argument);
  BOOST_CHECK_THROW(HankelSolver<double>({0, 2, 8}, annulus), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
