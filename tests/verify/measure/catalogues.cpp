// What verify/ knows of each function: its mix-ups, its envelope and its hard places.
#include <besselcert/verify/hunt.hpp>

#include <functional>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using enum Function;
using verify::ValueHint;

using Code = std::function<double(double order, double x)>;

std::vector<ValueHint> hints_for(Function function, double order, const Code& code) {
  std::vector<verify::CheckRow> rows;
  for (int x = 2; x < 22; ++x) rows.push_back({rows.size() + 1, {function, order, x}, code(order, x)});
  verify::Checker checker({});
  checker.add(rows);
  BOOST_TEST((checker.result().verdict == verify::Verdict::fail), name(function));
  return checker.result().false_alarms;
}

Code times(Function function, double factor) {
  return [=](double n, double x) { return factor * evaluate(function, n, x); };
}

}  // namespace

BOOST_AUTO_TEST_SUITE(catalogues)

BOOST_AUTO_TEST_CASE(a_reading_draws_its_hint_and_a_plain_error_none) {
  const auto expect = [](ValueHint hint, Function function, double order, const Code& code) {
    BOOST_TEST((hints_for(function, order, code) == std::vector{hint}), name(hint)
                                                                            << " for " << name(function));
  };
  expect(ValueHint::spherical, j, 3, times(sph_j, 1));
  expect(ValueHint::cylindrical, sph_y, 3, [](double n, double x) { return bessel_y(n + 0.5, x); });
  expect(ValueHint::opposite_sign, y, 2, times(y, -1));
  expect(ValueHint::opposite_sign, k, 3, times(k, -1));
  expect(ValueHint::unsigned_order, j, -2.25, [](double n, double x) { return bessel_j(-n, x); });
  expect(ValueHint::other_scaling, sph_k, 1, times(sph_k, 2 / std::numbers::pi));
  expect(ValueHint::other_scaling, sph_j, 1, [](double n, double x) { return x * evaluate(sph_j, n, x); });
  expect(ValueHint::index_below, j_prime_zero, 0,
         [](double n, double x) { return evaluate(j_prime_zero, n, x - 1); });
  BOOST_TEST(hints_for(y, 2, times(y, 1.01)).empty());
}

BOOST_AUTO_TEST_CASE(an_envelope_forgives_a_zero_crossing_but_is_not_swollen_by_a_pole) {
  const auto error = [](const Point& point, double off) {
    const double value = right(point) + off;
    return verify::measure({&point, 1}, {&value, 1}, {.measure = verify::Measure::envelope}).front().ulp;
  };
  for (const auto& [function, zero] :
       {std::pair(y, y_zero), {j_prime, j_prime_zero}, {y_prime, y_prime_zero}}) {
    const Point point{function, 0, evaluate(zero, 0.0, 1.0)};
    BOOST_TEST(error(point, 1e-17) < 1);
    BOOST_TEST(error(point, 1e-14) > 50);
  }
  BOOST_TEST(error({sph_j, 0, -std::numbers::pi}, 1e-17) < 1);
  for (const Function function : {j_prime, sph_j_prime}) BOOST_TEST(error({function, 0, 1e-6}, 1e-17) > 1e4);
}

BOOST_AUTO_TEST_CASE(a_hunt_finds_a_fault_that_shows_only_at_the_zeros) {
  for (const Function function : {y, j_prime, sph_y_prime, sph_j}) {
    const auto faulty = [](std::span<const Point> points) {
      std::vector<double> values;
      for (const Point& point : points) {
        const auto value = reference::evaluate_in<double>(point);
        values.push_back(std::abs(value) < 1e-13 ? 0 : value);
      }
      return values;
    };
    const double sign = function == sph_j ? -1 : 1;
    verify::HuntOptions options{.function = function, .orders = {function == y ? -2.25 : 2}};
    options.x_low = std::min(3 * sign, 40 * sign);
    options.x_high = std::max(3 * sign, 40 * sign);
    options.budget = 1000;
    options.check.yardstick.measure = verify::Measure::ulp;
    BOOST_TEST(hunt(faulty, options).max_ulp > 1e15, name(function));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
