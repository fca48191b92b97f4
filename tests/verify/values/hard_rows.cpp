// Rows whose errors follow from a closed form, through every way of judging a value. All must give the answer
// of tests/data/hard_rows.csv. The tests of the command and of the Python package read the same file.
#include "support/support.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/verify/boost_test.hpp>
#include <besselcert/verify/exhaustive.hpp>
#include <besselcert/verify/inputs.hpp>

#include <array>
#include <fstream>
#include <sstream>
#include <vector>

namespace besselcert::test {
namespace {

using verify::CheckResult;
using verify::CheckRow;
using verify::Measure;

struct HardRow {
  std::string text;
  Point point;
  double value;
  verify::CheckOptions options;
  double ulp;
  std::string verdict;
  bool correctly_rounded;
};

std::vector<HardRow> read_hard_rows() {
  std::ifstream file(source_path("tests/data/hard_rows.csv"));
  std::vector<HardRow> rows;
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    std::array<std::string, 9> cells;
    for (std::istringstream stream(line); std::string & cell : cells) std::getline(stream, cell, ',');
    const auto number = [&](std::size_t i) { return std::strtod(cells.at(i).c_str(), nullptr); };
    const FloatType type =
        *std::ranges::find(verify::all_float_types, cells[3], [](FloatType t) { return name(t); });
    rows.push_back({line,
                    {function_named(cells[0]).value(), number(1), number(2)},
                    number(4),
                    {.yardstick = {type}, .max_ulp = number(5)},
                    number(6),
                    cells[7],
                    number(8) == 1});
  }
  BOOST_REQUIRE(rows.size() > 30U);
  return rows;
}

void gives_the_error(double ulp, const HardRow& row) {
  BOOST_TEST((ulp == row.ulp ? 0 : std::abs(ulp - row.ulp)) < 1e-9);
}

void gives_the_answer(const CheckResult& result, const HardRow& row, const char* way) {
  BOOST_TEST_CONTEXT(way << ": " << row.text) {
    BOOST_TEST(name(result.verdict) == row.verdict);
    gives_the_error(result.max_ulp, row);
    BOOST_TEST(result.correctly_rounded == (row.correctly_rounded ? result.rows : 0));
    BOOST_TEST(result.failed == (row.verdict == "fail" ? result.rows : 0));
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(hard_rows)

BOOST_AUTO_TEST_CASE(check_gives_one_answer_with_and_without_the_filter) {
  for (const HardRow& row : read_hard_rows()) {
    // Enough copies for the filter to start.
    const std::vector<CheckRow> copies(260, {1, row.point, row.value});
    gives_the_answer(verify::check(copies, row.options), row, "filtered");
    verify::CheckOptions options = row.options;
    gives_the_answer(verify::check(std::span(copies).first(1), options), row, "unfiltered");
    options.yardstick.proof = reference::Proof::arb;
    gives_the_answer(verify::check(std::span(copies).first(1), options), row, "proven");
    gives_the_error(verify::ulp_errors({&row.point, 1}, {&row.value, 1}, row.options.yardstick).front(), row);
  }
}

BOOST_AUTO_TEST_CASE(both_hunts_give_the_same) {
  for (const HardRow& row : read_hard_rows()) {
    const double order = row.point.order.nearest();
    const double x = row.point.x.nearest();
    const auto code = [&](std::span<const Point> points) { return std::vector(points.size(), row.value); };
    gives_the_answer(verify::hunt(code, {row.point.function, {order}, x, x, 24, 1, row.options}), row,
                     "hunt");
    if (row.options.yardstick.type == FloatType::binary64) continue;
    const auto block = [&](double, std::span<const double>, std::span<double> values) {
      values[0] = row.value;
    };
    gives_the_answer(verify::hunt_exhaustively(block, {row.point.function, {order}, x, x, row.options}), row,
                     "exhaustive");
  }
}

BOOST_AUTO_TEST_CASE(so_do_the_assertions) {
  struct TableRow {
    std::string function;
    double order, x, y;
    std::string text;
  };
  for (const HardRow& row : read_hard_rows()) {
    const auto assert_in = [&](auto value) {
      BOOST_TEST_INFO_SCOPE(row.text);
      const bool passes = row.verdict == "pass";
      BOOST_TEST(static_cast<bool>(verify::within_ulp(value, row.point, row.options.max_ulp)) == passes);
      gives_the_error(verify::measure_value(value, row.point).ulp, row);
      const double x = row.point.x.nearest();
      const std::array table{TableRow{std::string(name(row.point.function)), row.point.order.nearest(), x, x,
                                      reference::enclose(row.point, 100).value.to_string(21)}};
      const auto code = [value](const TableRow&) { return value; };
      BOOST_TEST(static_cast<bool>(verify::table_within_ulp(table, code, row.options.max_ulp)) == passes);
    };
    if (row.options.yardstick.type == FloatType::binary64) assert_in(row.value);
    if (row.options.yardstick.type == FloatType::binary32) assert_in(static_cast<float>(row.value));
  }
  const long double below_one = 1 - 4 * std::numeric_limits<long double>::epsilon();
  BOOST_TEST(std::abs(verify::measure_value(below_one, {Function::j, 0, 1e-40}).ulp - 8) < 1e-9);
}

// The envelope of the spherical j₀ is 1/x exactly, that of j₂′ is just below 1/x, and |J₀(x + ix)| is just
// above 1.
BOOST_AUTO_TEST_CASE(the_binade_of_an_envelope_or_a_modulus_is_settled) {
  for (int twos = 60; twos < 80; ++twos) {
    const double x = std::ldexp(1.0, twos);
    for (const auto& [point, expected] :
         {std::pair{Point{Function::sph_j, 0, x}, 1024.0}, {Point{Function::sph_j_prime, 2, x}, 2048.0}}) {
      const double value = right(point) + 0x1p-42 / x;
      const double ulp = verify::measure({&point, 1}, {&value, 1}, {.measure = Measure::envelope})[0].ulp;
      BOOST_TEST(std::abs(ulp - expected) < 2, to_string(point) << " is off by " << ulp);
    }
  }
  const double value = 1 - 0x1p-50;
  for (const auto& [imag, expected] : {std::pair{1e-40, 4.0}, {0.5e-40, 8.0}}) {
    const Point point{Function::j, 0, 0.75e-40, 0.75e-40, imag};
    BOOST_TEST(std::abs(verify::measure({&point, 1}, {&value, 1}, {})[0].ulp - expected) < 1e-9);
  }
}

// J₀ is −6.1e-17 at the double nearest to its first zero, where the envelope is 0.52. J₀(2.5) is −0.048.
BOOST_AUTO_TEST_CASE(a_small_error_at_a_zero_is_no_fault_of_sign_or_range) {
  constexpr double zero = 2.404825557695773;
  for (const auto& [x, value, failure] : {std::tuple{zero, 0.0, "inaccurate"},
                                          {zero, 1e-15, "inaccurate"},
                                          {zero, 0.1, "inaccurate"},
                                          {2.5, 0.048, "wrong sign"}}) {
    const std::vector<CheckRow> rows(300, {1, {Function::j, 0, x}, value});
    const CheckResult result =
        verify::check(rows, {.yardstick = {.measure = Measure::envelope}, .max_ulp = 0.25});
    BOOST_TEST(result.failures.size() == 1U);
    BOOST_TEST(name(result.worst.at(0).failure) == failure);
  }
}

BOOST_AUTO_TEST_CASE(inputs_that_the_format_cannot_hold_are_refused) {
  using verify::detail::checked_inputs_in;
  using verify::detail::range_in;
  constexpr FloatType half = FloatType::binary16;
  for (const Point& point : std::vector<Point>{{Function::j, 0, 1e5},
                                               {Function::j, 7e4, 1},
                                               {Function::ik, 0, 1, 1e5},
                                               {Function::j, 0, 1, 1, -1e5}}) {
    BOOST_CHECK_THROW(static_cast<void>(checked_inputs_in(half, point)), LimitExceeded);
  }
  BOOST_TEST(checked_inputs_in(half, {Function::j, 0, 65519.0}).x.nearest() == 65504);
  BOOST_TEST(checked_inputs_in(half, {Function::j, 0, infinity}).x.nearest() == infinity);
  for (const auto& [low, high] : {std::pair{1e5, 1e6}, {-1e6, -1e5}, {1e-10, 1e-9}}) {
    BOOST_CHECK_THROW(static_cast<void>(range_in(half, low, high)), LimitExceeded);
  }
  BOOST_TEST(range_in(half, 6e4, 1e6).second == 65504);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
