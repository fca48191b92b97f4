// Accuracy assertions for Boost.Test. Include Boost.Test first, in whichever of its forms you use.
//
//   BOOST_TEST(besselcert::verify::within_ulp(my_j(2, 0.5), {Function::j, 2, 0.5}, 4));
//   BOOST_TEST(besselcert::verify::table_within_ulp(besselcert_table::rows, my_function, 4));
#pragma once

#include <besselcert/verify/measures.hpp>

#include <boost/test/tools/assertion_result.hpp>

#include <iomanip>
#include <ranges>
#include <string>

namespace besselcert::verify {
namespace detail {

inline boost::test_tools::assertion_result judge_row(const reference::Point& point, double value,
                                                     const BigFloat& truth, double ulp, double max_ulp) {
  boost::test_tools::assertion_result result(ulp <= max_ulp);
  result.message() << to_string(point) << " = " << std::setprecision(17) << value
                   << ", but the true value is " << truth.to_string(21) << ": " << std::setprecision(3) << ulp
                   << " ULP, with a limit of " << max_ulp;
  return result;
}

/// Gives a float or a double for a row as `besselcert table --format cpp` writes it.
template <typename Callable, typename Row>
concept RowFunction = requires(Callable function, const Row& row) {
  reference::Point{Function::j, row.order, row.x, row.y};
  std::string_view(row.function);
  std::string_view(row.text);
  { function(row) } -> std::floating_point;
};

}  // namespace detail

/// Whether a float or a double is the function's value at `point`, to so many ULP of its own type.
template <std::floating_point T>
boost::test_tools::assertion_result within_ulp(T value, const reference::Point& point, double max_ulp,
                                               Measure kind = Measure::ulp) {
  const auto widened = static_cast<double>(value);
  const Measurement measured = measure({&point, 1}, {&widened, 1}, {float_type_of<T>, kind}).front();
  return detail::judge_row(point, widened, measured.truth, measured.ulp, max_ulp);
}

/// Whether function(row) meets every row of a reference table. A failure prints the worst row.
template <std::ranges::range Table, detail::RowFunction<std::ranges::range_value_t<Table>> Callable>
boost::test_tools::assertion_result table_within_ulp(const Table& table, Callable function, double max_ulp) {
  boost::test_tools::assertion_result result(false);
  result.message() << "the table has no rows";
  const WorkingPrecision precision(128);
  double worst = -1;
  for (const auto& row : table) {
    const auto value = function(row);
    const BigFloat truth{std::string_view(row.text)};
    const double ulp =
        ulp_error(float_type_of<std::remove_const_t<decltype(value)>>, static_cast<double>(value), truth);
    if (ulp <= worst) continue;
    worst = ulp;
    result = detail::judge_row({function_named(row.function).value(), row.order, row.x, row.y},
                               static_cast<double>(value), truth, ulp, max_ulp);
  }
  return result;
}

}  // namespace besselcert::verify
