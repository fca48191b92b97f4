#include <besselcert/verify/hunt.hpp>

#include <functional>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace verify;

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

BOOST_AUTO_TEST_SUITE(hunts)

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
