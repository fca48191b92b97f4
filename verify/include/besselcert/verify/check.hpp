// Judging someone's function values, any number of them, in bounded memory.
#pragma once

#include <besselcert/verify/error_bins.hpp>
#include <besselcert/verify/value_hints.hpp>
#include <besselcert/verify/verdict.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>

namespace besselcert::verify {

struct CheckResult {
  CheckOptions options{};
  /// Undecided if there are no rows, or if the way they were written accounts for every failure.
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
  std::size_t skipped = 0;  ///< rows that were left out as unsupported
  std::size_t coarse = 0;   ///< values with one or two digits, or none, that `printed` let pass
  /// Rows over the limit that short printing explains, in a file that fails by others. They are left out of
  /// `failed`, `failures` and `worst`.
  std::size_t explained = 0;
};

class Checker {
 public:
  explicit Checker(const CheckOptions& options);

  /// Judges the rows. Some thousands at a time share work and keep all threads busy.
  std::vector<Finding> add(std::span<const CheckRow> rows);

  /// The same with no findings, and some fifty times sooner: MPFR is asked only about the rows where a quick
  /// value leaves a count or the worst rows in doubt. Only the median and the RMS can differ, by 1e-5 ULP or
  /// so.
  void tally(std::span<const CheckRow> rows);

  /// Counts rows that the caller left out.
  void skip(std::size_t rows) { totals_.skipped += rows; }

  [[nodiscard]] CheckResult result() const;

 private:
  struct Bucket {
    std::size_t count = 0;
    double largest = 0;
  };

  void record(const Finding& finding);
  void count(const CheckRow& row, double ulp, Failure failure, bool correctly_rounded);
  [[nodiscard]] double median() const;

  CheckResult totals_;
  double sum_of_squares_ = 0;
  BigFloat sum_of_extreme_squares_ = 0;  ///< which a double cannot hold
  std::unordered_map<std::uint64_t, Bucket> histogram_;
  detail::ErrorBins by_x_{1, 1500};
  detail::ErrorBins by_order_and_x_{48, 96};
  std::vector<CheckRow> sample_;  ///< of the failures, evenly spread
  std::size_t sample_stride_ = 1;
  detail::HintFinder hints_;
};

/// Judges rows that are all at hand.
[[nodiscard]] CheckResult check(std::span<const CheckRow> rows, const CheckOptions& options = {});

}  // namespace besselcert::verify
