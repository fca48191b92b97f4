// The code that is written for one type, against the generic code that defines it.
#include <besselcert/detail/kernels.hpp>
#include <besselcert/detail/patch_polynomials.hpp>
#include <besselcert/hankel_solver.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/sequences.hpp>
#include <besselcert/version.hpp>

#include <hwy/targets.h>

#include <cstdint>
#include <set>

#include "kernels/fixed_point_taylor.hpp"
#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace detail;

void on_every_target(const std::function<void()>& test) {
  std::set<std::string_view> seen;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    seen.insert(vector_target());
    BOOST_TEST_CONTEXT(vector_target()) { test(); }
  }
  hwy::SetSupportedTargetsForTest(0);
  BOOST_TEST(seen.size() >= 2U);
}

std::vector<double> random_values(Random& random, std::size_t count) {
  std::vector<double> values(count);
  for (double& value : values) value = random.uniform(-1, 1);
  return values;
}

std::vector<double> plan_and_solve() {
  const HankelSolver<double> solver({.order = 20, .radius = 12, .modes = 150},
                                    RadialGrid<double>::chebyshev(12, 40));
  Random random(1);
  std::vector<double> results = solver.solve(3, random_values(random, 17 * solver.nodes().size()));
  const std::vector<double> x{0.1, 1, 7, 20, 300, 5e3, 1e9, 0.5, 2, 44, 45};
  std::vector<double> ratios(100 * x.size());
  bessel_i_ratios(0.5, x, ratios);
  results.insert(results.end(), ratios.begin(), ratios.end());
  return results;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(kernels)

BOOST_AUTO_TEST_CASE(the_vector_product_has_the_bits_of_the_generic_one) {
  on_every_target([] {
    Random random(1);
    for (std::size_t vectors = 1; vectors <= tile_vectors; ++vectors) {
      const std::size_t depth = partial_sums * (1 + random.below(9));
      const std::vector<double> panel = random_values(random, depth * panel_rows);
      const std::vector<double> x = random_values(random, depth * vectors);
      std::vector<double> fast(vectors * panel_rows);
      std::vector<double> generic(fast.size());
      multiply_panel(std::span(panel), std::span(x), std::span(fast));
      multiply_panel_generic<double>(panel, x, generic);
      BOOST_TEST(fast == generic);
    }
  });
}

BOOST_AUTO_TEST_CASE(results_have_the_same_bits_on_any_target_and_thread_count) {
  const std::vector<double> expected = plan_and_solve();
  on_every_target([&] { BOOST_TEST(plan_and_solve() == expected); });
  for (const int threads : {1, 3, 7}) {
    with_threads(threads, [&] { BOOST_TEST(plan_and_solve() == expected); });
  }
}

BOOST_AUTO_TEST_CASE(fixed_point_horner_agrees_with_the_generic_one) {
  Random random(2);
  Worst worst;
  for (const int bits : {64, 115, 116, 171, 179, 180, 300, 371, 372, 700}) {
    const WorkingPrecision precision(bits + 64);
    FixedPointPolynomials fixed(bits);
    PatchPolynomials<BigFloat> generic(bits + 20);
    TaylorMarch<BigFloat> march(2.5, 3, bits + 20);
    for (std::size_t index = 0; index < 30; ++index) {
      const Patch<BigFloat> patch = march.advance();
      fixed.append(patch);
      generic.append(patch);
      for (const double place : {0.0, 0.5, 1 - 0x1p-40, random.uniform(0, 1)}) {
        const BigFloat x =
            patch.start() +
            patch.width * (place + (place == 0 || place == 0.5 ? 0 : sqrt(BigFloat(2)) * 0x1p-50));
        BigFloat ours;
        BigFloat theirs;
        fixed.evaluate(index, x, ours);
        generic.evaluate(index, x, theirs);
        const BigFloat size = abs(patch.coefficients[0]) + abs(patch.coefficients[1]);
        worst.add(static_cast<double>(ldexp(abs(ours - theirs) / size, bits)),
                  std::to_string(bits) + " bits, x = " + x.to_string(20));
      }
    }
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(the_fixed_point_march_agrees_with_the_generic_one) {
  Worst worst;
  const auto compare = [&](EquationForm form, int bits, double order, double x) {
    const WorkingPrecision precision(bits + 64);
    const double h = patch_width(order, x);
    const double reach = h < max_patch_width ? 1.5 : 1;
    Patch<BigFloat> fixed{(std::floor(x / h) + 0.5) * h, h, {sqrt(BigFloat(2)), -sqrt(BigFloat(3))}};
    std::vector<BigFloat> generic = fixed.coefficients;
    if (!extend_in_fixed_point(fixed, order, form, reach, bits)) return;
    extend_taylor_series(generic,
                         {BigFloat(h) / fixed.centre, form.modified ? -h * h : h * h, order, form.spherical},
                         reach, bits + 32);
    for (const BigFloat& tau : {BigFloat(reach), BigFloat(-1), -1 / sqrt(BigFloat(5))}) {
      const BigFloat value = horner_in_fixed_point(fixed.coefficients, tau, bits + 8).value;
      worst.add(
          static_cast<double>(ldexp(abs(value - horner_with_slope(generic, tau).value), bits)),
          std::to_string(bits) + " bits, order " + std::to_string(order) + ", x = " + std::to_string(x));
    }
  };
  for (const EquationForm form : {EquationForm{false, false}, {true, false}, {false, true}, {true, true}}) {
    for (const int bits : {64, 120, 193, 248, 700, 3400}) {
      for (const double order : {0.0, 2.5, 64.0, 1024.0}) {
        for (const double x : {0.25, 3.0, 40.0, 1000.0, 5000.0}) compare(form, bits, order, x);
      }
    }
  }
  BOOST_TEST(worst.within(8));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
