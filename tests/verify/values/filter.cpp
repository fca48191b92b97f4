// Checker::tally() and ulp_errors() against the same rows judged in MPFR alone.
#include <besselcert/verify/check.hpp>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using verify::CheckOptions;
using verify::CheckResult;
using verify::CheckRow;
using verify::Measure;

/// Errors of up to a few ULP. One in `wild_one_in` is wrong in some other way.
std::vector<CheckRow> seeded_rows(FloatType type, std::size_t count, std::size_t wild_one_in) {
  Random random(count);
  std::vector<CheckRow> rows;
  while (rows.size() < count) {
    const Function function =
        random.below(2) == 0
            ? std::array{Function::j, Function::y, Function::i, Function::k}.at(random.below(4))
            : all_functions.at(random.below(all_functions.size()));
    if (takes_index(function)) continue;
    const Point point = random.point(function, 100);
    const double value = reference::evaluate_in<double>(point);
    const std::array<double, 6> wild{0, -value, infinity, -infinity, std::nan(""), 1e-5};
    const double noise = std::isfinite(value) ? value * epsilon(type) * random.uniform(-2, 2) : 0;
    rows.push_back(
        {rows.size() + 1, point,
         round_to(type, random.below(wild_one_in) == 0 ? wild.at(random.below(6)) : value + noise)});
  }
  return rows;
}

void gives_the_same_report(std::span<const CheckRow> rows, const CheckOptions& options) {
  verify::Checker filtered(options);
  verify::Checker unfiltered(options);
  filtered.tally(rows.first(rows.size() / 2));
  filtered.tally(rows.subspan(rows.size() / 2));
  unfiltered.add(rows);
  const CheckResult a = filtered.result();
  const CheckResult b = unfiltered.result();
  // Or MPFR would be compared with itself.
  BOOST_TEST(a.filtered > rows.size() / 2);
  BOOST_TEST(b.filtered == 0U);
  BOOST_TEST(name(a.verdict) == name(b.verdict));
  BOOST_TEST((a.failures == b.failures));
  BOOST_TEST((a.false_alarms == b.false_alarms));
  BOOST_TEST(a.correctly_rounded == b.correctly_rounded);
  BOOST_TEST(a.max_ulp == b.max_ulp, boost::test_tools::tolerance(1e-12));
  BOOST_TEST(a.median_ulp == b.median_ulp, boost::test_tools::tolerance(1e-5));
  BOOST_TEST((a.rms_ulp == b.rms_ulp || std::abs(a.rms_ulp / b.rms_ulp - 1) < 1e-6));
  for (std::size_t i = 0; i < b.worst.size(); ++i) {
    BOOST_TEST(a.worst.at(i).row.line == b.worst[i].row.line);
    BOOST_TEST(reference::decimal_text(a.worst.at(i).truth, 22) ==
               reference::decimal_text(b.worst[i].truth, 22));
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(filter)

BOOST_AUTO_TEST_CASE(the_report_is_that_of_mpfr) {
  for (const FloatType type : {FloatType::binary64, FloatType::binary32, FloatType::binary16}) {
    gives_the_same_report(seeded_rows(type, 3000, 20), {.yardstick = {type, Measure::ulp}, .max_ulp = 1.5});
    gives_the_same_report(seeded_rows(type, 3001, 1U << 30U),
                          {.yardstick = {type, Measure::envelope}, .max_ulp = 2});
  }
}

BOOST_AUTO_TEST_CASE(a_limit_that_a_quick_value_cannot_resolve_is_left_to_mpfr) {
  const std::vector<CheckRow> rows = seeded_rows(FloatType::binary64, 600, 1U << 30U);
  for (const verify::Finding& finding : verify::Checker({}).add(std::span(rows).first(8))) {
    if (finding.ulp < 0.01) continue;
    for (const double nudge : {-1e-8, 1e-8}) gives_the_same_report(rows, {.max_ulp = finding.ulp + nudge});
  }
}

BOOST_AUTO_TEST_CASE(each_error_agrees_with_mpfr) {
  std::vector<Point> points;
  std::vector<double> values;
  for (const CheckRow& row : seeded_rows(FloatType::binary64, 3000, 20)) {
    points.push_back(row.point);
    values.push_back(row.value);
  }
  const std::vector<double> errors = verify::ulp_errors(points, values, {});
  const std::vector<verify::Measurement> measured = verify::measure(points, values, {});
  Worst worst;
  std::size_t from_quick_values = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double ulp = measured[i].ulp;
    if (errors[i] != ulp) ++from_quick_values;
    worst.add(errors[i] == ulp ? 0 : std::abs(errors[i] - ulp) / std::max(1.0, ulp), to_string(points[i]));
  }
  BOOST_TEST(worst.within(1e-4));
  BOOST_TEST(from_quick_values > points.size() / 10);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
