#include "report/values/value_text.hpp"

#include <fmt/format.h>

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

std::string tolerance_text(const verify::CheckOptions& options) {
  const auto [relative, absolute] = options.tolerance.value();
  const std::string text = relative == 0   ? fmt::format("{}", absolute)
                           : absolute == 0 ? fmt::format("{} * |true|", relative)
                                           : fmt::format("{} + {} * |true|", absolute, relative);
  return options.max_ulp == 0 ? text : fmt::format("{}, or {} ULP", text, options.max_ulp);
}

std::string error_unit(const verify::CheckOptions& options) {
  return options.tolerance ? "tolerances" : "ULP";
}

}  // namespace besselcert::report
