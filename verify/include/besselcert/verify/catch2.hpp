// Accuracy assertions for Catch2. They need none of its headers, so include those of your version.
//
//   CHECK(besselcert::verify::catch2::within_ulp(my_j(2, 0.5), {Function::j, 2, 0.5}, 4));
//   CHECK(besselcert::verify::catch2::table_within_ulp(besselcert_table::rows, my_function, 4));
#pragma once

#include <besselcert/verify/detail/assertions.hpp>

#include <ostream>
#include <utility>

namespace besselcert::verify::catch2 {

/// Catch2 tests it as a bool, and prints it as the expansion of the assertion.
class Result {
 public:
  explicit Result(detail::Assertion assertion) : assertion_(std::move(assertion)) {}

  explicit operator bool() const { return assertion_.passed; }
  friend std::ostream& operator<<(std::ostream& stream, const Result& result) {
    return stream << result.assertion_.message;
  }

 private:
  detail::Assertion assertion_;
};

/// Whether a value of any scalar type is the function's at `point`, to so many ULP of that type.
template <ScalarExpression X>
Result within_ulp(const X& value, const reference::Point& point, double max_ulp,
                  Measure kind = Measure::ulp) {
  return Result(detail::judge_value(value, point, max_ulp, kind));
}

/// Whether function(row) meets every row of a reference table. A failure prints the worst row.
template <std::ranges::range Table, detail::RowFunction<std::ranges::range_value_t<Table>> Callable>
Result table_within_ulp(const Table& table, Callable function, double max_ulp) {
  return Result(detail::judge_table(table, function, max_ulp));
}

}  // namespace besselcert::verify::catch2
