// Accuracy assertions for Boost.Test. Include Boost.Test first, in whichever of its forms you use.
//
//   BOOST_TEST(besselcert::verify::within_ulp(my_j(2, 0.5), {Function::j, 2, 0.5}, 4));
//   BOOST_TEST(besselcert::verify::table_within_ulp(besselcert_table::rows, my_function, 4));
#pragma once

#include <besselcert/verify/detail/assertions.hpp>

#include <boost/test/tools/assertion_result.hpp>

namespace besselcert::verify {
namespace detail {

inline boost::test_tools::assertion_result for_boost_test(const Assertion& assertion) {
  boost::test_tools::assertion_result result(assertion.passed);
  result.message() << assertion.message;
  return result;
}

}  // namespace detail

/// Whether a value of any scalar type is the function's at `point`, to so many ULP of that type.
template <ScalarExpression X>
boost::test_tools::assertion_result within_ulp(const X& value, const reference::Point& point, double max_ulp,
                                               Measure kind = Measure::ulp) {
  return detail::for_boost_test(detail::judge_value(value, point, max_ulp, kind));
}

/// Whether function(row) meets every row of a reference table. A failure prints the worst row.
template <std::ranges::range Table, detail::RowFunction<std::ranges::range_value_t<Table>> Callable>
boost::test_tools::assertion_result table_within_ulp(const Table& table, Callable function, double max_ulp) {
  return detail::for_boost_test(detail::judge_table(table, function, max_ulp));
}

}  // namespace besselcert::verify
