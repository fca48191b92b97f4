#include "jobs/digit_columns.hpp"

#include <besselcert/reference/true_values.hpp>

#include <algorithm>

namespace besselcert::jobs {

std::vector<std::string> to_digits_of(const BigFloat& peak, int digits, std::span<const BigFloat> values,
                                      BelowLastPlace below) {
  const auto decade = [](const BigFloat& x) {
    return static_cast<double>(floor(BigFloat::from(mpfr_log10, abs(x).get())));
  };
  const double top = decade(peak);
  std::vector<std::string> texts;
  for (const BigFloat& value : values) {
    const double kept = isnan(value) ? 1 : value == 0 || peak == 0 ? 0 : digits - (top - decade(value));
    const bool rounds_up = below == BelowLastPlace::nearest && kept == 0 && peak != 0 &&
                           abs(value) > 5 * pow(BigFloat(10), top - digits);
    texts.push_back(
        kept < 1 && !rounds_up
            ? "0"
            : reference::decimal_text(value, static_cast<int>(std::clamp(kept, 1.0, 2.0 * digits + 20))));
  }
  return texts;
}

}  // namespace besselcert::jobs
