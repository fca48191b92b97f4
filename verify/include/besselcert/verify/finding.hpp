// One value of someone's function, and what became of it.
#pragma once

#include <besselcert/verify/measures.hpp>

#include <algorithm>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace besselcert::verify {

/// How a number was written in decimal.
struct Printing {
  int digits = 0;       ///< significant, trailing zeros included
  long last_place = 0;  ///< the power of ten of the last digit
  int zeros = 0;        ///< trailing
  bool has_exponent = false;
};

struct CheckRow {
  std::size_t line = 0;
  reference::Point point{};
  double value = 0;
  /// Empty where the number is known exactly, as from a binary file.
  std::optional<Printing> value_printing{};
  std::optional<Printing> x_printing{};
  /// The value, if a double may not hold it. `value` is then the nearest double.
  std::optional<BigFloat> wide_value{};
  /// If set, the members above describe the real part.
  std::optional<BigFloat> value_imag{};
  std::optional<Printing> imag_printing{};
  bool value_is_missing = false;  ///< the cell was empty or null, and `value` is NaN
  /// The call crashed, exited or hung, and `value` is NaN. Such a row fails, even where NaN is right.
  bool crashed = false;

  [[nodiscard]] BigFloat real() const { return wide_value ? *wide_value : BigFloat(value); }
};

enum class Failure {
  none,
  nan,
  early_overflow,
  early_underflow,
  wrong_sign,
  near_zero,
  inaccurate,
  not_real,
  crash,
};

[[nodiscard]] std::string_view name(Failure failure);

/// What would have become of a value of zero, from the least telling to the most. A pass says little about
/// values that zeros could stand in for.
enum class IfZero {
  right,   ///< zero is the correctly rounded value
  passes,  ///< it is not, but the limit or the printing allows it
  fails,
};

struct Finding {
  CheckRow row;
  BigFloat truth;  ///< NaN where a real x has no real value
  double ulp = 0;
  Failure failure = Failure::none;
  BigFloat truth_imag = 0;
  IfZero if_zero = IfZero::fails;
  /// What is held to CheckOptions::limit(): `ulp`, or under a tolerance, the error over the largest allowed.
  double error = ulp;
};

/// A likely cause of the errors, such as a reading of the data under which the failed rows would be right.
enum class ValueHint {
  few_digits,
  rounded_x,
  float_results,  ///< of the format that narrower_than() gives
  float_inputs,
  order_above,  ///< the values are those of the next order
  order_below,
  index_above,
  index_below,
  scaled,  ///< the values are of the scaled form
  unscaled,
  inverted_ratio,
  zero_crossing,
  opposite_sign,
  unsigned_order,  ///< the values are those of the order's magnitude
  spherical,       ///< the values are of the spherical function
  cylindrical,
  other_scaling,
  other_side_of_cut,
  swapped_hankel,
  swapped_arguments,  ///< x and the order
  null_for_infinity,
  lost_real_part,  ///< of a value that passes by its modulus
  lost_imaginary_part,
  conditioning,  ///< the failed rows would pass by Measure::condition
};
using FalseAlarm = ValueHint;  ///< its name in the first release

[[nodiscard]] std::string_view name(ValueHint hint);

/// The format that code is most likely to have used where a wider one was assumed: float for double, and
/// double for anything wider. The inputs of a narrow type are assumed to be doubles, so it gives itself.
[[nodiscard]] FloatType narrower_than(FloatType type);

/// A value passes if |value − true| ≤ absolute + relative·|true|.
struct ValueTolerance {
  double relative = 0;
  double absolute = 0;
};

/// It includes its ends.
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();

  [[nodiscard]] bool contains(double x) const { return low <= x && x <= high; }
  [[nodiscard]] bool contains(const Range& other) const { return low <= other.low && other.high <= high; }
  [[nodiscard]] bool overlaps(const Range& other) const { return low <= other.high && other.low <= high; }
  void include(const Range& other) { *this = {std::min(low, other.low), std::max(high, other.high)}; }
};

/// Inputs at which the code is known to fail. Each coordinate must lie in one of its ranges, if it has any.
struct KnownRange {
  std::vector<Range> orders{};
  std::vector<Range> x{};
  std::vector<Range> x_imag{};
  std::vector<Range> y{};
  std::string reason{};

  [[nodiscard]] bool contains(const reference::Point& point) const;
};

struct CheckOptions {
  Yardstick yardstick{};
  double max_ulp = 4;
  /// Judges a published table: a value's error is what lies beyond half a unit of its last printed digit.
  bool printed = false;
  /// The format of the inputs, if the user has said what it was.
  std::optional<FloatType> inputs{};
  /// Whether to gather the points that plots are drawn from, which takes a good part of the time.
  bool plots = true;
  /// If set, a value that meets it passes too. With a `max_ulp` of 0 it is the only limit.
  std::optional<ValueTolerance> tolerance{};
  /// Rows in these ranges are counted, and their failures shown, but they have no part in the verdict.
  std::vector<KnownRange> known{};

  /// The largest Finding::error that passes.
  [[nodiscard]] double limit() const { return tolerance ? 1 : max_ulp; }
};

namespace detail {

/// Throws std::invalid_argument for a limit that is negative or not finite.
void check_limits(const CheckOptions& options);

[[nodiscard]] Observed observed(const CheckRow& row, bool printed);

/// Judges each row by its true value from MPFR.
[[nodiscard]] std::vector<Finding> findings_for(std::span<const CheckRow> rows, const CheckOptions& options);

}  // namespace detail
}  // namespace besselcert::verify
