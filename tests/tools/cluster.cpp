#include "jobs/cluster.hpp"

#include <boost/test/unit_test.hpp>

namespace besselcert::test {

BOOST_AUTO_TEST_SUITE(cluster)

BOOST_AUTO_TEST_CASE(work_is_dealt_out_by_cost) {
  const std::vector<std::vector<std::size_t>> expected{{2}, {0, 3, 1}};
  BOOST_TEST((jobs::cluster::balance(std::vector<double>{4, 2, 10, 3}, 2) == expected));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
