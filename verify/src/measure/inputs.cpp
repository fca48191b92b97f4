#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/verify/inputs.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

namespace besselcert::verify::detail {

reference::Point checked_inputs_in(FloatType type, const reference::Point& point) {
  const besselcert::detail::DefaultModes default_modes;
  reference::Point result = with_inputs_in(type, point);
  const auto require_finite = [type](const reference::Input& given, const reference::Input& nearest) {
    if (!given.is_finite() || nearest.is_finite()) return;
    throw LimitExceeded(given.to_string() + " is too large for a " + std::string(name(type)));
  };
  require_finite(point.order, result.order);
  require_finite(point.x, result.x);
  require_finite(point.x_imag.value_or(0), result.x_imag.value_or(0));
  if (takes_y(point.function)) require_finite(point.y, result.y);
  return result;
}

std::pair<double, double> range_in(FloatType type, double low, double high) {
  const besselcert::detail::DefaultModes default_modes;
  besselcert::detail::require(low <= high, "the range of x must ascend");
  const double largest =
      fits_in_double(type) ? std::ldexp(2 - epsilon(type), static_cast<int>(layout_of(type).max_exponent) - 1)
                           : std::numeric_limits<double>::max();
  const double first = round_to(type, low);
  const double last = round_to(type, high);
  const bool overflows = first > largest || last < -largest;
  const bool underflows = first == 0 && last == 0 && (low > 0 || high < 0);
  if (overflows || underflows) {
    throw LimitExceeded("no " + std::string(name(type)) + " lies between " +
                        reference::Input(low).to_string() + " and " + reference::Input(high).to_string());
  }
  return {std::max(first, -largest), std::min(last, largest)};
}

}  // namespace besselcert::verify::detail
