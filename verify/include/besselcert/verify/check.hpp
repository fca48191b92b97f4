// Judging someone's function values, any number of them, in bounded memory.
#pragma once

#include <besselcert/verify/error_bins.hpp>
#include <besselcert/verify/measures.hpp>
#include <besselcert/verify/verdict.hpp>

#include <map>
#include <optional>

namespace besselcert::verify {

/// How a number was written in decimal.
struct Printing {
  int digits = 0;       ///< significant, trailing zeros included
  long last_place = 0;  ///< the power of ten of the last digit
};

struct CheckRow {
  std::size_t line = 0;
  reference::Point point{};
  double value = 0;
  /// Empty where the number is known exactly, as from a binary file.
  std::optional<Printing> value_printing{};
  std::optional<Printing> x_printing{};
};

enum class Failure { none, nan, early_overflow, early_underflow, wrong_sign, near_zero, inaccurate };

[[nodiscard]] std::string_view name(Failure failure);

struct Finding {
  CheckRow row;
  BigFloat truth;
  double ulp = 0;
  Failure failure = Failure::none;
};

/// A reading of the data under which most of the failed rows would be right.
enum class FalseAlarm {
  few_digits,
  rounded_x,
  float_results,
  float_inputs,
  order_above,  ///< the values are those of the next order
  order_below,
  index_above,
  index_below,
  scaled,  ///< the values are of the scaled form
  unscaled,
  inverted_ratio,
  zero_crossing,
};

[[nodiscard]] std::string_view name(FalseAlarm alarm);

struct CheckOptions {
  Yardstick yardstick{};
  double max_ulp = 4;
};

struct CheckResult {
  CheckOptions options{};
  /// Undecided if there are no rows, or if the digits printed account for every failure.
  Verdict verdict = Verdict::undecided;
  std::size_t rows = 0;
  std::size_t failed = 0;
  std::size_t correctly_rounded = 0;
  double max_ulp = 0;
  double median_ulp = 0;  ///< to 0.4%
  double rms_ulp = 0;
  int most_digits = 0;  ///< that any value was printed with
  std::map<Failure, std::size_t> failures{};
  std::vector<FalseAlarm> false_alarms{};
  std::vector<Finding> worst{};  ///< up to ten, worst first
  std::vector<ErrorPoint> by_x{};
  std::vector<ErrorPoint> by_order_and_x{};
};

class Checker {
 public:
  explicit Checker(const CheckOptions& options);

  /// Judges the rows. Some thousands at a time share work and keep all threads busy.
  std::vector<Finding> add(std::span<const CheckRow> rows);

  [[nodiscard]] CheckResult result() const;

 private:
  struct Bucket {
    std::size_t count = 0;
    double largest = 0;
  };

  void record(const Finding& finding);
  void record_printing(const Finding& finding);
  [[nodiscard]] double median() const;
  [[nodiscard]] bool printing_explains_failures() const;

  CheckResult totals_;
  BigFloat sum_of_squares_ = 0;
  std::map<std::uint64_t, Bucket> histogram_;
  detail::ErrorBins by_x_{1, 1500};
  detail::ErrorBins by_order_and_x_{48, 96};
  std::vector<Finding> sample_;  ///< of the failures, evenly spread
  std::size_t sample_stride_ = 1;

  int most_x_digits_ = 0;
  /// Every failure would be explained by printing with this many digits or fewer.
  int excusing_digits_ = std::numeric_limits<int>::max();
  /// Whether all values end at one decimal place, which explains every failure.
  bool excusing_place_ = true;
  std::optional<long> last_place_;
};

/// Judges rows that are all at hand.
[[nodiscard]] CheckResult check(std::span<const CheckRow> rows, const CheckOptions& options = {});

}  // namespace besselcert::verify
