#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/verify/exhaustive.hpp>

#include <bit>
#include <cstdint>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using verify::BlockCandidate;
using verify::CheckResult;
using verify::ExhaustiveOptions;
using verify::Measure;

BlockCandidate each(const std::function<double(double order, double x)>& function) {
  return [function](double order, std::span<const double> x, std::span<double> values) {
    for (std::size_t i = 0; i < x.size(); ++i) values[i] = function(order, x[i]);
  };
}

/// The library's values, with seeded faults of every kind.
BlockCandidate faulty(Function function, FloatType type) {
  return each([=](double order, double x) {
    const double value = evaluate(function, order, x);
    Random random(std::bit_cast<std::uint64_t>(x));
    const std::array<double, 6> wild{0, -value, infinity, -infinity, std::nan(""), 1};
    const double noise = 3 * epsilon(type) * random.uniform(-1, 1) *
                         (random.below(2) == 0 ? value : std::min(std::abs(value), 0.1));
    return round_to(type, random.below(500) == 0 && x > 40 ? wild.at(random.below(6))
                          : std::isfinite(value)           ? value + noise
                                                           : value);
  });
}

/// Every input goes through MPFR, in the order in which the search made its calls.
void agrees_with_the_checker(ExhaustiveOptions options) {
  options.check.max_ulp = 2;
  const BlockCandidate code = faulty(options.function, options.check.yardstick.type);
  std::vector<verify::CheckRow> rows;
  const CheckResult found = verify::hunt_exhaustively(
      [&](double order, std::span<const double> x, std::span<double> values) {
        code(order, x, values);
        for (std::size_t i = 0; i < x.size(); ++i) {
          rows.push_back({rows.size() + 1, {options.function, order, x[i]}, values[i]});
        }
      },
      options);
  verify::Checker checker(options.check);
  checker.add(rows);
  const CheckResult expected = checker.result();
  BOOST_TEST_CONTEXT(to_string(rows.front().point)) {
    BOOST_TEST(found.rows == expected.rows);
    BOOST_TEST(found.correctly_rounded == expected.correctly_rounded);
    BOOST_TEST((found.failures == expected.failures));
    for (std::size_t i = 0; i < expected.worst.size(); ++i) {
      const verify::Finding& worst = expected.worst[i];
      BOOST_TEST((found.worst.at(i).ulp == worst.ulp || std::abs(found.worst.at(i).ulp - worst.ulp) <= 2e-9));
    }
    BOOST_TEST((found.worst.front().row.point == expected.worst.front().row.point));
  }
}

