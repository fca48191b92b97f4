// Orders just below zero, where reflections cancel and a value is computed again with every bit of its type.
#include <besselcert/detail/iteration_cap.hpp>
#include <besselcert/functions.hpp>
#include <besselcert/reference/true_values.hpp>

#include <array>
#include <numbers>

#include "functions/methods/k_low_order.hpp"
#include "support/support.hpp"

namespace besselcert::test {
namespace {

constexpr std::array down_to_minus_one{Function::log_i, Function::log_k, Function::i_ratio, Function::k_ratio,
                                       Function::i_ratio_complement};

template <Scalar T>
void add_error(Worst& worst, Function function, const T& order, const T& x) {
  const Point point{function, static_cast<double>(order), static_cast<double>(x)};
  worst.add(ulps_from_arb(evaluate<T>(function, order, x), point), to_string(point));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(hard_orders)

BOOST_AUTO_TEST_CASE(values_that_leave_no_spare_bits_are_found) {
  BOOST_TEST(bessel_y(-0.499999999, 3.141592617910324e-09) == 1.34164266206187e-15,
             boost::test_tools::tolerance(1e-14));
  BOOST_TEST(
      evaluate(Function::i_prime, -1.1361630931448085e-18, 1.5074236917503889e-09) == 5.33209098902947e-20,
      boost::test_tools::tolerance(1e-14));
}

/// Nearing a zero one bit at a time makes the second attempt ask for every number of bits in turn.
BOOST_AUTO_TEST_CASE(so_are_those_at_any_distance_from_a_zero_at_a_small_x) {
  Worst worst;
  for (const double gap : {1e-3, 1e-6, 1e-9, 1e-13}) {
    const double y_zero = bessel_y_zero(gap - 0.5, 1.0);
    const double j_zero = bessel_j_zero(gap - 1, 1.0);
    for (int bit = 4; bit < 54; ++bit) {
      const double off = 1 + std::ldexp(1.0, -bit);
      add_error(worst, Function::y, gap - 0.5, y_zero * off);
      add_error(worst, Function::j, gap - 1, j_zero * off);
      add_error(worst, Function::i_prime, -gap * gap, std::numbers::sqrt2 * gap * off);
      add_error(worst, Function::i_prime, static_cast<float>(-gap * gap),
                static_cast<float>(std::numbers::sqrt2 * gap * off));
      add_error(worst, Function::log_k, gap, 0.4569 * off);
    }
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(a_loop_that_would_not_end_is_an_error) {
  BOOST_CHECK_THROW(static_cast<void>(detail::k_temme_recurrence(0.25, 1e-9, 40)), Undecided);
  BOOST_CHECK_THROW(static_cast<void>(detail::k_temme_series(0.25, 1e200, 40)), Undecided);
}

BOOST_AUTO_TEST_CASE(logarithms_and_ratios_are_within_one_ulp_down_to_minus_one) {
  const WorkingPrecision precision(130);
  Random random(20);
  Worst worst;
  for (const Function function : down_to_minus_one) {
    for (int i = 0; i < 120; ++i) {
      const double order = -std::min(random.hard_order(random.uniform(0, 1)), 1.0);
      const double x = order == -0.5 ? random.log_uniform(1e-9, 1e9) : random.argument(-order);
      add_error(worst, function, order, x);
      add_error<BigFloat>(worst, function, order, x);
      if (x < 1e30) add_error(worst, function, static_cast<float>(order), static_cast<float>(x));
    }
    for (const double order : {-1.0, -0.75, -0.5, -0.25, -5e-324}) {
      for (const double x : {0.0, 5e-324, 1.0, 400.0, infinity}) add_error(worst, function, order, x);
    }
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(at_half_orders_they_are_elementary) {
  const WorkingPrecision precision(200);
  const BigFloat x = 1.75;
  const BigFloat pi = acos(BigFloat(-1));
  const BigFloat tanh = BigFloat::from(mpfr_tanh, x.get());
  const std::array<std::pair<Point, BigFloat>, 5> cases{{
      {{Function::i_ratio, -0.5, 1.75}, tanh},
      {{Function::i_ratio_complement, -0.5, 1.75}, 1 - tanh},
      {{Function::k_ratio, -0.5, 1.75}, 1},
      {{Function::log_i, -0.5, 1.75}, log(sqrt(2 / (pi * x)) * BigFloat::from(mpfr_cosh, x.get()))},
      {{Function::log_k, -1.5, 1.75}, log(sqrt(pi / (2 * x)) * (1 + 1 / x)) - x},
  }};
  for (const auto& [point, expected] : cases) {
    const BigFloat value = true_values({&point, 1}, 150, reference::Proof::arb).front();
    BOOST_TEST(abs(value / expected - 1) < 1e-44, to_string(point));
  }
}

BOOST_AUTO_TEST_CASE(further_down_they_are_refused) {
  for (const Function function :
       {Function::log_i, Function::i_ratio, Function::k_ratio, Function::i_ratio_complement}) {
    BOOST_CHECK_THROW(static_cast<void>(evaluate(function, -1.25, 2.0)), std::domain_error);
  }
  BOOST_CHECK_THROW(check_domain(Point{Function::i_ratio_complement, -0.5, 1e19}), LimitExceeded);
  BOOST_TEST(evaluate(Function::i_ratio_complement, -0.5, 1e308) == 0);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
