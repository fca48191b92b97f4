// Manufactured solutions that the samples do not resolve: u = rⁿ·g(r²), so f = rⁿ·(4r²g″ + 4(n + 1)g′ − κ²g).
#include <besselcert/hankel_transform.hpp>
#include <besselcert/radial_grid.hpp>
#include <besselcert/verify/sampled_solve.hpp>

#include <fmt/format.h>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace verify;

constexpr double eps = 0x1p-52;
constexpr double radius = 2;

enum class Feature { kink, ring, front, wall_layer, none };
enum class Mesh { even, stretched, cell_centred, chebyshev, dht };

struct Jet {
  BigFloat value = 0;
  BigFloat first = 0;
  BigFloat second = 0;
};

struct Manufactured {
  double order = 0;
  double kappa = 0;
  Feature feature = Feature::none;
  double place = 1;
  double width = 1;
  int power = 2;          ///< of a kink: f jumps in its derivative of order power − 2
  double background = 0;  ///< of a smooth Gaussian
  bool walled = false;

  [[nodiscard]] Jet shape(const BigFloat& t) const {
    const BigFloat centre = BigFloat(place) * place;
    const BigFloat rate = 1 / (2 * BigFloat(place) * width);
    const BigFloat s = (t - centre) * rate;
    if (feature == Feature::kink && t < centre) {
      const BigFloat x = 1 - t / centre;
      const BigFloat base = pow(x, power - 2);
      return {base * x * x, -power * base * x / centre, power * (power - 1) * base / centre / centre};
    }
    if (feature == Feature::ring) {
      return {exp(-s * s), -2 * s * rate * exp(-s * s), (4 * s * s - 2) * rate * rate * exp(-s * s)};
    }
    if (feature == Feature::front) {
      const BigFloat y = 1 / (1 + exp(s));
      return {y, -y * (1 - y) * rate, y * (1 - y) * (1 - 2 * y) * rate * rate};
    }
    if (feature == Feature::wall_layer) return {exp(s), exp(s) * rate, exp(s) * rate * rate};
    return {};
  }

  /// f and u.
  [[nodiscard]] std::pair<double, double> operator()(double r) const {
    const BigFloat t = BigFloat(r) * r;
    const int decay = walled ? 1 : 14;
    const BigFloat smooth = background * exp(-decay * t);
    Jet g = shape(t);
    g = {g.value + smooth, g.first - decay * smooth, g.second + decay * decay * smooth};
    const BigFloat factor = pow(BigFloat(r), order);
    return {static_cast<double>(factor * (4 * t * g.second + 4 * (BigFloat(order) + 1) * g.first -
                                          BigFloat(kappa) * kappa * g.value)),
            static_cast<double>(factor * g.value)};
  }
};

std::vector<double> make_mesh(Mesh mesh, double order, std::size_t blocks) {
  const std::size_t steps = blocks * block_degree;
  if (mesh == Mesh::dht) return hankel_nodes<double>({order, radius, steps});
  const RadialGrid<double> grid = RadialGrid<double>::chebyshev(radius, blocks);
  std::vector<double> r(grid.nodes().begin(), grid.nodes().end());
  for (std::size_t i = 0; i <= steps && mesh != Mesh::chebyshev; ++i) {
    const double s =
        (static_cast<double>(i) + (mesh == Mesh::cell_centred ? 0.5 : 0)) / static_cast<double>(steps);
    r[i] = radius * (mesh == Mesh::stretched ? std::sinh(2 * s) / std::sinh(2.0) : s);
  }
  if (mesh == Mesh::cell_centred) r.pop_back();
  return r;
}

struct Trial {
  std::vector<double> r;
  std::vector<double> f;
  std::vector<double> u;
  SampledOptions options;
  std::string label;

  Trial(const Manufactured& problem, Mesh mesh, std::size_t blocks)
      : r(make_mesh(mesh, problem.order, blocks)),
        options{.order = problem.order, .kappa = problem.kappa, .radius = radius},
        label(fmt::format("mesh {} of {}, feature {} at {} of width {} and power {}, n {}, kappa {}, "
                          "background {}, wall {}",
                          static_cast<int>(mesh), r.size(), static_cast<int>(problem.feature), problem.place,
                          problem.width, problem.power, problem.order, problem.kappa, problem.background,
                          problem.walled)) {
    for (const double x : r) {
      const auto [source, solution] = problem(x);
      f.push_back(source);
      u.push_back(solution);
    }
    if (problem.walled) options.walls.outer = Wall<reference::Input>::dirichlet(problem(radius).second);
  }