ExhaustiveOptions floats_around(Function function, double order, double x, Measure measure) {
  return {function,
          {order},
          x - 1e-4 * std::abs(x),
          x + 1e-4 * std::abs(x),
          {.yardstick = {FloatType::binary32, measure}}};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(exhaustive)

BOOST_AUTO_TEST_CASE(it_agrees_with_mpfr_on_every_input) {
  using enum Function;
  for (const Measure measure : {Measure::ulp, Measure::envelope}) {
    for (const Point& centre : std::vector<Point>{{j, 0, 2.404825},
                                                  {j, 1, -1024},
                                                  {y, 0, 0.75},
                                                  {y, 1, 3e30},
                                                  {j, 50, 50},
                                                  {y_prime, 2, 1e5},
                                                  {sph_j, 3, -7e6},
                                                  {i, 0, 91.9},
                                                  {k, 0.25, 95},
                                                  {log_k, 0, 0.45}}) {
      agrees_with_the_checker(
          floats_around(centre.function, centre.order.nearest(), centre.x.nearest(), measure));
    }
  }
  agrees_with_the_checker({j, {2}, -3, 200, {.yardstick = {FloatType::binary16, Measure::envelope}}});
  agrees_with_the_checker({k, {1.5}, 1e-3, 1e4, {.yardstick = {FloatType::bfloat16}}});
  agrees_with_the_checker({j_zero, {0}, 1, 300, {.yardstick = {FloatType::bfloat16}}});
}

BOOST_AUTO_TEST_CASE(it_tries_each_number_once) {
  std::vector<double> tried;
  const CheckResult result = verify::hunt_exhaustively(
      each([&](double, double x) { return tried.emplace_back(x) * 0; }),
      {Function::j, {4}, -infinity, infinity, {.yardstick = {FloatType::binary16}}});
  BOOST_TEST(result.rows == 2U * 31 * 1024 - 1);
  BOOST_TEST(tried.size() == result.rows);
  BOOST_TEST((std::ranges::adjacent_find(tried, std::greater_equal<>()) == tried.end()));
  BOOST_TEST(std::ranges::all_of(tried, [](double x) { return round_to(FloatType::binary16, x) == x; }));
}

BOOST_AUTO_TEST_CASE(one_bad_input_among_millions_is_found_on_any_number_of_threads) {
  constexpr double planted = 0x1.234566p40;
  const double bad = static_cast<float>(right({Function::j, 0, planted}) * (1 + 20 * 0x1p-24));
  const BlockCandidate code =
      each([&](double, double x) { return x == planted ? bad : static_cast<float>(::j0(x)); });
  std::vector<std::vector<std::size_t>> calls;
  for (const int threads : {1, 3}) {
    with_threads(threads, [&] {
      const CheckResult result = verify::hunt_exhaustively(code, {Function::j, {0}, 0x1p40, 0x1.4p40});
      BOOST_TEST(result.failed == 1U);
      BOOST_TEST(result.filtered > result.rows / 2);
      BOOST_TEST(result.confirmed > 10U);
      BOOST_TEST(result.correctly_rounded == result.rows - 1);
      BOOST_TEST(result.worst.front().row.point.x.nearest() == planted);
      const BigFloat truth = reference::enclose({Function::j, 0, planted}, 90).value;
      BOOST_TEST(std::abs(result.max_ulp - ulp_error(FloatType::binary32, bad, truth)) < 1e-9);
      calls.emplace_back();
      for (const verify::Finding& finding : result.worst) calls.back().push_back(finding.row.line);
    });
  }
  BOOST_TEST(calls[0] == calls[1]);
}

// J₁(x) is just below x/2, so where that is a tie it rounds down. Halving rounds to even, which is up in half
// of them.
BOOST_AUTO_TEST_CASE(ties_among_the_subnormals_are_decided) {
  const CheckResult result =
      verify::hunt_exhaustively(each([](double, double x) { return static_cast<float>(x / 2); }),
                                {Function::j, {1}, 0x1p-149, 0x1p-129});
  BOOST_TEST(result.rows == 1U << 20U);
  BOOST_TEST(result.correctly_rounded == 3U << 18U);
  BOOST_TEST(result.max_ulp == 0.5);
}

// J₀ and its envelope are both just below 1, where the spacing is half that above.
BOOST_AUTO_TEST_CASE(the_side_of_a_power_of_two_is_decided) {
  for (const Measure measure : {Measure::ulp, Measure::envelope}) {
    const CheckResult result = verify::hunt_exhaustively(
        each([](double, double) { return 1 + 0x1p-23; }),
        {Function::j, {0}, 1e-30, 1.001e-30, {.yardstick = {FloatType::binary32, measure}, .max_ulp = 1.5}});
    BOOST_TEST(result.max_ulp == 2);
    BOOST_TEST(result.failed == result.rows);
  }
}

BOOST_AUTO_TEST_CASE(where_there_is_no_real_value_only_nan_is_right) {
  const CheckResult result = verify::hunt_exhaustively(
      each([](double, double x) { return x == -2 ? 0 : round_to(FloatType::binary16, ::y0(x)); }),
      {Function::y, {0}, -4, 4, {.yardstick = {FloatType::binary16}}});
  BOOST_TEST(result.correctly_rounded == result.rows - 1);
  BOOST_TEST((result.failures == std::map<verify::Failure, std::size_t>{{verify::Failure::not_real, 1}}));
  BOOST_TEST(result.worst.front().row.point.x.nearest() == -2);
}

BOOST_AUTO_TEST_CASE(what_cannot_be_finished_is_refused) {
  BOOST_CHECK_THROW(verify::ExhaustiveSearch({Function::j, {0}, 1, 2, {}}), LimitExceeded);
  BOOST_CHECK_THROW(
      verify::ExhaustiveSearch({.orders = {0, 1}, .x_low = 1, .x_high = 2, .most_inputs = 1U << 24U}),
      LimitExceeded);
  BOOST_CHECK_THROW(verify::ExhaustiveSearch({Function::k_ratio, {0}, -1, 1}), std::domain_error);
  BOOST_CHECK_THROW(verify::ExhaustiveSearch({Function::h1, {0}, 1, 2}), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
