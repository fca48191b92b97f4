#define BOOST_TEST_MODULE ratio
#include <boost/test/unit_test.hpp>

#include <besselcert/verify/boost_test.hpp>

#include "ratio.hpp"
#include "ratio_table.hpp"

using namespace besselcert;

BOOST_AUTO_TEST_CASE(one_value) {
  BOOST_TEST(verify::within_ulp(ratio(24, 128), {Function::i_ratio, 24, 128}, 4));
}

BOOST_AUTO_TEST_CASE(a_whole_table) {
  BOOST_TEST(verify::table_within_ulp(
      besselcert_table::rows, [](const auto& row) { return ratio(row.order, row.x); }, 32));
}
