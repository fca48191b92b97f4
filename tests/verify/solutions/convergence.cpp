// The rule for an order of convergence, on errors that are made to order.
#include <besselcert/verify/convergence.hpp>

#include <boost/test/unit_test.hpp>

#include <cmath>
#include <stdexcept>
#include <vector>

namespace besselcert::test {
namespace {

using verify::detail::GridError;
using verify::detail::OrderObstacle;

/// The spacing halves from each error to the next.
std::vector<GridError> on_halved_grids(const std::vector<double>& errors, double uncertainty = 0) {
  std::vector<GridError> grids;
  double spacing = 1.0 / 32;
  for (const double error : errors) {
    grids.push_back({.spacing = spacing, .error = error, .uncertainty = uncertainty});
    spacing /= 2;
  }
  return grids;
}

std::string_view order_verdict(const std::vector<GridError>& grids, double min_order = 1.9) {
  return name(judge_order(grids, 1, min_order).verdict);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(convergence)

BOOST_AUTO_TEST_CASE(a_clear_order_decides) {
  BOOST_TEST(order_verdict(on_halved_grids({4e-3, 1e-3})) == "pass");
  BOOST_TEST(order_verdict(on_halved_grids({4e-3, 1e-3, 2.5e-4})) == "pass");
  BOOST_TEST(order_verdict(on_halved_grids({1e-2, 1e-5, 1e-13}), 6) == "pass");
  BOOST_TEST(order_verdict(on_halved_grids({4e-3, 2e-3})) == "fail");
  BOOST_TEST(order_verdict(on_halved_grids({4e-3, 1e-3, 9e-4})) == "fail");
  BOOST_TEST(order_verdict(on_halved_grids({2, 2})) == "fail");
  BOOST_TEST(order_verdict(on_halved_grids({std::nan(""), 4e-3, 1e-3})) == "fail");
}

BOOST_AUTO_TEST_CASE(each_obstacle_leaves_it_undecided) {
  const std::vector<std::pair<std::vector<GridError>, OrderObstacle>> cases{
      {on_halved_grids({4e-14, 1e-14}), OrderObstacle::rounding},
      {on_halved_grids({1e-14, 4e-14}), OrderObstacle::rounding},
      {on_halved_grids({0, 0}), OrderObstacle::rounding},
      {on_halved_grids({4e-3, 1e-3}, 2e-4), OrderObstacle::uncertainty},
      {on_halved_grids({4e-3, 2e-3}, 1e-3), OrderObstacle::uncertainty},
      {on_halved_grids({0.8, 0.2}), OrderObstacle::coarse},
      {on_halved_grids({0.8, 0.6}), OrderObstacle::coarse},
      {on_halved_grids({0.2, 4e-3, 1e-3}), OrderObstacle::unsteady},
      {on_halved_grids({4e-2, 4e-3, 1.5e-3}), OrderObstacle::unsteady},
      {on_halved_grids({0.1, 2e-3}), OrderObstacle::unconfirmed},
      {on_halved_grids({3.5e-2, 1e-2}), OrderObstacle::near_limit}};
  for (const auto& [grids, obstacle] : cases) {
    BOOST_TEST_CONTEXT("errors " << grids[0].error << ", " << grids[1].error) {
      BOOST_TEST(order_verdict(grids) == "undecided");
      BOOST_TEST(static_cast<int>(judge_order(grids, 1, 1.9).obstacle) == static_cast<int>(obstacle));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_order_of_the_files_does_not_matter) {
  const GridError fine{.spacing = 0.01, .error = 1e-3};
  const GridError good{.spacing = 0.02, .error = 4e-3};
  const GridError bad{.spacing = 0.02, .error = 1e-3};
  BOOST_TEST(order_verdict({fine, good}) == "pass");
  BOOST_TEST(order_verdict({good, bad, fine}) == "undecided");
  BOOST_TEST(order_verdict({fine, bad, good}) == "undecided");
  BOOST_CHECK_THROW(order_verdict({good, bad}), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
