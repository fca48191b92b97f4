// Accuracy assertions for GoogleTest.
//
//   EXPECT_TRUE(besselcert::verify::gtest::within_ulp(my_j(2, 0.5), {Function::j, 2, 0.5}, 4));
//   EXPECT_TRUE(besselcert::verify::gtest::table_within_ulp(besselcert_table::rows, my_function, 4));
#pragma once

#include <besselcert/verify/detail/assertions.hpp>

#include <gtest/gtest.h>

namespace besselcert::verify::detail {

inline testing::AssertionResult for_gtest(const Assertion& assertion) {
  return testing::AssertionResult(assertion.passed) << assertion.message;
}

}  // namespace besselcert::verify::detail

namespace besselcert::verify::gtest {

/// Whether a value of any scalar type is the function's at `point`, to so many ULP of that type.
template <ScalarExpression X>
testing::AssertionResult within_ulp(const X& value, const reference::Point& point, double max_ulp,
                                    Measure kind = Measure::ulp) {
  return detail::for_gtest(detail::judge_value(value, point, max_ulp, kind));
}

/// Whether function(row) meets every row of a reference table. A failure prints the worst row.
template <std::ranges::range Table, detail::RowFunction<std::ranges::range_value_t<Table>> Callable>
testing::AssertionResult table_within_ulp(const Table& table, Callable function, double max_ulp) {
  return detail::for_gtest(detail::judge_table(table, function, max_ulp));
}

}  // namespace besselcert::verify::gtest