  [[nodiscard]] Verdict verdict(double limit, double planted_eps = 0) const {
    std::vector<double> values = u;
    values[values.size() / 3] += planted_eps * eps * static_cast<double>(peak(big(u)));
    return check_solution(r, f, values, options, limit).verdict;
  }
};

Trial rough_trial(Random& random, double most_blocks) {
  const auto mesh = static_cast<Mesh>(random.below(5));
  const auto blocks = static_cast<std::size_t>(random.log_uniform(2, mesh == Mesh::dht ? 12 : most_blocks));
  const double step = radius / static_cast<double>(blocks * block_degree);
  Manufactured problem{
      .order = random.below(2) == 0 ? 0 : static_cast<double>(random.below(6)),
      .kappa = random.below(5) == 0 ? 0 : random.log_uniform(0.1, 3000),
      .feature = random.below(2) == 0 ? Feature::kink : static_cast<Feature>(1 + random.below(3)),
      .width = step * random.log_uniform(0.7, 6),
      .power = 2 + static_cast<int>(random.below(7)),
      .background = random.below(2) == 0 ? 0 : random.log_uniform(0.01, 1e4)};
  // Only a kink leaves nothing of itself at R. Many lie among the last nodes, where stencils are one-sided.
  problem.walled = problem.feature != Feature::kink || random.below(2) == 0;
  problem.place = problem.feature == Feature::wall_layer ? radius
                  : random.below(3) == 0 ? radius - step * random.uniform(mesh == Mesh::dht ? 2 : 1.5, 8)
                                         : random.uniform(0.3, 1.9);
  return {problem, mesh, blocks};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(estimates)

BOOST_AUTO_TEST_CASE(the_estimate_is_at_least_the_error) {
  Random random(11);
  Worst shortfall;
  std::vector<double> excess;
  for (int i = 0; i < 400; ++i) {
    const Trial trial = rough_trial(random, 64);
    const SampledSolution<double> solution = solve_sampled<double>(trial.r, trial.f, trial.options);
    const double estimate = solution.notes.uncertainty + solution.notes.rounding + 2 * eps;
    const double error = eps_from(solution.u, big(trial.u)) * eps;
    shortfall.add(error / estimate, trial.label);
    excess.push_back(estimate / error);
  }
  BOOST_TEST(shortfall.within(1));
  // High kinks are overestimated most, but an estimate that said nothing would be no use either.
  std::ranges::sort(excess);
  BOOST_TEST(excess[excess.size() / 2] < 1e4);
}

BOOST_AUTO_TEST_CASE(an_exact_solution_never_fails_and_a_wrong_one_never_passes) {
  Random random(12);
  for (int i = 0; i < 60; ++i) {
    const Trial trial = rough_trial(random, 16);
    const double limit = random.log_uniform(8, 1e13);
    BOOST_TEST((trial.verdict(8) != Verdict::fail), trial.label);
    BOOST_TEST((trial.verdict(limit, 10 * limit) != Verdict::pass), trial.label);
  }
}

BOOST_AUTO_TEST_CASE(a_smooth_source_is_decided_on_every_mesh) {
  for (const Mesh mesh : {Mesh::even, Mesh::stretched, Mesh::cell_centred, Mesh::chebyshev, Mesh::dht}) {
    for (const double kappa : {0.0, 40.0}) {
      const Trial trial({.order = 2, .kappa = kappa, .background = 1}, mesh, mesh == Mesh::dht ? 4 : 24);
      BOOST_TEST((trial.verdict(8) == Verdict::pass), trial.label);
      BOOST_TEST((trial.verdict(8, 80) == Verdict::fail), trial.label);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_kink_on_the_edge_of_a_block_costs_nothing) {
  const Trial trial({.kappa = 1, .feature = Feature::kink, .place = 1, .power = 3}, Mesh::chebyshev, 8);
  BOOST_TEST((trial.verdict(8) == Verdict::pass));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
