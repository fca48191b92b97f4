// The hard places of the family: beside zeros, at the ends, and at orders beyond Arb's reach.
#include "balls/ball_zeros.hpp"
#include "support/support.hpp"

namespace besselcert::test {
namespace {

using enum Function;

/// The doubles at and near each zero, from one apart to a thousandth of a wave.
template <typename T>
void add_beside(Worst& worst, Function function, double order, double zero, Random& random) {
  for (const double offset : {0.0, random.log_uniform(1e-15, 1e-6), -random.log_uniform(1e-6, 0.1)}) {
    const auto x = static_cast<T>(zero + offset * std::min(zero, 1.0));
    const auto n = static_cast<T>(order);
    const Point point{function, static_cast<double>(n), static_cast<double>(x)};
    worst.add(ulps_from_arb(evaluate(function, n, x), point), to_string(point));
  }
}

/// Between two points at which the function has opposite signs.
double bisect(Function function, double order, double low, double high) {
  const bool rises = evaluate(function, order, low) < 0;
  for (int step = 0; step < 64; ++step) {
    const double middle = (low + high) / 2;
    ((evaluate(function, order, middle) < 0) == rises ? low : high) = middle;
  }
  return low;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(family)

BOOST_AUTO_TEST_CASE(values_beside_a_zero_are_within_one_ulp) {
  Random random(21);
  Worst worst;
  const auto add = [&](Function function, double order, double zero) {
    add_beside<double>(worst, function, order, zero, random);
    add_beside<float>(worst, function, order, zero, random);
    add_beside<BigFloat>(worst, function, order, zero, random);
  };
  for (int i = 0; i < 40; ++i) {
    const double n = random.order(2e3);
    const double index = std::floor(random.log_uniform(1, i % 4 == 0 ? 1e9 : 30));
    const double negative = -random.hard_order(n);
    add(j, n, evaluate(j_zero, n, index));
    add(y, n, evaluate(y_zero, n, index));
    add(j, negative, evaluate(j_zero, negative, index));
    add(y, negative, evaluate(y_zero, negative, index));
    add(j_prime, n, evaluate(j_prime_zero, n, index));
    add(y_prime, n, evaluate(y_prime_zero, n, index));
    add(sph_y, n, evaluate(y_zero, n + 0.5, index));
    add(log_i, n + 1, bisect(log_i, n + 1, 0.1, n + 4));
    add(log_k, n, bisect(log_k, n, 0.1, n + 4));
    const double odd = -(2 * std::floor(n / 20) + random.uniform(1.01, 1.99));
    add(Function::i, odd, bisect(Function::i, odd, 0.01, 2 - odd));
  }
  worst.add(ulps_from_arb(evaluate(sph_k, 3, bisect(sph_k, 3, -3, -2)), {sph_k, 3, bisect(sph_k, 3, -3, -2)}),
            "sph_k");
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(the_wronskians_hold_up_to_the_highest_order) {
  const WorkingPrecision precision(digits_to_bits(50));
  const BigFloat pi = acos(BigFloat(-1));
  Random random(22);
  Worst worst;
  for (int k = 0; k < 200; ++k) {
    const double size = random.log_uniform(1e3, 1e7);
    const BigFloat n = k % 4 == 0 ? -size : k % 4 == 1 ? std::floor(size) : size;
    const BigFloat x = std::clamp(random.argument(size), 1e-30, 1e12);
    const auto add = [&](Function f, Function f_prime, Function g, Function g_prime,
                         const BigFloat& wronskian) {
      const BigFloat a = evaluate(f, n, x) * evaluate(g_prime, n, x);
      const BigFloat b = evaluate(f_prime, n, x) * evaluate(g, n, x);
      worst.add(static_cast<double>(abs(a - b - wronskian) / (abs(a) + abs(b))),
                to_string(Point{f, static_cast<double>(n), static_cast<double>(x)}));
    };
    // DLMF 10.5.2, 10.28.2, 10.50.1 and 10.50.2.
    add(j, j_prime, y, y_prime, 2 / (pi * x));
    add(i, i_prime, Function::k, k_prime, -1 / x);
    if (n < 0) continue;
    add(sph_j, sph_j_prime, sph_y, sph_y_prime, 1 / (x * x));
    add(sph_i, sph_i_prime, sph_k, sph_k_prime, -pi / (2 * x * x));
  }
  BOOST_TEST(worst.within(1e-49));
}

BOOST_AUTO_TEST_CASE(at_the_highest_orders_double_and_float_agree_with_fifty_digits) {
  Random random(23);
  Worst worst;
  for (const Function function : all_functions) {
    for (int k = 0; k < (takes_index(function) ? 4 : 30); ++k) {
      const Point point = random.point(function, 1e7);
      const double n = std::copysign(static_cast<float>(random.log_uniform(1e5, 1e7)), point.order.nearest());
      const double x = takes_index(function)
                           ? k + 1.0
                           : static_cast<float>(std::clamp(random.argument(std::abs(n)), 1e-30, 1e30));
      const double other = takes_index(function) ? 1.5 : x;
      const BigFloat truth = evaluate(function, BigFloat(n), BigFloat(x), BigFloat(other));
      const float single =
          evaluate(function, static_cast<float>(n), static_cast<float>(x), static_cast<float>(other));
      worst.add(std::max(verify::ulp_error(FloatType::binary64, evaluate(function, n, x, other), truth),
                         verify::ulp_error(FloatType::binary32, single, truth)),
                to_string(Point{function, n, x, other}));
    }
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(the_zeros_interlace) {
  // DLMF 10.21.3: ν ≤ j′₁ < y₁ < y′₁ < j₁ < j′₂ < …
  for (const double order : {1e-300, 0.3, 1.0, 77.5, 1e4, 1e7}) {
    double previous = order;
    for (int index = 1; index <= 25; ++index) {
      for (const Function function : {j_prime_zero, y_zero, y_prime_zero, j_zero}) {
        const double zero = evaluate(function, order, static_cast<double>(index));
        BOOST_TEST(zero > previous, to_string(Point{function, order, index}));
        previous = zero;
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(each_change_of_sign_is_a_zero_of_the_next_index) {
  const auto expect_all = [](Function zero, double order, double ratio, double step, auto value) {
    double index = 1;
    for (double x = step; index <= 6; x += step) {
      if ((value(x) < 0) == (value(x + step) < 0)) continue;
      const double found = evaluate(zero, order, index, ratio);
      BOOST_TEST((found >= x && found <= x + step), to_string(Point{zero, order, index, ratio}));
      ++index;
    }
  };
  for (const double n : {-0.4, -0.6, -0.99, -2.5, -7.0, -11.000001, -11.999999, -12.499999}) {
    expect_all(j_zero, n, 1, 0.013, [n](double x) { return bessel_j(n, x); });
    expect_all(y_zero, n, 1, 0.013, [n](double x) { return bessel_y(n, x); });
  }
  for (const double n : {0.0, 0.4, 3.0, 25.0}) {
    for (const double ratio : {0.2, 0.97, 1.5, 40.0}) {
      const auto cross = [=](Function f, Function g) {
        return [=](double x) {
          return evaluate(f, n, x) * evaluate(g, n, ratio * x) -
                 evaluate(g, n, x) * evaluate(f, n, ratio * x);
        };
      };
      const double step = 0.1 / std::max(ratio, 1.0);
      expect_all(cross_zero, n, ratio, step, cross(j, y));
      expect_all(cross_prime_zero, n, ratio, step, cross(j_prime, y_prime));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_proof_of_any_zero_rejects_a_wrong_value_and_a_wrong_index) {
  using reference::detail::Ball, reference::detail::ZeroClaim;
  const WorkingPrecision precision(200);
  for (const Function function : {j_zero, y_zero, j_prime_zero, y_prime_zero, cross_zero, cross_prime_zero}) {
    const FunctionInfo& f = function_info(function);
    const double order = f.orders == FunctionInfo::Orders::any ? -30.25 : 30.25;
    const auto proven = [&](double index, const Ball& candidate) {
      const ZeroClaim claim{order, index, candidate, 100};
      return (takes_y(function) ? ball_cross_zero(f.derivative, 2, claim)
                                : ball_zero(f.kind, f.derivative, claim))
          .is_finite();
    };
    const Ball second(evaluate(function, BigFloat(order), BigFloat(2), BigFloat(2)));
    BOOST_TEST(proven(2, second));
    BOOST_TEST(!(proven(1, second) || proven(3, second) || proven(4, second) || proven(2, second + 1e-20)));
  }
}

BOOST_AUTO_TEST_CASE(the_limits_at_both_ends_are_those_that_the_values_approach) {
  const auto approached = [](const BigFloat& value) {
    const double rounded = static_cast<double>(value);
    return std::abs(rounded) > 1e3     ? std::copysign(infinity, rounded)
           : std::abs(rounded) < 1e-30 ? 0
                                       : rounded;
  };
  const BigFloat tiny = ldexp(BigFloat(1), -16000);
  for (const Function function : all_functions) {
    if (takes_index(function)) continue;
    for (const double order :
         {0.0, 0.25, 0.5, 1.0, 1.5, 2.0, -0.25, -0.5, -0.75, -1.0, -1.25, -1.5, -2.0, -2.5, -3.0}) {
      if (order < 0 && function_info(function).orders != FunctionInfo::Orders::any) continue;
      for (const double x : {0.0, infinity, -infinity}) {
        const Point point{function, order, x};
        if (x < 0 && (!takes_complex(function) || value_kind(point) != reference::ValueKind::real)) continue;
        const double limit = evaluate(function, order, x);
        BOOST_TEST(limit == right(point), to_string(point));
        // ln K₀ diverges too slowly to be seen.
        if (function == log_k && x == 0 && order == 0) continue;
        const BigFloat near = x == 0 ? tiny : BigFloat(std::copysign(1e300, x));
        BOOST_TEST(limit == approached(evaluate(function, BigFloat(order), near)), to_string(point));
      }
    }
  }
  BOOST_TEST(evaluate(sph_k, 1, -1.0) == 0);
  BOOST_TEST(right({sph_k_prime, 0, -1}) == 0);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
