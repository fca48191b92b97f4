#include <besselcert/errors.hpp>

#include <cstdint>

#include "functions/methods/debye_expansion.hpp"
#include "functions/methods/k_low_order.hpp"
#include "functions/methods/power_series.hpp"
#include "support/support.hpp"

namespace besselcert::test {
namespace {

template <Scalar T>
Worst sweep_against_arb(std::uint64_t seed, int count, double highest_order) {
  Random random(seed);
  Worst worst;
  for (const Function function : all_functions) {
    for (int i = 0; i < (takes_index(function) ? count / 8 + 1 : count); ++i) {
      const Point point = random.point(function, highest_order);
      const auto order = static_cast<T>(point.order.nearest());
      const auto x = static_cast<T>(point.x.nearest());
      const auto y = static_cast<T>(point.y.nearest());
      if (!isfinite(BigFloat(x)) || (takes_index(function) && y == 1 && takes_y(function))) continue;
      const Point given{function, static_cast<double>(order), static_cast<double>(x), static_cast<double>(y)};
      worst.add(ulps_from_arb(evaluate(function, order, x, y), given), to_string(given));
    }
  }
  return worst;
}

double relative(const BigFloat& a, const BigFloat& b) { return static_cast<double>(abs(a / b - 1)); }

}  // namespace

BOOST_AUTO_TEST_SUITE(functions)

BOOST_AUTO_TEST_CASE(double_is_within_one_ulp_of_arb) {
  BOOST_TEST(sweep_against_arb<double>(1, 400, 3e3).within(1));
  BOOST_TEST(sweep_against_arb<double>(2, 8, 2e5).within(1));
}

BOOST_AUTO_TEST_CASE(float_is_within_one_ulp_of_arb) {
  BOOST_TEST(sweep_against_arb<float>(3, 150, 3e3).within(1));
}

BOOST_AUTO_TEST_CASE(big_float_is_within_one_ulp_of_arb) {
  for (const auto& [digits, count] : {std::pair(20, 40), {50, 60}, {200, 12}, {1000, 1}}) {
    const WorkingPrecision precision(digits_to_bits(digits));
    BOOST_TEST(sweep_against_arb<BigFloat>(static_cast<std::uint64_t>(digits), count, 3e3).within(1));
  }
}

BOOST_AUTO_TEST_CASE(the_series_of_j_allows_for_its_cancellation_just_beyond_the_turning_point) {
  Worst worst;
  for (const int digits : {50, 200}) {
    const WorkingPrecision precision(digits_to_bits(digits));
    for (const double order : {150, 210, 254}) {
      const Point point{Function::j, order, 1.125 * order};
      worst.add(ulps_from_arb(bessel_j(order, point.x.value()), point), to_string(point));
    }
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(the_ends_of_the_range_are_within_one_ulp) {
  constexpr double largest = std::numeric_limits<double>::max();
  Worst worst;
  for (const Function function : all_functions) {
    for (const double order : {0.0, 5e-324, 1e-17, 0.25, 0.5, 0.5000000000000001, 0.75, 1.0, 1.5, 39.5,
                               1000.0, -5e-324, -0.5, -1.0, -2.75}) {
      for (const double x : {5e-324, 1.5e-323, 2.2e-308, 1e-300, 1e-154, 705.0, 713.9, 744.0, 0x1p53, 3e18,
                             1e154, 1.376644248913853e307, 1e308, largest}) {
        if (takes_index(function) && x != std::floor(x)) continue;
        if (order < 0 && function_info(function).orders != FunctionInfo::Orders::any) continue;
        const Point point{function, order, x};
        worst.add(ulps_from_arb(evaluate(function, order, x), point), to_string(point));
      }
    }
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(the_tables_of_the_lowest_orders_hold_on_both_sides_of_every_edge) {
  Worst worst;
  for (int twos = -11; twos <= 6; ++twos) {
    for (int step = 128; step < 256; step += twos < 3 ? 8 : 1) {
      const double edge = std::ldexp(step, twos - 7);
      for (const Function function : {Function::i, Function::k, Function::y}) {
        for (const double order : {0, 1, 2}) {
          const auto add = [&](auto x) {
            const Point point{function, order, static_cast<double>(x)};
            worst.add(ulps_from_arb(evaluate(function, static_cast<decltype(x)>(order), x), point),
                      to_string(point));
          };
          add(edge);
          add(std::nextafter(edge, 0.0));
          add(std::nextafter(static_cast<float>(edge), 0.0F));
        }
      }
    }
  }
  BOOST_TEST(worst.within(0.51));
}

BOOST_AUTO_TEST_CASE(the_methods_agree_where_both_apply) {
  using namespace detail;
  const WorkingPrecision precision(200);
  constexpr int bits = 130;
  Random random(4);
  Worst worst;
  for (int i = 0; i < 40; ++i) {
    const double angle = random.uniform(0.001, std::numbers::pi / 2);
    const double reach = min_debye_reach(bits) * random.uniform(1, 1.2);
    const BigFloat order = reach * std::cos(angle);
    const BigFloat x = reach * std::sin(angle);
    const ScaledIK<BigFloat> debye = scaled_ik_debye(order, x, bits);
    worst.add(relative(debye.i.value(), i_power_series(order, x, bits).times_exp(-x).value()), "Debye's I");
    worst.add(relative(debye.k.value(), k_by_recurrence(order, x, bits).scaled.value()), "Debye's K");

    const BigFloat low_order = random.uniform(0, 12);
    const BigFloat far = random.uniform(48, 60);
    worst.add(relative(scaled_i_hankel(low_order, far, bits).value(),
                       i_power_series(low_order, far, bits).times_exp(-far).value()),
              "Hankel's I");
    worst.add(relative(scaled_k_hankel(low_order, far, bits).value(),
                       k_by_recurrence(low_order, far, bits).scaled.value()),
              "Hankel's K");

    const BigFloat mu = random.uniform(-0.5, 0.5);
    const BigFloat near = random.uniform(2, 8);
    worst.add(
        relative(k_temme_series(mu, near, bits).upper * exp(near), k_temme_recurrence(mu, near, bits).upper),
        "Temme's K");
  }
  BOOST_TEST(worst.within(0x1p-126));
}

BOOST_AUTO_TEST_CASE(the_wronskian_and_the_recurrences_hold) {
  const WorkingPrecision precision(digits_to_bits(60));
  Random random(5);
  Worst worst;
  for (int i = 0; i < 300; ++i) {
    const BigFloat n = random.order(1e6) + 1;
    const BigFloat x = std::clamp(random.argument(static_cast<double>(n)), 1e-30, 1e12);
    const std::string where = n.to_string(17) + ", " + x.to_string(17);
    const BigFloat wronskian = bessel_i(n, x) * bessel_k(n + 1, x) + bessel_i(n + 1, x) * bessel_k(n, x);
    worst.add(relative(wronskian, 1 / x), "Wronskian at " + where);
    worst.add(relative(bessel_i(n + 1, x) + 2 * n / x * bessel_i(n, x), bessel_i(n - 1, x)), "I at " + where);
    worst.add(relative(bessel_k(n - 1, x) + 2 * n / x * bessel_k(n, x), bessel_k(n + 1, x)), "K at " + where);
    const BigFloat below = bessel_j(n - 1, x);
    const BigFloat middle = 2 * n / x * bessel_j(n, x);
    worst.add(static_cast<double>(abs(below + bessel_j(n + 1, x) - middle) /
                                  hypot(hypot(below, middle), bessel_j(n, x))),
              "J at " + where);
  }
  BOOST_TEST(worst.within(1e-58));
}

BOOST_AUTO_TEST_CASE(limits_at_zero) {
  BOOST_TEST(bessel_j(0, 0.0) == 1);
  BOOST_TEST(bessel_j(0.5, 0.0) == 0);
  BOOST_TEST(bessel_i(0, 0.0) == 1);
  BOOST_TEST(bessel_i_scaled(2, 0.0) == 0);
  BOOST_TEST(bessel_k(0, 0.0) == infinity);
  BOOST_TEST(log_bessel_i(0, 0.0) == 0);
  BOOST_TEST(log_bessel_i(1, 0.0) == -infinity);
  BOOST_TEST(log_bessel_k(1, 0.0) == infinity);
  BOOST_TEST(bessel_i_ratio(3, 0.0) == 0);
  BOOST_TEST(bessel_k_ratio(3, 0.0) == infinity);
  BOOST_TEST(bessel_ik(4, 0.0, 0.0) == 0.125);
  BOOST_TEST(bessel_ik(0, 0.0, 0.0) == infinity);
  BOOST_TEST(bessel_ik(1, 0.0, 2.0) == 0);
  BOOST_TEST(bessel_ik(1, 2.0, 0.0) == infinity);
  BOOST_TEST(ulps_from_arb(bessel_ik(0, 0.0, 2.0), {Function::k, 0, 2}) <= 1);
}

BOOST_AUTO_TEST_CASE(reflections) {
  BOOST_TEST(bessel_j(-3, 2.0) == -bessel_j(3, 2.0));
  BOOST_TEST(bessel_j(3, -2.0) == -bessel_j(3, 2.0));
  BOOST_TEST(bessel_j(-3, -2.0) == bessel_j(3, 2.0));
  BOOST_TEST(bessel_j(-4, -2.0) == bessel_j(4, 2.0));
  BOOST_TEST(bessel_i(-3, 2.0) == bessel_i(3, 2.0));
  BOOST_TEST(bessel_i(-3, -2.0) == -bessel_i(3, 2.0));
  BOOST_TEST(log_bessel_k(-3, 2.0) == log_bessel_k(3, 2.0));
}

BOOST_AUTO_TEST_CASE(domain_errors) {
  const std::vector<Point> outside{{Function::log_i, -1.5, 1},      {Function::y, 0, -1},
                                   {Function::sph_j, -1, 1},        {Function::h1, 0, 1},
                                   {Function::j_prime_zero, -1, 1}, {Function::cross_zero, 0, 1, 1},
                                   {Function::cross_zero, 0, 1, 0}, {Function::y_zero, 0, infinity},
                                   {Function::j, 0.5, -1},          {Function::k, 1, -1},
                                   {Function::log_i, 1, -1},        {Function::i_ratio, -2, 1},
                                   {Function::j_zero, 1, 0},        {Function::j_zero, 1, 1.5},
                                   {Function::ik, 1, 1, -1},        {Function::i, 1, std::nan("")},
                                   {Function::i, std::nan(""), 1}};
  for (const Point& point : outside) {
    BOOST_CHECK_THROW(static_cast<void>(reference::evaluate_in<double>(point)), std::domain_error);
  }
  BOOST_CHECK_THROW(static_cast<void>(bessel_j(2e7, 1.0)), LimitExceeded);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
