#include <besselcert/recursions.hpp>
#include <besselcert/sequences.hpp>

#include "support/support.hpp"

namespace besselcert::test {

BOOST_AUTO_TEST_SUITE(sequences)

BOOST_AUTO_TEST_CASE(the_bare_recursions_forget_a_bad_seed) {
  std::vector<double> ratios(200);
  ratios.back() = 0.9;
  descend_i_ratios<double>(0.5, 30, ratios);
  BOOST_TEST(ulps_from_arb(ratios.front(), {Function::i_ratio, 0.5, 30}) <= 4);
  ratios.front() = 5;
  ascend_k_ratios<double>(0.5, 30, ratios);
  BOOST_TEST(ulps_from_arb(ratios.back(), {Function::k_ratio, 199.5, 30}) <= 4);
}

BOOST_AUTO_TEST_CASE(consecutive_orders_are_within_one_ulp) {
  Random random(6);
  Worst worst;
  for (const Function function : all_functions) {
    for (int i = 0; i < (detail::has_recursion(function) ? 24 : takes_index(function) ? 0 : 1); ++i) {
      const double first = std::round(4 * random.order(2e3)) / 4;
      const double x = i == 0 ? 0 : random.argument(first + 300);
      const std::vector<double> values = evaluate_orders(function, first, 600, x);
      const std::vector<BigFloat> precise = evaluate_orders(function, first, 600, BigFloat(x));
      for (const std::size_t k : {std::size_t{0}, random.below(600), std::size_t{599}}) {
        const Point point{function, first + static_cast<double>(k), x};
        worst.add(std::max(ulps_from_arb(values[k], point), ulps_from_arb(precise[k], point)),
                  to_string(point));
      }
    }
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(ratios_at_many_arguments_are_within_one_ulp) {
  Random random(7);
  std::vector<double> x{0, 5e-324, 1e308};
  while (x.size() < 43) x.push_back(random.log_uniform(0.01, 16384));
  std::vector<double> ratios(1025 * x.size());
  bessel_i_ratios(0.0, x, ratios);
  Worst worst;
  for (const std::size_t k : {0U, 1U, 24U, 1024U}) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      const Point point{Function::i_ratio, static_cast<double>(k), x[i]};
      worst.add(ulps_from_arb(ratios[k * x.size() + i], point), to_string(point));
    }
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(patches_are_within_one_ulp) {
  Random random(8);
  Worst worst;
  for (const double order : {0.0, 0.3, 7.0, 64.5, 1024.0}) {
    std::vector<double> x{0, 1e-300, 1e300};
    while (x.size() < 8000) {
      x.push_back(x.size() % 4 == 0 ? std::floor(random.uniform(0, order + 500))
                                    : random.uniform(0, order + 500));
    }
    const std::vector<double> values = bessel_j_values(order, x);
    const std::vector<BigFloat> precise = bessel_j_values(BigFloat(order), big(x));
    for (std::size_t i = 0; i < 120; ++i) {
      const Point point{Function::j, order, x[i]};
      worst.add(std::max(ulps_from_arb(values[i], point), ulps_from_arb(precise[i], point)),
                to_string(point));
    }
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(patches_of_the_whole_family_are_within_one_ulp_beside_zeros_too) {
  Random random(9);
  Worst worst;
  for (const Function function : all_functions) {
    if (!detail::has_patches(function)) continue;
    for (const double order : {0.0, 1.3, 200.0}) {
      std::vector<double> x{0, 1e-3};
      for (const Function zero :
           {Function::j_zero, Function::y_zero, Function::j_prime_zero, Function::y_prime_zero}) {
        x.push_back(evaluate(zero, order + (function_info(function).spherical ? 0.5 : 0), 3.0));
      }
      while (x.size() < 2000) x.push_back(random.uniform(0, order + 60));
      const std::vector<double> values = evaluate_arguments(function, order, x);
      const std::vector<BigFloat> precise = evaluate_arguments(function, BigFloat(order), big(x));
      for (std::size_t i = 0; i < 60; ++i) {
        const Point point{function, order, x[i]};
        worst.add(std::max(ulps_from_arb(values[i], point), ulps_from_arb(precise[i], point)),
                  to_string(point));
      }
    }
  }
  const double zero = bessel_j_zero(5.0, 2.0);
  worst.add(ulps_from_arb(evaluate_orders(Function::j, 0.0, 30, zero)[5], {Function::j, 5, zero}),
            "by orders");
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(zeros_interlace_and_have_their_indices) {
  Worst worst;
  for (const double order : {0.0, 0.001, 0.5, 1.0, 10.0, 231.0, 383.5, 4096.0}) {
    const std::vector<double> zeros = bessel_j_zeros(order, 3000);
    const std::vector<double> next = bessel_j_zeros(order + 1, 3000);
    bool interlaced = true;
    for (std::size_t k = 0; k + 1 < zeros.size(); ++k) {
      interlaced = interlaced && zeros[k] < next[k] && next[k] < zeros[k + 1];
    }
    BOOST_TEST(interlaced, "at order " << order);
    const std::vector<BigFloat> precise = bessel_j_zeros(BigFloat(order), 3000);
    for (const std::size_t k : {0U, 4U, 2999U}) {
      const Point point{Function::j_zero, order, static_cast<double>(k + 1)};
      worst.add(std::max(ulps_from_arb(zeros[k], point), ulps_from_arb(precise[k], point)), to_string(point));
    }
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
