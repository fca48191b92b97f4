#include "values/proof.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/reference/comparison.hpp>

#include "values/rounding.hpp"

namespace besselcert::reference::detail {
namespace {

[[noreturn]] void report_disagreement(const Point& point, const std::string& ours, const std::string& arb) {
  throw Disagreement("for " + to_string(point) + " the library gives " + ours + " but Arb gives " + arb +
                     "; please report this");
}

}  // namespace

void prove_value(const Point& point, const BigFloat& value, int bits) {
  const Estimate proven = enclose_reduced(point, bits + 2, value);
  // A pole has no distance from itself.
  if (proven.value == value && proven.radius == 0) return;
  if (isfinite(value) && abs(proven.value - value) + proven.radius <= ldexp(abs(value), -bits)) return;
  report_disagreement(point, value.to_string(30), proven.value.to_string(30));
}

void prove_interval(const Point& point, const Estimate& estimate) {
  if (estimate.radius == 0) return prove_value(point, estimate.value, first_margin);
  prove_value(point, estimate.value,
              static_cast<int>(mpfr_get_exp(estimate.value.get()) - mpfr_get_exp(estimate.radius.get())) + 1);
}

void prove_rounding(const Point& point, const BigFloat& hint, const std::string& text, int digits) {
  for (int margin = first_margin / 2; margin <= last_margin; margin *= 2) {
    const std::optional<std::string> proven =
        common_rounding(enclose_reduced(point, digits_to_bits(digits) + margin, hint), digits);
    if (proven == text) return;
    if (proven) report_disagreement(point, text, *proven);
  }
  throw Undecided("Arb could not confirm the rounding of " + to_string(point));
}

}  // namespace besselcert::reference::detail
