#include <besselcert/besselcert.hpp>
#include <besselcert/reference/problems.hpp>

#include <fstream>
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

constexpr double digits_40 = 1e-40 / 0x1p-52;

}  // namespace

BOOST_AUTO_TEST_SUITE(transform)

BOOST_AUTO_TEST_CASE(nodes_and_matrix_agree_with_arb) {
  for (const double order : {0.0, 2.5, 300.0}) {
    const reference::ExactTransform exact = reference::exact_transform(order, 3, 37);
    const HankelTransform<double> plan({order, 3, 37});
    const HankelTransform<BigFloat> precise({order, 3, 37});
    std::vector<BigFloat> entries;
    std::vector<BigFloat> precise_entries;
    std::vector<BigFloat> full_nodes;
    for (std::size_t m = 0; m < 37; ++m) {
      full_nodes.push_back(BigFloat(plan.nodes()[m]) + plan.node_remainders()[m]);
      for (std::size_t k = 0; k < 37; ++k) {
        entries.emplace_back(plan.matrix_entry(m, k));
        precise_entries.push_back(precise.matrix_entry(m, k));
      }
    }
    BOOST_TEST(eps_from(entries, exact.matrix) <= 0.75);
    BOOST_TEST(eps_from(precise_entries, exact.matrix) <= 1e-49 / 0x1p-52);
    BOOST_TEST(eps_from(full_nodes, exact.nodes) <= 0.01);
    BOOST_TEST(std::ranges::equal(hankel_nodes<double>({order, 3, 37}), plan.nodes()));
  }
}

BOOST_AUTO_TEST_CASE(the_matrix_meets_the_committed_tables) {
  for (const int order : {0, 64}) {
    const HankelTransform<double> plan({static_cast<double>(order), 1, 32});
    std::ifstream table(BESSELCERT_SOURCE_DIR "/reference/tables/dht_matrix_" + std::to_string(order) +
                        ".csv");
    std::vector<BigFloat> expected;
    std::vector<double> entries;
    std::string line;
    for (std::getline(table, line); std::getline(table, line);) {
      expected.emplace_back(line.substr(line.rfind(',') + 1));
      entries.push_back(plan.matrix_entry(entries.size() / 32, entries.size() % 32));
    }
    BOOST_TEST(entries.size() == 1024U);
    BOOST_TEST(eps_from(entries, expected) <= 0.75);
  }
}

BOOST_AUTO_TEST_CASE(a_gaussian_has_its_closed_form_coefficients) {
  // ∫ r^(ν+1) e^(−r²) J(αr) dr = α^ν e^(−α²/4) / 2^(ν+1) (DLMF 10.22.51).
  const BigFloat order = 1.5;
  const HankelTransform<BigFloat> plan({order, 12, 100});
  const std::vector<BigFloat> f =
      sample([&](const BigFloat& r) { return pow(r, order) * exp(-r * r); }, plan.nodes());
  const std::vector<BigFloat> expected = sample(
      [&](const BigFloat& zero) {
        const BigFloat weight =
            12 *
            reference::enclose({Function::j, 2.5, reference::Input::decimal(zero.to_string(55))}, 170).value;
        return pow(zero / 24, order) * exp(-zero * zero / 576) / (weight * weight);
      },
      plan.zeros().first(100));
  BOOST_TEST(eps_from(plan.forward(f), expected) <= digits_40);
  BOOST_TEST(eps_from(plan.inverse(expected), f) <= digits_40);
}

BOOST_AUTO_TEST_CASE(a_batch_has_the_bits_of_its_vectors) {
  constexpr std::size_t modes = 1100;
  const HankelTransform<double> plan({4, 1, modes});
  Random random(1);
  std::vector<double> batch(modes * 61);
  for (double& value : batch) value = random.uniform(-1, 1);
  const std::vector<double> together = plan.forward(batch);
  for (const std::size_t v : {0U, 5U, 6U, 53U, 54U, 60U}) {
    BOOST_TEST(std::ranges::equal(plan.forward(std::span(batch).subspan(v * modes, modes)),
                                  std::span(together).subspan(v * modes, modes)));
  }
}

