// Whether every failure could come from how the file was written, rather than from the code that wrote it.
// Such a file has not failed, and cannot pass. docs/check.md gives the rules.
#pragma once

#include <besselcert/verify/finding.hpp>

#include <map>

namespace besselcert::verify::detail {

/// Works out where the numbers of a column were rounded. No one number shows that, since printers drop
/// trailing zeros.
class PrintedColumn {
 public:
  void add(const Printing& number);

  [[nodiscard]] int most_digits() const { return most_digits_; }
  /// The place at which all were rounded, if they were printed to so many decimals, not so many digits.
  [[nodiscard]] std::optional<long> fixed_place() const;
  /// The fewest significant digits that printing is known to have kept of any number.
  [[nodiscard]] int digits_kept() const;
  /// The most that printing can have changed the number. It is 0 if that kept `enough` digits.
  [[nodiscard]] BigFloat rounding_of(const Printing& number, int enough) const;

 private:
  int most_digits_ = 0;
  int most_digits_with_exponent_ = 0;
  std::optional<long> highest_with_exponent_;  ///< the place of a leading digit
  /// For numbers without an exponent, by their last place: the fewest digits, and how many are long.
  std::map<long, int> last_places_;
  std::map<long, std::size_t> long_last_places_;
};

class Excuses {
 public:
  explicit Excuses(const CheckOptions& options);

  /// Every row, failed or not.
  void add(const CheckRow& row, bool failed);

  /// What explains all the failures, or nothing.
  [[nodiscard]] std::vector<FalseAlarm> found() const;

  [[nodiscard]] int most_value_digits() const { return values_.most_digits(); }

 private:
  struct Standing {
    bool printing = true;
    bool narrow_inputs = true;
    bool needed_value = false;
    bool needed_noise = false;
    std::size_t needed_input = 0;
    /// The largest share of an input's possible rounding that a row needed.
    double largest_shift = 0;
  };

  void weigh_pending(Standing& standing) const;
  void weigh_printing(std::span<const Finding> failures, Standing& standing) const;
  [[nodiscard]] bool pass_with_narrow_inputs(std::span<const Finding> failures) const;
  [[nodiscard]] bool values_are_short() const;
  [[nodiscard]] bool inputs_may_be_cut() const;
  [[nodiscard]] bool inputs_were_cut(const Standing& standing) const;

  CheckOptions options_;
  PrintedColumn values_;
  PrintedColumn inputs_;
  /// Rows, by the most digits that one of their inputs needs. Binary fractions such as 10.125 need none.
  std::map<int, std::size_t> rows_by_input_digits_;
  /// Failures wait here, so that more rows can show how the columns were printed.
  std::vector<CheckRow> pending_;
  Standing standing_;
};

}  // namespace besselcert::verify::detail
