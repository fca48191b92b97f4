// The hints of a check, above all whether its failures could come from how the file was written, rather than
// from the code that wrote it. If all of them could, the file has not failed, and cannot pass. docs/check.md
// gives the rules.
#pragma once

#include <besselcert/verify/finding.hpp>

#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <utility>

namespace besselcert::verify {

struct CheckResult;

namespace detail {

/// Works out where the numbers of a column were rounded. No one number shows that, since printers drop
/// trailing zeros.
class PrintedColumn {
 public:
  /// A value with fewer digits than this is more likely wrong than printed short.
  static constexpr int fewest_value_digits = 3;
  /// An input with fewer than this is more likely exact than cut.
  static constexpr int fewest_input_digits = 5;
  /// R and spreadsheets print this many, so that 0.30000000000000004 shows as 0.3.
  static constexpr int tidy_digits = 15;

  void add(const Printing& number);

  [[nodiscard]] int most_digits() const { return most_digits_; }
  /// How many of the numbers have `fewest_value_digits` or more.
  [[nodiscard]] std::size_t informative_numbers() const { return informative_numbers_; }
  /// The place at which all were rounded, if they were printed to so many decimals, not so many digits.
  [[nodiscard]] std::optional<long> fixed_place() const;
  /// The fewest significant digits that printing is known to have kept of any number.
  [[nodiscard]] int digits_kept() const;
  /// The most that printing can have changed the number. It is 0 if that kept `enough` digits.
  [[nodiscard]] BigFloat rounding_of(const Printing& number, int enough) const;

 private:
  int most_digits_ = 0;
  int most_digits_with_exponent_ = 0;
  std::size_t informative_numbers_ = 0;
  std::optional<long> highest_with_exponent_;  ///< the place of a leading digit
  /// For numbers without an exponent, by their last place: the fewest digits, and how many are long.
  std::map<long, int> last_places_;
  std::map<long, std::size_t> long_last_places_;
};

[[nodiscard]] inline long leading_place(const Printing& number) {
  return number.last_place + number.digits - 1;
}

class HintFinder {
 public:
  explicit HintFinder(const CheckOptions& options);

  /// Every row, failed or not.
  void add(const CheckRow& row, bool failed);
  /// Every complex row, to see whether it passes although one of its parts is wrong.
  void inspect_parts(const Finding& finding);

  /// Gives a result its hints. They can turn a failure into undecided, but nothing into a pass.
  /// `failures` is a sample of the failed rows.
  /// If it has told the rows that the writing of the file explains from the rest, it returns the rest.
  std::optional<std::vector<Finding>> add_hints_to(CheckResult& result,
                                                   std::span<const CheckRow> failures) const;

  [[nodiscard]] bool printing_explains(const Finding& failure) const;

  [[nodiscard]] int most_value_digits() const { return values_.most_digits(); }

 private:
  /// What the failures that have been examined show.
  struct Causes {
    /// Whether each failure is still tried against short printing, which takes several true values.
    bool tries_printing = true;
    bool all_pass_with_narrow_inputs = true;
    /// The failures that short printing explains, and the ways in which it does.
    std::size_t explained = 0;
    bool by_short_values = false;
    bool by_tidied_inputs = false;
    std::size_t by_short_inputs = 0;
    /// The largest share of an input's possible rounding that a row needed.
    double largest_shift = 0;
    /// The other failures: their kinds, how many of them are finite, and the worst.
    std::map<Failure, std::size_t> unexplained{};
    std::size_t unexplained_numbers = 0;
    std::vector<Finding> worst_unexplained{};
    std::size_t examined_since_unexplained = 0;
    std::vector<Finding> all_unexplained{};  ///< few, since examining soon stops once there is one
  };
  /// The values of one function at one order, or at one x. In a wide table they are a column.
  using Series = std::map<std::pair<Function, std::uint64_t>, PrintedColumn>;

  void add_value(const CheckRow& row, const Printing& printing, double value);
  void examine_pending(Causes& causes) const;
  void examine_printing(std::span<const Finding> failures, Causes& causes) const;
  [[nodiscard]] BigFloat value_rounding(const CheckRow& row, const std::optional<Printing>& part) const;
  [[nodiscard]] bool pass_with_narrow_inputs(std::span<const Finding> failures) const;
  [[nodiscard]] bool values_are_shortest_floats() const;
  [[nodiscard]] bool values_are_short() const;
  [[nodiscard]] bool inputs_may_be_cut() const;
  [[nodiscard]] bool inputs_were_cut(const Causes& causes) const;
  [[nodiscard]] std::vector<ValueHint> printing_hints(const Causes& causes) const;
  std::optional<std::vector<Finding>> explain_failures(CheckResult& result,
                                                       std::span<const CheckRow> failures) const;

  CheckOptions options_;
  PrintedColumn values_;
  PrintedColumn inputs_;
  std::array<Series, 2> series_;  ///< by order, and by x
  /// Whether they are floats, and none has more digits than it needs to read back.
  bool values_look_shortest_;
  bool inputs_look_shortest_;
  /// Rows, by the most digits that one of their inputs needs. Binary fractions such as 10.125 need none.
  std::map<int, std::size_t> rows_by_input_digits_;
  /// Failures wait here, so that more rows can show how the columns were printed.
  std::vector<CheckRow> pending_;
  Causes causes_;
  std::set<ValueHint> lost_parts_;
};

}  // namespace detail
}  // namespace besselcert::verify