BOOST_AUTO_TEST_CASE(interpolation_reproduces_polynomials) {
  const auto polynomial = [](const BigFloat& r) { return pow(r - 0.7, 7) - r; };
  const std::vector<double> radii{0, 1e-9, 0.3, 0.5, 1.234, 2};
  const std::vector<BigFloat> expected = sample<BigFloat>(polynomial, big(radii));
  std::vector<double> uniform;
  for (int i = 0; i <= 20; ++i) uniform.push_back(i / 10.0);
  for (const RadialGrid<double>& grid :
       {RadialGrid<double>::chebyshev(2, 4), RadialGrid<double>::chebyshev(std::vector{0.0, 0.01, 1.5, 2.0}),
        RadialGrid<double>::local(uniform, 7, 2)}) {
    BOOST_TEST(
        eps_from(grid.interpolate(as_type<double>(sample<BigFloat>(polynomial, big(grid.nodes()))), radii),
                 expected) <= 2);
  }
}

BOOST_AUTO_TEST_SUITE_END()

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

BOOST_AUTO_TEST_SUITE(cylinder)

BOOST_AUTO_TEST_CASE(an_off_axis_gaussian_beyond_order_64_matches_its_closed_form) {
  for (const AxialBoundary z : {AxialBoundary::periodic, AxialBoundary::free_space}) {
    const bool periodic = z == AxialBoundary::periodic;
    const CylinderOptions<double> options{.radius = 14,
                                          .length = 13,
                                          .blocks = 16,
                                          .angles = periodic ? 200U : 195U,
                                          .levels = periodic ? 55U : 54U,
                                          .z = z};
    const WorkingPrecision precision(64);
    const reference::ExactValues exact =
        exact_values(reference::GaussianBlob{z, 1, 7.5, 13, options.angles, options.levels},
                     big(RadialGrid<double>::chebyshev(14, 16).nodes()));
    std::vector<double> field = as_type<double>(exact.f);
    const CylinderDiagnostics found = CylinderSolver<double>(options).solve_in_place(field);
    BOOST_TEST(eps_from(field, exact.u) * 0x1p-52 <= (periodic ? 1e-14 : 1e-13));
    BOOST_TEST(std::max({found.radial_tail, found.angular_tail, found.axial_tail, found.wall, found.ends}) <
               1e-13);
  }
}

BOOST_AUTO_TEST_CASE(free_space_holds_for_long_and_for_flat_boxes) {
  // Many levels bring in the FFT beside the graded panels. Keeping no plans must change no bit.
  for (const CylinderOptions<double>& shape :
       {CylinderOptions<double>{7, 100, 8, 1, 405}, {60, 13, 64, 1, 52}}) {
    CylinderOptions<double> options = shape;
    options.z = AxialBoundary::free_space;
    const reference::ExactValues exact =
        exact_values(reference::GaussianBlob{options.z, 1, 0, options.length, 1, options.levels},
                     big(RadialGrid<double>::chebyshev(options.radius, options.blocks).nodes()));
    const std::vector<double> u = CylinderSolver<double>(options).solve(as_type<double>(exact.f));
    BOOST_TEST(eps_from(u, exact.u) * 0x1p-52 <= 1e-13);
    options.plan_bytes = 0;
    BOOST_TEST(CylinderSolver<double>(options).solve(as_type<double>(exact.f)) == u);
  }
}

BOOST_AUTO_TEST_CASE(every_fourier_mode_of_a_tiny_mesh_is_a_radial_problem) {
  const RadialGrid<double> grid = RadialGrid<double>::chebyshev(9, 14);
  for (const auto& [angles, levels] :
       {std::pair<std::size_t, std::size_t>{1, 1}, {2, 2}, {3, 1}, {4, 5}, {7, 6}}) {
    const std::size_t order = angles / 2;
    const std::size_t wave = levels / 2;
    const reference::ExactValues radial = exact_at(
        {Problem::gaussian, static_cast<double>(order), static_cast<double>(wave), 0, 9}, grid.nodes());
    std::vector<BigFloat> f;
    std::vector<BigFloat> u;
    for (std::size_t at = 0; at < grid.nodes().size() * angles * levels; ++at) {
      const auto phase = [](std::size_t turns, std::size_t parts) {
        return 2 * acos(BigFloat(-1)) * turns / parts + 0.4;
      };
      const BigFloat shape = cos(phase(order * (at / levels), angles)) * cos(phase(wave * at, levels));
      f.push_back(radial.f[at / (angles * levels)] * shape);
      u.push_back(radial.u[at / (angles * levels)] * shape);
    }
    const CylinderSolver<double> solver({9, 2 * std::numbers::pi, 14, angles, levels});
    BOOST_TEST(eps_from(solver.solve(as_type<double>(f)), u) <= 45, angles << " by " << levels);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
