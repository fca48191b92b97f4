#include <besselcert/hankel_transform.hpp>
#include <besselcert/radial_grid.hpp>
#include <besselcert/verify/sampled_solve.hpp>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace verify;
using reference::Problem;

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
