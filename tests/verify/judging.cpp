#include "support/support.hpp"

#include <besselcert/verify/boost_test.hpp>
#include <besselcert/verify/diff.hpp>
#include <besselcert/verify/gate.hpp>
#include <besselcert/verify/hunt.hpp>

#include <functional>

namespace besselcert::test {
namespace {

using namespace verify;

double right(const Point& point) { return static_cast<double>(reference::enclose(point, 70).value); }

double stepped(double x, int ulps) {
  return verify::detail::from_ordinal(verify::detail::ordinal(x) + static_cast<std::uint64_t>(ulps));
}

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

GateResult gate_at(double error, Verdict verdict = Verdict::pass, double x = 1) {
  return {.measured = {"g", "J", error, {{Function::j, 0, x}}}, .verdict = verdict, .has_figure = true};
}

GateResult applied(Baseline& baseline, GateResult result, BaselineMode mode) {
  std::vector results{std::move(result)};
  baseline.apply(results, mode);
  return results.front();
}

/// The library's own values, spoiled by so many ULP.
Candidate with_fault(std::function<double(double order, double x)> ulps) {
  return [ulps = std::move(ulps)](std::span<const Point> points) {
    std::vector<double> values;
    for (const Point& p : points) {
      values.push_back(reference::evaluate_in<double>(p) *
                       (1 + 0x1p-52 * ulps(p.order.nearest(), p.x.nearest())));
    }
    return values;
  };
}

}  // namespace

BOOST_AUTO_TEST_SUITE(measures)

BOOST_AUTO_TEST_CASE(ulps_are_taken_at_the_unrounded_truth) {
  const auto ulps = [](double value, const BigFloat& truth) {
    return ulp_error(FloatType::binary64, value, truth);
  };
  BOOST_TEST(ulps(1 + 0x1p-52, 1) == 1);
  BOOST_TEST(ulps(1, 1 - BigFloat(0x1p-55)) == 0.25);
  BOOST_TEST(ulps(0, 1.5e-323) == 3);
  BOOST_TEST(ulps(5e-324, 0) == 1);
  BOOST_TEST(ulps(infinity, BigFloat("1e400")) == 0);
  BOOST_TEST(ulps(-infinity, BigFloat("1e400")) == infinity);
  BOOST_TEST(ulps(infinity, 1e308) == infinity);
  BOOST_TEST(ulps(1e308, infinity) == infinity);
  BOOST_TEST(ulps(std::nan(""), 1) == infinity);
  BOOST_TEST(ulp_error(FloatType::binary32, 1 + 0x1p-22, 1) == 2);
  BOOST_TEST(ulp_error(FloatType::binary32, infinity, 1e39) == 0);
  BOOST_TEST(eps_error(FloatType::binary64, std::vector<BigFloat>{4, 1 + 0x1p-49},
                       std::vector<BigFloat>{4, 1}) == 2);
  BOOST_TEST(eps_error(FloatType::binary64, std::vector<BigFloat>{4, std::nan("")},
                       std::vector<BigFloat>{4, 1}) == infinity);
}

BOOST_AUTO_TEST_CASE(bins_stay_few_and_keep_the_worst) {
  Random random(1);
  ErrorBins bins(10, 50);
  for (int i = 0; i < 20000; ++i) {
    bins.add({random.order(1e4), random.uniform(-5, 1e3), i == 777 ? 99 : random.uniform(0, 1)});
  }
  BOOST_TEST(bins.points().size() <= 500U);
  BOOST_TEST(std::ranges::max(bins.points(), {}, &ErrorPoint::error).error == 99);
}

BOOST_AUTO_TEST_CASE(the_boost_test_assertions_can_fail) {
  const Point point{Function::k, 2, 0.5};
  BOOST_TEST(within_ulp(right(point), point, 0.5));
  BOOST_TEST(within_ulp(static_cast<float>(right(point)), point, 0.5));
  BOOST_TEST(!within_ulp(stepped(right(point), 3), point, 2));
  struct Row {
    const char* function;
    double order, x, y;
    const char* text;
  };
  const std::vector<Row> table{{"K_ratio", 0.5, 8, 8, "1.125"}, {"K_ratio", 0.5, 4, 4, "1.25"}};
  BOOST_TEST(table_within_ulp(
      table, [](const Row& row) { return 1 + 1 / row.x; }, 0));
  const auto spoiled = table_within_ulp(
      table, [](const Row& row) { return stepped(1 + 1 / row.x, row.x == 4 ? 9 : 2); }, 1);
  BOOST_TEST((!spoiled && spoiled.message().substr(0, 15) == "K_ratio(0.5, 4)"));
  BOOST_TEST(!table_within_ulp(
      std::vector<Row>(), [](const Row& row) { return row.x; }, 1));
}

BOOST_AUTO_TEST_SUITE_END()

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

BOOST_AUTO_TEST_SUITE(gates)

BOOST_AUTO_TEST_CASE(a_baseline_only_tightens) {
  Baseline baseline;
  applied(baseline, gate_at(9, Verdict::fail), BaselineMode::loosen);
  BOOST_TEST(baseline.records().empty());
  applied(baseline, gate_at(2.123456789), BaselineMode::update);
  BOOST_TEST((applied(baseline, gate_at(2.123456789), BaselineMode::compare).trend == Trend::same));
  BOOST_TEST((applied(baseline, gate_at(2.2), BaselineMode::update).verdict == Verdict::fail));
  applied(baseline, gate_at(1), BaselineMode::compare);
  BOOST_TEST(baseline.find("g")->error == 2.12346);
  applied(baseline, gate_at(1, Verdict::pass, 7), BaselineMode::update);
  BOOST_TEST((baseline.find("g")->error == 1 && baseline.find("g")->worst_inputs.size() == 2));
  BOOST_TEST((applied(baseline, gate_at(3), BaselineMode::loosen).verdict == Verdict::pass &&
              baseline.find("g")->error == 3));

  GateResult other = gate_at(0.1);
  other.measured.quantity = "K";
  BOOST_TEST((applied(baseline, other, BaselineMode::update).verdict == Verdict::undecided &&
              baseline.find("g")->quantity == "J"));
}

BOOST_AUTO_TEST_CASE(a_hunt_finds_planted_faults_that_random_sampling_misses) {
  const auto peak = [](double distance) { return 1e4 / (1 + std::abs(distance)); };
  const std::vector<std::pair<Function, Candidate>> faults{
      {Function::j,
       with_fault([](double n, double x) { return n > 50 && std::abs(x - n) < 1e-3 ? 1e4 : 0; })},
      {Function::k_scaled, with_fault([](double /*n*/, double x) { return x == 1024 ? 1e4 : 0; })},
      {Function::k, with_fault([](double n, double x) { return bessel_k(n, x) > 1.7e308 ? 1e16 : 0; })},
      {Function::i_ratio, with_fault([&](double /*n*/, double x) { return peak((x - 1234.5678) * 10); })},
      {Function::i_ratio, with_fault([&](double n, double x) {
         return peak(std::abs(n - 37) + 10 * std::abs(std::log(x / 61.7)));
       })}};
  for (std::size_t i = 0; i < faults.size(); ++i) {
    HuntOptions options{.function = faults[i].first, .x_low = 1e-3, .x_high = 1e5, .budget = 3000};
    for (int n = 0; n <= 100; ++n) options.orders.push_back(n);
    const CheckResult guided = hunt(faults[i].second, options);
    BOOST_TEST(hunt(faults[i].second, options).max_ulp == guided.max_ulp);
    options.strategy = Strategy::random;
    const CheckResult random = hunt(faults[i].second, options);
    BOOST_TEST_MESSAGE("fault " << i << ": guided " << guided.max_ulp << ", random " << random.max_ulp);
    BOOST_TEST((guided.rows == 3000 && guided.verdict == Verdict::fail && guided.max_ulp > 4000),
               "fault " << i << ": " << guided.max_ulp);
    BOOST_TEST(guided.max_ulp > 2 * random.max_ulp);
  }
}

BOOST_AUTO_TEST_CASE(a_hunt_ends_when_the_range_is_used_up) {
  const CheckResult result = hunt(with_fault([](double, double) { return 0; }),
                                  {.function = Function::j_zero, .orders = {0, 1}, .x_low = 1, .x_high = 5});
  BOOST_TEST((result.rows == 10 && result.verdict == Verdict::pass));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
