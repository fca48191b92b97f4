// Judging some code on every number of a narrow format in a range. What it finds is the maximum itself.
#pragma once

#include <besselcert/verify/hunt.hpp>

#include <array>
#include <bit>
#include <cstdint>
#include <functional>

namespace besselcert::verify {

/// The code under test, which fills in a value for each x. Several threads may call it at once.
using BlockCandidate = std::function<void(double order, std::span<const double> x, std::span<double> values)>;

namespace detail {

/// In a block of values, CheckRow::crashed is this NaN. Its last bit is set, so no narrow format has it.
inline constexpr std::uint64_t crash_bits = 0x7ff8'0000'0000'dead;
[[nodiscard]] inline double crash_mark() { return std::bit_cast<double>(crash_bits); }
[[nodiscard]] inline bool is_crash_mark(double value) {
  return std::bit_cast<std::uint64_t>(value) == crash_bits;
}

}  // namespace detail

struct ExhaustiveOptions {
  Function function = Function::j;
  std::vector<double> orders{};
  /// Each is rounded to the nearest finite number of the format. Zero is tried once, as +0.
  double x_low = 0;
  double x_high = 0;
  CheckOptions check{.yardstick = {.type = FloatType::binary32}};
  /// More than this many inputs are refused.
  std::uint64_t most_inputs = std::uint64_t{1} << 36U;
};

/// The search, in parts that threads or machines can run in any order.
class ExhaustiveSearch {
 public:
  struct Sample {
    std::uint64_t call = 0;  ///< from 1
    double order = 0;
    double x = 0;
    double value = 0;
    double ulp = 0;
    Failure failure = Failure::none;
    double value_imag = 0;
    double error = ulp;  ///< as Finding::error
  };

  /// Failures of one kind, at inputs that are at most Tally::reach apart.
  struct Streak {
    Sample worst{};
    std::uint64_t first_call = 0;
    std::uint64_t last_call = 0;
    std::uint32_t count = 0;  ///< 0 if it is unused
    bool known = false;
    double least_error = 0;
  };

  /// The worst error in a stretch of inputs.
  struct Peak {
    double error = -1;  ///< negative if it is unused
    double x = 0;
  };

  static constexpr std::size_t max_known_ranges = 64;

  /// What one part found. It may be copied as bytes.
  struct Tally {
    std::uint64_t calls = 0;
    std::uint64_t correctly_rounded = 0;
    std::array<std::uint64_t, 16> by_failure{};
    std::array<Sample, 10> worst{};  ///< those that are unused have a `call` of 0
    std::uint64_t confirmed = 0;     ///< by Arb, besides the worst
    std::uint64_t filtered = 0;
    IfZero if_zero = IfZero::right;
    double max_ulp = 0;
    std::array<Streak, 20> streaks{};  ///< enough for every kind of failure, known or not
    std::uint64_t reach = 1;
    std::array<Peak, 24> peaks{};
    std::uint64_t known_rows = 0;
    std::array<std::uint32_t, max_known_ranges> failed_by_known_range{};
  };

  /// Throws for a format wider than float, a range that is too large or holds no number of it, or a complex
  /// function.
  explicit ExhaustiveSearch(ExhaustiveOptions options);

  [[nodiscard]] std::uint64_t inputs() const { return per_order_ * options_.orders.size(); }
  [[nodiscard]] std::size_t parts() const;

  [[nodiscard]] Tally run(std::size_t part, const BlockCandidate& candidate) const;
  /// The same for code that may give complex values, which are judged as Checker judges them.
  [[nodiscard]] Tally run_rows(std::size_t part, const RowCandidate& candidate) const;

  /// From the tallies of all the parts, in order. The median and the RMS are not measured, and are NaN.
  [[nodiscard]] CheckResult result(std::span<const Tally> tallies) const;

 private:
  /// It leaves `imag` empty if all the values are real.
  using ComplexCandidate = std::function<void(double order, std::span<const double> x,
                                              std::span<double> values, std::vector<double>& imag)>;

  [[nodiscard]] Tally run_blocks(std::size_t part, const ComplexCandidate& candidate) const;

  void add_places(std::span<const Tally> tallies, CheckResult& result) const;

  ExhaustiveOptions options_;
  std::int64_t first_ = 0;
  std::uint64_t per_order_ = 0;
};

/// The whole search, on all threads.
[[nodiscard]] CheckResult hunt_exhaustively(const BlockCandidate& candidate,
                                            const ExhaustiveOptions& options);

}  // namespace besselcert::verify
