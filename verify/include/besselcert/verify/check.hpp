// Judging someone's function values, any number of them, in bounded memory.
#pragma once

#include <besselcert/verify/confirmation.hpp>
#include <besselcert/verify/error_bins.hpp>
#include <besselcert/verify/regions.hpp>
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
  std::size_t confirmed = 0;       ///< rows whose true values Arb gave or confirmed
  std::size_t filtered = 0;        ///< rows that a quick value settled without MPFR
  IfZero if_zero = IfZero::fails;  ///< the most telling of any row's
  double max_error = 0;            ///< the largest Finding::error, by which `worst` is ranked
  std::vector<Region> regions{};
  AccuracyTable accuracy{};
  /// The rows in known ranges. They count in `rows`, `regions`, `accuracy` and the plots, and nowhere else.
  std::size_t known_rows = 0;
  std::size_t known_failed = 0;
  std::vector<std::size_t> failed_by_known_range{};
};

/// Arb confirms the worst rows and a seeded sample of the rest. If it disagrees with MPFR, or MPFR with a
/// quick value, Undecided is thrown.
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

  void record(const Finding& finding, double microseconds);
  void draw(const CheckRow& row, const detail::Claim& claim, double microseconds);
  /// Puts any row on the maps, and says whether it has a part in the verdict.
  [[nodiscard]] bool locate(const CheckRow& row, double error, Failure failure);
  void count(const CheckRow& row, double ulp, Failure failure, bool correctly_rounded, IfZero if_zero);
  void explain(CheckResult& result) const;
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
  detail::ConfirmedSample confirmed_sample_;
  detail::RegionFinder regions_;
  detail::AccuracyBins accuracy_;
};

/// Judges rows that are all at hand.
[[nodiscard]] CheckResult check(std::span<const CheckRow> rows, const CheckOptions& options = {});

namespace detail {

/// A gate has no reader to heed a note, so it is undecided where zeros would have passed without being right.
[[nodiscard]] Verdict verdict_as_gate(const CheckResult& result);

/// Two runs under the same options as one: their verdict, counts, worst rows and regions, with the rest of
/// the first.
[[nodiscard]] CheckResult combined(const CheckResult& first, const CheckResult& second);

}  // namespace detail
}  // namespace besselcert::verify
