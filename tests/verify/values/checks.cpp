#include <besselcert/verify/check.hpp>
#include <besselcert/verify/diff.hpp>

#include <functional>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace verify;

/// Twenty rows of a function, with values from `compute`.
std::vector<CheckRow> rows_of(Function function, const std::function<double(Point)>& compute) {
  std::vector<CheckRow> rows;
  for (std::size_t i = 1; i <= 20; ++i) {
    const Point point{
        function, 5,
        function == Function::j_zero ? static_cast<double>(i + 1) : 0.37 * static_cast<double>(i)};
    rows.push_back({i, point, compute(point)});
  }
  return rows;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(checks)

BOOST_AUTO_TEST_CASE(statistics_of_known_errors) {
  // K_{3/2}/K_{1/2} = 1 + 1/x is exact here.
  std::vector<CheckRow> rows;
  for (const int ulps : {0, 0, 3, 4, 5}) {
    rows.push_back({rows.size() + 1, {Function::k_ratio, 0.5, 4}, stepped(1.25, ulps)});
  }
  const CheckResult result = check(rows, {.max_ulp = 4.5});
  BOOST_TEST((result.verdict == Verdict::fail && result.failed == 1 && result.correctly_rounded == 2 &&
              result.worst.front().row.line == 5));
  BOOST_TEST(std::abs(result.max_ulp - 5) + std::abs(result.median_ulp - 3) +
                 std::abs(result.rms_ulp - std::sqrt(10)) <
             1e-8);
  BOOST_TEST((check(rows, {.max_ulp = 5.5}).verdict == Verdict::pass));
  BOOST_TEST((check({}).verdict == Verdict::undecided));
}

BOOST_AUTO_TEST_CASE(each_kind_of_failure_is_named) {
  const Point large{Function::i, 0, 713};
  const Point crossing{Function::j, 0, 2.404825557695773};
  const std::vector<std::tuple<Point, double, Failure>> cases{
      {large, std::nan(""), Failure::nan},
      {large, infinity, Failure::early_overflow},
      {{Function::k, 100, 746}, 0, Failure::early_underflow},
      {large, -right(large), Failure::wrong_sign},
      {crossing, 1e-17, Failure::near_zero},
      {large, stepped(right(large), 9), Failure::inaccurate},
      {{Function::i, 0, 800}, infinity, Failure::none},
      {{Function::k, 0, 1e300}, 0, Failure::none},
      {{Function::k, 1, 0}, infinity, Failure::none}};
  for (const auto& [point, value, failure] : cases) {
    BOOST_TEST(name(check(std::vector<CheckRow>{{1, point, value}}).worst.front().failure) == name(failure));
  }
  BOOST_TEST(
      (check(std::vector<CheckRow>{{1, crossing, 1e-17}}, {.yardstick = {.measure = Measure::envelope}})
           .verdict == Verdict::pass));
}

BOOST_AUTO_TEST_CASE(each_false_alarm_is_noticed_and_still_fails) {
  const auto as = [](Function function, double order_shift = 0, double x_shift = 0) {
    return [=](const Point& p) {
      return right({function, p.order.nearest() + order_shift, p.x.nearest() + x_shift});
    };
  };
  const std::vector<std::pair<std::vector<CheckRow>, FalseAlarm>> cases{
      {rows_of(Function::j, as(Function::j, 1)), FalseAlarm::order_above},
      {rows_of(Function::i_ratio, as(Function::i_ratio, -1)), FalseAlarm::order_below},
      {rows_of(Function::j_zero, as(Function::j_zero, 0, 1)), FalseAlarm::index_above},
      {rows_of(Function::j_zero, as(Function::j_zero, 0, -1)), FalseAlarm::index_below},
      {rows_of(Function::k, as(Function::k_scaled)), FalseAlarm::scaled},
      {rows_of(Function::i_scaled, as(Function::i)), FalseAlarm::unscaled},
      {rows_of(Function::k_ratio, [](const Point& p) { return 1 / right(p); }), FalseAlarm::inverted_ratio},
      {rows_of(Function::k, [](const Point& p) { return static_cast<float>(right(p)); }),
       FalseAlarm::float_results},
      {rows_of(Function::k,
               [](const Point& p) {
                 return right({p.function, 5, static_cast<double>(static_cast<float>(p.x.nearest()))});
               }),
       FalseAlarm::float_inputs}};
  for (const auto& [rows, alarm] : cases) {
    const CheckResult result = check(rows);
    BOOST_TEST((result.verdict == Verdict::fail && result.false_alarms == std::vector{alarm}), name(alarm));
  }
  BOOST_TEST(
      check(rows_of(Function::k, [](const Point& p) { return right(p) * (1 + 1e-9); })).false_alarms.empty());
}

BOOST_AUTO_TEST_CASE(short_printing_is_undecided_unless_a_value_is_wrong_even_so) {
  std::vector<CheckRow> rows = rows_of(Function::k_ratio, [](const Point& p) {
    return static_cast<double>(BigFloat(BigFloat(right(p)).to_string(12)));
  });
  for (CheckRow& row : rows) row.value_printing = {12, row.value >= 10 ? -10 : -11};
  BOOST_TEST((check(rows).verdict == Verdict::undecided &&
              check(rows).false_alarms.front() == FalseAlarm::few_digits));
  rows.back().value += 2e-11;
  BOOST_TEST((check(rows).verdict == Verdict::fail));
}

BOOST_AUTO_TEST_CASE(a_diff_applies_each_columns_tolerance) {
  const auto verdict = [](const Tolerance& tolerance, const DiffCell& value, const DiffCell& reference) {
    Differ differ({{"a", tolerance}}, FloatType::binary64);
    differ.add_row(1, {&value, 1}, {&reference, 1});
    return name(differ.result().verdict);
  };
  const DiffCell one{"1", 1};
  BOOST_TEST(verdict({}, {"", stepped(1, 4)}, one) == "pass");
  BOOST_TEST(verdict({}, {"", stepped(1, 5)}, one) == "fail");
  BOOST_TEST(verdict({.absolute = 1e-40}, {"", 1 + BigFloat(0.9e-40)}, one) == "pass");
  BOOST_TEST(verdict({.absolute = 1e-40}, {"", 1 + BigFloat(1.1e-40)}, one) == "fail");
  BOOST_TEST(verdict({.relative = 0.1}, {"", 109}, {"", 100}) == "pass");
  BOOST_TEST(verdict({.relative = 0.1}, {"", 111}, {"", 100}) == "fail");
  BOOST_TEST(verdict({.absolute = 1e300}, {"", std::nan("")}, {"", std::nan("")}) == "fail");
  BOOST_TEST(verdict({}, {"one"}, one) == "fail");
  BOOST_TEST(verdict({}, {"one"}, {"one"}) == "undecided");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
