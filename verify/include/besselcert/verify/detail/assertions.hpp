// What the assertions for Boost.Test, GoogleTest and Catch2 share. It knows no framework.
#pragma once

#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/typed_measures.hpp>

#include <cmath>
#include <iomanip>
#include <ranges>
#include <sstream>
#include <string>

namespace besselcert::verify::detail {

struct Assertion {
  bool passed = false;
  std::string message{};
};

/// `digits` are those that tell the value from its neighbours.
inline Assertion judge_row(const reference::Point& point, const BigFloat& value, int digits,
                           const BigFloat& truth, double ulp, double max_ulp) {
  std::ostringstream message;
  message << to_string(point) << " = " << value.to_string(digits) << ", but the true value is "
          << truth.to_string(digits + 4) << ": " << std::setprecision(3) << ulp << " ULP, with a limit of "
          << max_ulp;
  return {ulp <= max_ulp, message.str()};
}

template <Scalar T>
int telling_digits() {
  return static_cast<int>(precision_bits<T>() * std::log10(2.0)) + 2;
}

/// A table's text is enough for float and double. Other types may need more digits than it has.
template <Scalar T>
TypedMeasurement measure_row(const T& value, const reference::Point& point, std::string_view text,
                             double max_ulp) {
  if constexpr (std::same_as<T, float> || std::same_as<T, double>) {
    return measure_against_text(float_type_of<T>, value, point, text, max_ulp);
  } else {
    require_real_value(point);
    return measure_scalar(value, point, Measure::ulp, max_ulp);
  }
}

/// Gives a scalar for a row as `besselcert table --format cpp` writes it.
template <typename Callable, typename Row>
concept RowFunction = requires(Callable function, const Row& row) {
  reference::Point{Function::j, row.order, row.x, row.y};
  std::string_view(row.function);
  std::string_view(row.text);
  { function(row) } -> Scalar;
};

/// Whether a value of any scalar type is the function's at `point`, to so many ULP of that type.
template <ScalarExpression X>
Assertion judge_value(const X& value, const reference::Point& point, double max_ulp, Measure kind) {
  using T = ScalarOf<X>;
  const T& evaluated = value;
  const besselcert::detail::DefaultModes modes;
  if constexpr (!std::same_as<T, float> && !std::same_as<T, double>) require_real_value(point);
  const TypedMeasurement measured = measure_scalar(evaluated, point, kind, max_ulp);
  return judge_row(point, BigFloat(evaluated), telling_digits<T>(), measured.truth, measured.ulp, max_ulp);
}

/// Whether function(row) meets every row of a reference table. The message is of the worst row.
template <std::ranges::range Table, RowFunction<std::ranges::range_value_t<Table>> Callable>
Assertion judge_table(const Table& table, Callable function, double max_ulp) {
  const besselcert::detail::DefaultModes modes;
  Assertion result{false, "the table has no rows"};
  double worst = -1;
  for (const auto& row : table) {
    using T = decltype(function(row));
    const T value = [&] {
      const besselcert::detail::CallerModes caller_modes;
      return function(row);
    }();
    const reference::Point point{function_named(row.function).value(), row.order, row.x, row.y};
    const TypedMeasurement measured = measure_row(value, point, row.text, max_ulp);
    if (measured.ulp <= worst) continue;
    worst = measured.ulp;
    result = judge_row(point, BigFloat(value), telling_digits<T>(), measured.truth, measured.ulp, max_ulp);
  }
  return result;
}

}  // namespace besselcert::verify::detail
