#include "report/value_text.hpp"

#include <algorithm>

namespace besselcert::report {

reference::ComplexText value_text(const verify::CheckRow& row, verify::FloatType type) {
  const auto text = [type](const BigFloat& part, const std::optional<verify::Printing>& printing) {
    constexpr int longest = 50;
    const bool as_printed = printing && isfinite(part) && nearest_in(type, part) != part;
    return as_printed ? reference::decimal_text(part, std::min(printing->digits, longest))
                      : round_trip_text(type, part);
  };
  return {text(row.real(), row.value_printing),
          row.value_imag ? text(*row.value_imag, row.imag_printing) : ""};
}

reference::ComplexText truth_text(const verify::Finding& finding, verify::FloatType type, int extra) {
  const int digits =
      std::max(round_trip_digits(type), round_trip_digits(verify::FloatType::binary64)) + extra;
  const bool complex = finding.truth_imag != 0 || finding.row.point.x_imag;
  return {reference::decimal_text(finding.truth, digits),
          complex ? reference::decimal_text(finding.truth_imag, digits) : ""};
}

}  // namespace besselcert::report
