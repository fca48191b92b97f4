#include <besselcert/reference/quick_values.hpp>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

/// The share of its bound that the error of a quick value takes up.
void add_share(Worst& worst, const Point& point, int bits) {
  const std::optional<reference::QuickValue> quick = reference::quick_value(
      point.function, point.order.nearest(), point.x.nearest(), point.y.nearest(), bits);
  if (!quick) return;
  const WorkingPrecision precision(192);
  const BigFloat truth = reference::enclose(point, 110).value;
  const BigFloat value = ldexp(BigFloat(quick->high) + quick->low, quick->twos);
  if (std::abs(quick->twos) == reference::QuickValue::farthest) {
    const BigFloat ratio = abs(truth / value);
    BOOST_TEST((quick->twos > 0 ? ratio > 0.25 : ratio < 4), to_string(point));
    BOOST_TEST((truth == 0 || (truth < 0) == (value < 0)), to_string(point));
  } else {
    worst.add(static_cast<double>(abs(truth / value - 1)) / quick->relative_error, to_string(point));
  }
}

constexpr double wide_margin = 1.0 / 16;

struct Swept {
  std::vector<double> high, low, radius;

  Swept(Function function, double order, double first, double step, std::size_t count)
      : high(count), low(count), radius(count) {
    reference::sweep(function, order, first, step, {high, low, radius});
  }
};

}  // namespace

BOOST_AUTO_TEST_SUITE(quick_values)

BOOST_AUTO_TEST_CASE(every_function_is_well_within_its_bound) {
  Random random(1);
  Worst worst;
  for (const Function function : all_functions) {
    for (int i = 0; i < (takes_index(function) ? 0 : 150); ++i) {
      add_share(worst, random.point(function, 300), std::array{46, 75, 86}.at(random.below(3)));
    }
  }
  BOOST_TEST(worst.within(wide_margin));
  BOOST_TEST_MESSAGE(worst.within(wide_margin).message().str());
}

BOOST_AUTO_TEST_CASE(the_bound_holds_at_the_hard_places) {
  Worst worst;
  for (const double n : {0.0, 1.0, 0.5, 1e-9, 2.999999999, -2.5, -0.999999, -7.25, 30.0, 100.0, 1000.5}) {
    std::vector<double> places{5e-324, 1e-300, 1e-8, 2, 64, 700, 705.5, 745, 1e4, 1e22, 1.7e308};
    for (const double offset : {-3.0, -0.01, 0.0, 0.01, 3.0}) {
      places.push_back(std::abs(std::abs(n) + offset));
    }
    for (const Function zero : {Function::j_zero, Function::y_zero}) {
      for (const double index : {1.0, 2.0, 1e6}) places.push_back(right({zero, n, index}));
    }
    for (const Function function : {Function::j, Function::y, Function::i, Function::k, Function::j_prime}) {
      for (const double x : places) add_share(worst, {function, n, x}, 75);
    }
  }
  BOOST_TEST(worst.within(wide_margin));
  BOOST_TEST_MESSAGE(worst.within(wide_margin).message().str());
}

BOOST_AUTO_TEST_CASE(a_sweep_holds_the_true_values_and_is_narrow) {
  Random random(2);
  Worst share;
  Worst width;
  const WorkingPrecision precision(512);
  for (const Function function : all_functions) {
    for (int i = 0; i < (takes_index(function) || takes_y(function) ? 0 : 24); ++i) {
      const Point point = random.point(function, 100);
      const double order = static_cast<float>(point.order.nearest());
      const double start =
          i % 2 == 0 ? random.log_uniform(1e-37, 1e38) : std::clamp(point.x.nearest(), 1e-30, 1e30);
      const double step = std::ldexp(1, std::ilogb(start) - 23);
      const std::size_t count = 1 + random.below(1U << 14U);
      double first = std::floor(start / step) * step;
      if (i % 3 == 0 && function_info(function).arguments == FunctionInfo::Arguments::any &&
          value_kind(Point{function, order, -first}) == reference::ValueKind::real) {
        first = -first;
      }
      const Swept swept(function, order, first, step, count);
      for (const std::size_t k : {std::size_t{0}, random.below(count), count - 1}) {
        const Point at{function, order, first + static_cast<double>(k) * step};
        const BigFloat truth =
            reference::enclose(at, swept.radius[k] < 0x1p-90 * std::abs(swept.high[k]) ? 450 : 110).value;
        if (std::isinf(swept.high[k])) {
          BOOST_TEST((truth * std::copysign(1, swept.high[k]) > 0x1p300), to_string(at));
          continue;
        }
        const BigFloat error = abs(truth - swept.high[k] - swept.low[k]);
        share.add(error == 0 ? 0 : static_cast<double>(error / swept.radius[k]), to_string(at));
        if (abs(truth) > 0x1p-290) {
          width.add(static_cast<double>(swept.radius[k] / abs(truth)), to_string(at));
        }
      }
    }
  }
  BOOST_TEST(share.within(1));
  BOOST_TEST(width.within(0x1p-32));
}

BOOST_AUTO_TEST_CASE(a_sweep_knows_the_side_of_a_tie) {
  const Swept swept(Function::j, 1, 0x1p-130, 0x1p-149, 1000);
  BOOST_TEST(swept.high[1] == (0x1p-130 + 0x1p-149) / 2);
  BOOST_TEST(swept.low[1] + swept.radius[1] < 0);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
