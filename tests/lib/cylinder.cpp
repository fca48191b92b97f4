#include <besselcert/cylinder_solver.hpp>
#include <besselcert/detail/axial_quadrature.hpp>
#include <besselcert/detail/real_fourier.hpp>
#include <besselcert/panel_solver.hpp>
#include <besselcert/radial_grid.hpp>
#include <besselcert/reference/problems.hpp>

#include <numbers>

#include "support/support.hpp"

namespace besselcert::test {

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
    const reference::ExactValues radial = exact_values(
        {reference::Problem::gaussian, static_cast<double>(order), static_cast<double>(wave), 0, 9},
        big(grid.nodes()), reference::Wanted::solution);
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

BOOST_AUTO_TEST_CASE(a_gaussian_matches_its_closed_form_beyond_the_digits_of_double) {
  const WorkingPrecision precision(72);
  const CylinderOptions<BigFloat> options{
      .radius = 7.5, .length = 15, .blocks = 16, .angles = 1, .levels = 72, .modes = 48};
  const reference::ExactValues exact =
      exact_values(reference::GaussianBlob{options.z, 1, 0, 15, 1, options.levels},
                   big(RadialGrid<BigFloat>::chebyshev(7.5, 16).nodes()));
  BOOST_TEST(eps_from(CylinderSolver<BigFloat>(options).solve(exact.f), exact.u) * 0x1p-52 <= 1e-19);
}

/// The panel solver integrates the Green's function, and shares nothing with the elements but the
/// interpolant.
BOOST_AUTO_TEST_CASE(the_elements_agree_with_the_panel_solver_on_any_mesh_and_wall) {
  using Grid = RadialGrid<double>;
  std::vector<double> centres;
  centres.reserve(40);
  for (int i = 0; i < 40; ++i) centres.push_back((i + 0.5) / 20);
  const std::vector<std::vector<Grid>> meshes{
      {Grid::chebyshev(2, 3)},
      {Grid::local(centres, 13, 2)},
      {Grid::chebyshev(std::vector{0.0, 1e-3}), Grid::chebyshev(std::vector{1e-3, 0.7}),
       Grid::chebyshev(std::vector{0.7, 2.0})},
      {Grid::chebyshev(std::vector{0.5, 2.0})}};
  const std::vector<std::optional<Wall<double>>> walls{std::nullopt, Wall<double>::dirichlet(),
                                                       Wall<double>::neumann(), Wall<double>{2, 1, 0}};
  for (std::size_t trial = 0; trial < 80; ++trial) {
    const std::vector<Grid>& mesh = meshes[trial % 4];
    const std::optional<Wall<double>>& wall = walls[trial / 4 % 4];
    const auto [order, kappa] = std::array<std::pair<std::size_t, double>, 5>{
        {{0, 1e-3}, {0, 3000}, {1, 1}, {2, 0}, {32, 25}}}[trial / 16];
    const CylinderSolver<double> solver({.radius = 2,
                                         .length = kappa == 0 ? 1 : 2 * std::numbers::pi / kappa,
                                         .angles = std::max<std::size_t>(2 * order, 1),
                                         .levels = kappa == 0 ? 1U : 2U,
                                         .mesh = mesh,
                                         .panels = true,
                                         .wall = wall});
    std::vector<double> f;
    for (const Grid& piece : mesh) {
      for (const double r : piece.nodes()) f.push_back(std::cos(r + piece.radius()));
    }
    const std::vector<double> radial =
        PanelSolver<double>(static_cast<double>(order), mesh).solve(kappa, f, {wall});
    const std::size_t slab = solver.size() / f.size();
    std::vector<double> field;
    std::vector<double> u;
    for (std::size_t at = 0; at < solver.size(); ++at) {
      const double sign = (kappa == 0 ? at % slab : at % slab / 2 + at) % 2 == 0 ? 1 : -1;
      field.push_back(sign * f[at / slab]);
      u.push_back(sign * radial[at / slab]);
    }
    BOOST_TEST_CONTEXT("trial " << trial) { BOOST_TEST(eps_from(solver.solve(field), big(u)) <= 8); }
  }
}

BOOST_AUTO_TEST_CASE(the_elements_reach_any_precision_between_caps) {
  constexpr int bits = 160;
  const WorkingPrecision precision(bits);
  for (const AxialBoundary caps : {AxialBoundary::dirichlet, AxialBoundary::neumann}) {
    // For f = w(z), a wave of wavenumber κ, u = (I₀(κr)/I₀(κ) − 1)·w/κ².
    const BigFloat kappa = 8 * acos(BigFloat(-1));
    const auto i0 = [](const BigFloat& x) {
      BigFloat sum = 1;
      for (int k = 100; k > 0; --k) sum = 1 + sum * x * x / (4 * k * k);
      return sum;
    };
    const RadialGrid<BigFloat> grid = RadialGrid<BigFloat>::chebyshev(1, 1);
    std::vector<BigFloat> f;
    std::vector<BigFloat> u;
    for (const BigFloat& r : grid.nodes()) {
      for (int l = 0; l < 3; ++l) {
        const BigFloat phase = kappa * (l + 0.5) / 12;
        f.push_back(caps == AxialBoundary::dirichlet ? sin(phase) : cos(phase));
        u.push_back((i0(kappa * r) / i0(kappa) - 1) * f.back() / (kappa * kappa));
      }
    }
    const CylinderSolver<BigFloat> solver({.radius = 1,
                                           .length = 0.25,
                                           .blocks = 1,
                                           .angles = 1,
                                           .levels = 3,
                                           .z = caps,
                                           .panels = true,
                                           .wall = Wall<BigFloat>::dirichlet(),
                                           .levels_at = Placement::centres});
    BOOST_TEST(std::ldexp(eps_from(solver.solve(f), u), bits - 53) <= 64, name(caps));
  }
}

/// Against the same doubles solved in more bits. Without the extra bits, the error is tens of epsilons.
BOOST_AUTO_TEST_CASE(a_source_that_cancels_in_u_gets_extra_bits) {
  const WorkingPrecision precision(100);
  const RadialGrid<double> grid = RadialGrid<double>::chebyshev(8, 64);
  const std::vector<double> f = as_type<double>(
      exact_values({reference::Problem::paper, 0, 0, 16, 8}, big(grid.nodes()), reference::Wanted::source).f);
  const std::vector<BigFloat> u =
      PanelSolver<BigFloat>(0, RadialGrid<BigFloat>::from_block_nodes(big(grid.nodes()))).solve(0, big(f));
  const CylinderOptions<double> options{
      .radius = 8, .length = 1, .blocks = 64, .angles = 1, .levels = 1, .modes = 128};
  CylinderOptions<double> with_panels = options;
  with_panels.panels = true;
  BOOST_TEST(eps_from(CylinderSolver<double>(with_panels).solve(f), u) <= 1);
  // A series sees f between the nodes in its own way, so it is held to the same series in more bits.
  const CylinderSolver<BigFloat> wider({.radius = 8,
                                        .length = 1,
                                        .angles = 1,
                                        .levels = 1,
                                        .modes = 128,
                                        .mesh = {RadialGrid<BigFloat>::from_block_nodes(big(grid.nodes()))}});
  BOOST_TEST(eps_from(CylinderSolver<double>(options).solve(f), wider.solve(big(f))) <= 4);
}

/// A whole solve in free space takes minutes at these precisions. Its integrands have a logarithm and a wave.
BOOST_AUTO_TEST_CASE(the_quadrature_of_free_space_is_right_to_any_precision) {
  for (const int bits : {64, 113, 167, 333}) {
    const WorkingPrecision precision(bits + 64);
    const BigFloat top = 16 * acos(BigFloat(-1));
    BigFloat sum = 0;
    for (const auto& [kappa, weight] : detail::free_space_quadrature(16, 1, bits).panels) {
      sum += weight * (log(kappa) + cos(kappa * 0.9));
    }
    const BigFloat integral = top * (log(top) - 1) + sin(top * 0.9) / 0.9;
    BOOST_TEST(static_cast<double>(ldexp(abs(sum / integral - 1), bits)) <= 1, bits << " bits");
  }
}

BOOST_AUTO_TEST_CASE(spectra_are_right_to_the_working_precision_at_any_length) {
  constexpr int bits = 300;
  const WorkingPrecision precision(bits);
  for (const std::size_t length : {3U, 8U, 12U, 17U, 45U, 49U, 58U, 101U}) {
    std::vector<BigFloat> wave;
    wave.reserve(length);
    for (std::size_t l = 0; l < length; ++l) wave.push_back(cos(2 * acos(BigFloat(-1)) * l / length - 1));
    std::vector<BigFloat> spectrum(length);
    spectrum[1] = cos(BigFloat(1));
    spectrum[2] = sin(BigFloat(1));
    std::vector<BigFloat> values = wave;
    const detail::Sequences<BigFloat> in_place{values.data(), 1, length, length};
    to_spectra(in_place, in_place);
    BOOST_TEST(std::ldexp(eps_from(values, spectrum), bits - 53) <= 16, "length " << length);
    values = spectrum;
    from_spectra(in_place, in_place);
    BOOST_TEST(std::ldexp(eps_from(values, wave), bits - 53) <= 16, "length " << length);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
