// Each end is found by asking findings_for() about numbers until one that passes lies beside one that fails,
// so the rule is that of `check` by construction. A good first guess makes that two questions for each end.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/interruption.hpp>
#include <besselcert/verify/passing_range.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include "measure/ulp.hpp"

namespace besselcert::verify::detail {
namespace {

/// Counts through the numbers of any format: 0 is zero, and infinity follows the largest.
class FormatOrdinals {
 public:
  explicit FormatOrdinals(const Format& format)
      : format_(format),
        least_twos_(spacing_exponent(format, 0)),
        infinity_(ldexp(BigFloat(format.max_exponent - format.min_exponent + 2), format.precision - 1)) {}

  [[nodiscard]] const BigFloat& of_infinity() const { return infinity_; }

  /// That of the greatest number that is at most x.
  [[nodiscard]] BigFloat at_or_below(const BigFloat& x) const {
    const long twos = spacing_exponent(format_, x);
    const BigFloat binades = ldexp(BigFloat(twos - least_twos_), format_.precision - 1);
    return std::clamp<BigFloat>(floor(ldexp(x, -twos)) + (x < 0 ? -binades : binades), -infinity_, infinity_);
  }

  [[nodiscard]] BigFloat number(const BigFloat& ordinal) const {
    if (ordinal == 0) return 0;
    if (ordinal < 0) return -number(-ordinal);
    if (ordinal == infinity_) return HUGE_VAL;
    const auto binade = static_cast<long>(static_cast<double>(floor(ldexp(ordinal, 1 - format_.precision))));
    const long doublings = std::max(binade - 1, 0L);
    return ldexp(ordinal - ldexp(BigFloat(doublings), format_.precision - 1), least_twos_ + doublings);
  }

 private:
  Format format_;
  long least_twos_;
  BigFloat infinity_;
};

/// The search for the upper end of a range, in ordinals. A lower end is the upper one of the mirror image.
struct RangeEnd {
  int side;         ///< 1 for the upper end, and −1 for the lower
  BigFloat inside;  ///< the greatest that is known not to be past the end
  BigFloat outside;
  BigFloat next;
  BigFloat step = 1;

  [[nodiscard]] bool is_found() const { return outside - inside == 1; }

  /// Steps that double, until they overshoot, and then bisection.
  void learn(const Finding& finding) {
    const BigFloat value = finding.row.real();
    const bool is_past = finding.failure != Failure::none && side * value > side * finding.truth;
    (is_past ? outside : inside) = next;
    next = is_past ? next - step : next + step;
    if (next <= inside || next >= outside) next = floor((inside + outside) / 2);
    step = step * 2;
  }
};

/// The error that counts as one ULP, read from what a value of zero scored. It is only for the first guess.
BigFloat unit_of_error(const Finding& of_zero, FloatType type) {
  if (!std::isnormal(of_zero.ulp)) return spacing(type, of_zero.truth);
  // It is usually a power of two, which a float's digits restore.
  constexpr Format few_digits{"", 24, -100'000, 100'000};
  return nearest_of(few_digits, abs(of_zero.truth) / of_zero.ulp);
}

CheckRow row_with_value(const reference::Point& point, const BigFloat& value) {
  return {.point = point, .value = static_cast<double>(value), .wide_value = value};
}

}  // namespace

std::vector<PassingRange> passing_ranges(std::span<const reference::Point> points,
                                         const CheckOptions& options) {
  const besselcert::detail::DefaultModes default_modes;
  const WorkingPrecision precision(256);
  const FormatOrdinals ordinals(layout_of(options.yardstick.type));
  std::vector<CheckRow> rows;
  rows.reserve(2 * points.size());
  for (const reference::Point& point : points) rows.push_back(row_with_value(point, 0));
  std::vector<RangeEnd> ends;
  for (const Finding& of_zero : findings_for(rows, options)) {
    const BigFloat reach = options.max_ulp * unit_of_error(of_zero, options.yardstick.type);
    const BigFloat beyond = ordinals.of_infinity() + 1;
    for (const int side : {-1, 1}) {
      ends.push_back({side, -beyond, beyond, ordinals.at_or_below(side * of_zero.truth + reach)});
    }
  }
  while (!rows.empty()) {
    besselcert::detail::stop_if_asked();
    rows.clear();
    for (std::size_t i = 0; i < ends.size(); ++i) {
      if (ends[i].is_found()) continue;
      rows.push_back(row_with_value(points[i / 2], ordinals.number(ends[i].side * ends[i].next)));
      rows.back().line = i;
    }
    for (const Finding& finding : findings_for(rows, options)) ends[finding.row.line].learn(finding);
  }
  std::vector<PassingRange> ranges;
  ranges.reserve(points.size());
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    ranges.push_back({ordinals.number(-ends[i].inside), ordinals.number(ends[i + 1].inside)});
  }
  return ranges;
}

}  // namespace besselcert::verify::detail
