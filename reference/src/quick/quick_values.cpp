#include <besselcert/detail/attempt.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/guard.hpp>
#include <besselcert/reference/quick_values.hpp>

#include "expressions/functions.hpp"

namespace besselcert::reference {

std::optional<QuickValue> quick_value(Function function, double order, double x, double y, int bits) {
  const besselcert::detail::DefaultModes default_modes;
  if (detail::is_added(function)) return detail::quick_formula_value({function, order, x, y}, bits);
  using namespace besselcert::detail;
  // Over what the library aims at.
  constexpr int margin_bits = 8;
  constexpr int fewest_useful_bits = 30;
  const std::optional<Attempt> attempt = attempt_in_pairs(function_info(function), order, x, y, bits);
  if (!attempt || !isfinite(attempt->mantissa) || attempt->mantissa.hi == 0) return std::nullopt;
  const long shift = binary_exponent(attempt->mantissa);
  const DoubleDouble mantissa = times_two_to(attempt->mantissa, -shift);
  const long twos = attempt->twos + shift;
  if (std::abs(twos) >= QuickValue::farthest) {
    return QuickValue{mantissa.hi, 0, twos > 0 ? QuickValue::farthest : -QuickValue::farthest, 1};
  }
  if (attempt->right_bits < fewest_useful_bits + margin_bits) return std::nullopt;
  return QuickValue{mantissa.hi, mantissa.lo, static_cast<int>(twos),
                    times_two_to(1.0, margin_bits - attempt->right_bits)};
}

}  // namespace besselcert::reference
