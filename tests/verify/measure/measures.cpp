#include "support/support.hpp"

#include <besselcert/verify/boost_test.hpp>
#include <besselcert/verify/error_bins.hpp>

namespace besselcert::test {

using namespace verify;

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
  verify::detail::ErrorBins bins(10, 50);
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

}  // namespace besselcert::test
