#include <boost/test/unit_test.hpp>

#include <array>
#include <cmath>
#include <string>

#include "report/render/plot.hpp"

namespace besselcert::test {
namespace {

using report::Axis;
using report::Mark;
using report::Plot;
using report::Scale;

bool svg_has(const std::string& svg, const std::string& text) { return svg.find(text) != std::string::npos; }

}  // namespace

BOOST_AUTO_TEST_SUITE(plots)

BOOST_AUTO_TEST_CASE(a_linear_axis_keeps_signs_and_short_labels) {
  const Plot plot{.x_label = "r",
                  .y_label = "error",
                  .series = {{"", 0, Mark::curve, {{0, -3e-7}, {1, 1.5e-7}}}},
                  .y_scale = Scale::linear};
  const std::string svg = to_svg(plot);
  BOOST_TEST(svg_has(svg, ">-2e-07<"));
  BOOST_TEST(svg_has(svg, ">0<"));
  BOOST_TEST(!svg_has(svg, "h0"));
  const Axis axis(std::array{-3.0, 1.0}, Scale::linear, 0, 100);
  BOOST_TEST(axis.covers(0));
  BOOST_TEST(!axis.covers(2));
  BOOST_TEST(axis.pixel(-1) == 50);
}

BOOST_AUTO_TEST_CASE(a_nan_is_left_out) {
  const Plot plot{.x_label = "r",
                  .y_label = "u",
                  .series = {{"", 0, Mark::curve, {{0, 1}, {1, std::nan("")}, {2, 3}}}},
                  .y_scale = Scale::linear};
  BOOST_TEST(!svg_has(to_svg(plot), "nan"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
