#include <besselcert/hankel_transform.hpp>
#include <besselcert/radial_grid.hpp>
#include <besselcert/radial_solution.hpp>
#include <besselcert/reference/problems.hpp>

#include <fstream>

#include "support/support.hpp"

namespace besselcert::test {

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
    std::ifstream table(source_path("reference/tables/dht_matrix_") + std::to_string(order) + ".csv");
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

}  // namespace besselcert::test
