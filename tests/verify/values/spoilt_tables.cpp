// Playing the liar against the verdict on values. The right tables come from Arb. None that is spoilt may
// pass, and no right one may fail.
#include <besselcert/parallel.hpp>
#include <besselcert/reference/comparison.hpp>
#include <besselcert/verify/exhaustive.hpp>

#include <array>
#include <vector>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using verify::CheckOptions;
using verify::CheckResult;
using verify::CheckRow;
using verify::IfZero;

/// Long enough for the filter, and with values that are normal numbers of every format but half.
std::vector<CheckRow> right_table(FloatType type, std::uint64_t seed, std::size_t count = 300) {
  using enum Function;
  constexpr std::array functions{j, y, i, k, i_scaled, k_ratio, j_prime, sph_j, sph_k, log_k};
  Random random(seed);
  std::vector<CheckRow> rows;
  while (rows.size() < count) {
    const Point point{functions.at(random.below(functions.size())), round_to(type, random.order(4) / 32),
                      round_to(type, random.log_uniform(1, 40))};
    rows.push_back({rows.size() + 1, point, round_to(type, reference::enclose(point, 90).value)});
  }
  return rows;
}

CheckOptions options_in(FloatType type) { return {.yardstick = {type}, .max_ulp = 0.5, .inputs = type}; }

std::vector<double> spoilt_values(FloatType type, double value) {
  const auto step = static_cast<double>(spacing(type, value));
  const double cut_short = round_to(type, std::stod(BigFloat(value).to_string(round_trip_digits(type) - 3)));
  return {value + step, value - step, -value, 2 * value, value / 2, cut_short, 0, infinity, std::nan("")};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(spoilt_tables)

BOOST_AUTO_TEST_CASE(one_spoilt_cell_is_found_and_no_other) {
  Random random(7);
  for (const FloatType type : {FloatType::binary64, FloatType::binary32, FloatType::bfloat16}) {
    const std::vector<CheckRow> table = right_table(type, random.below(1000));
    const auto fails_only_at = [&](const CheckRow& spoilt) {
      std::vector<CheckRow> rows = table;
      rows.at(spoilt.line - 1) = spoilt;
      const CheckResult result = verify::check(rows, options_in(type));
      BOOST_TEST_INFO_SCOPE(to_string(spoilt.point) << " = " << spoilt.value << " in " << name(type));
      BOOST_TEST(name(result.verdict) == "fail");
      BOOST_TEST(result.failed == 1U);
      BOOST_TEST(result.correctly_rounded == rows.size() - 1);
      BOOST_TEST(result.worst.at(0).row.line == spoilt.line);
    };
    for (std::size_t fault = 0; fault < 18; ++fault) {
      CheckRow row = table[random.below(table.size())];
      const std::vector<double> values = spoilt_values(type, row.value);
      const double value = values[fault % values.size()];
      if (std::exchange(row.value, value) != value) fails_only_at(row);
    }
    for (reference::Input Point::*cell : {&Point::order, &Point::x}) {
      CheckRow row = table[random.below(table.size())];
      row.point.*cell = round_to(type, 2 * (row.point.*cell).nearest() + 1);
      fails_only_at(row);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_table_that_is_cut_short_or_doubled_accounts_for_each_row) {
  const std::vector<CheckRow> table = right_table(FloatType::binary64, 11);
  const CheckOptions options = options_in(FloatType::binary64);
  for (const std::size_t count : {0U, 1U, 256U, 257U, 300U}) {
    const CheckResult result = verify::check(std::span(table).first(count), options);
    BOOST_TEST(name(result.verdict) == (count == 0 ? "undecided" : "pass"));
    BOOST_TEST(result.rows == count);
    BOOST_TEST(result.correctly_rounded == count);
  }
  std::vector<CheckRow> doubled = table;
  doubled.insert(doubled.end(), table.begin(), table.end());
  BOOST_TEST(verify::check(doubled, options).correctly_rounded == doubled.size());
  // A right twin, earlier or later, is no excuse.
  for (const std::size_t spoilt : {17U, 317U}) {
    std::vector<CheckRow> rows = doubled;
    rows[spoilt].value = stepped(rows[spoilt].value, 1);
    BOOST_TEST(verify::check(rows, options).failed == 1U);
  }
}

BOOST_AUTO_TEST_CASE(a_pass_says_whether_zeros_would_have_passed) {
  const auto block = [](double, std::span<const double>, std::span<double> values) {
    std::ranges::fill(values, 0);
  };
  struct Case {
    double x;
    double max_ulp;
    IfZero if_zero;
    const char* as_gate;
  };
  // K₀(110) is 2e-49, and K₀(100) is 3.3 times the least float.
  for (const Case& c : {Case{110, 4, IfZero::right, "pass"}, Case{100, 4, IfZero::passes, "undecided"},
                        Case{1, 1e9, IfZero::passes, "undecided"}, Case{100, 2, IfZero::fails, "fail"}}) {
    const CheckOptions options{.yardstick = {FloatType::binary32}, .max_ulp = c.max_ulp};
    const std::vector<CheckRow> zeros(300, {1, {Function::k, 0, c.x}, 0});
    for (const CheckResult& result :
         {verify::check(zeros, options), verify::check(std::span(zeros).first(1), options),
          verify::hunt_exhaustively(block, {Function::k, {0}, c.x, c.x + 0.001, options})}) {
      BOOST_TEST(static_cast<int>(result.if_zero) == static_cast<int>(c.if_zero));
      BOOST_TEST(name(verify::detail::verdict_as_gate(result)) == c.as_gate);
    }
  }
  std::vector<CheckRow> rows(300, {1, {Function::k, 0, 800}, 0});
  rows[150] = right_table(FloatType::binary64, 1, 1).front();
  BOOST_TEST((verify::check(rows).if_zero == IfZero::fails));
}

BOOST_AUTO_TEST_CASE(arb_confirms_the_same_rows_on_any_number_of_threads) {
  const std::vector<CheckRow> table = right_table(FloatType::binary64, 3);
  std::vector<std::size_t> counts;
  for (const int threads : {1, 3}) {
    with_threads(threads, [&] {
      verify::Checker checker({.plots = false});
      for (int copy = 0; copy < 400; ++copy) checker.tally(table);
      counts.push_back(checker.result().confirmed);
    });
  }
  BOOST_TEST(counts[0] == counts[1]);
  BOOST_TEST(counts[0] > 14U);
  BOOST_TEST(counts[0] < 50U);
  BOOST_TEST(verify::check(std::span(table).first(7)).confirmed == 7U);
  BOOST_TEST(verify::check(table).confirmed > 10U);
}

BOOST_AUTO_TEST_CASE(a_claim_that_arb_does_not_bear_out_is_undecided) {
  using verify::detail::Claim;
  const CheckRow row{1, {Function::k_ratio, 0.5, 8}, stepped(1.125, 3)};
  const auto confirmed = [&](const Claim& claim) {
    verify::detail::ConfirmedSample sample({});
    sample.add(0, row, claim);
    return sample.finish({});
  };
  BOOST_TEST(confirmed({3.01, 0.02, false, false}) == 1U);
  for (const Claim& claim :
       {Claim{3.01, 0.001}, Claim{infinity}, Claim{3, 0, true}, Claim{3, 0, false, true}}) {
    BOOST_CHECK_THROW(confirmed(claim), reference::detail::Disagreement);
  }
  const std::array worst{verify::Finding{row, 1.125, 1.5}};
  BOOST_CHECK_THROW(static_cast<void>(verify::detail::confirm_worst(worst, {})), Undecided);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
