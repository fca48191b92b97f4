#include <besselcert/errors.hpp>
#include <besselcert/reference/enclosure.hpp>

#include <algorithm>
#include <cmath>

#include "catalogue.hpp"

namespace besselcert::reference {
namespace detail {
namespace {

/// Holds any double as a whole number.
constexpr int decade_bits = 1100;

Ball ball_value(const Point& point, int bits, const std::optional<BigFloat>& hint) {
  const auto parity = [&](const Input& input) {
    return input.nearest() < 0 && std::fmod(point.order.nearest(), 2) != 0 ? -1 : 1;
  };
  const std::optional<BigFloat> shift = decades(point);
  return definition(point.function)
      .enclosure({.order = abs(Ball(point.order)),
                  .x = abs(Ball(point.x)),
                  .y = Ball(point.y),
                  .order_parity = parity(point.order),
                  .x_parity = parity(point.x),
                  .reduction = shift ? Ball(*shift) * log(Ball(10)) : 0,
                  .bits = bits,
                  .hint = hint ? std::optional(Ball(*hint)) : std::nullopt});
}

}  // namespace

std::optional<BigFloat> decades(const Point& point) {
  constexpr double far_from_overflow = 1e17;
  const Definition& d = definition(point.function);
  if (std::max(std::abs(d.x_growth * point.x.nearest()), std::abs(d.y_growth * point.y.nearest())) <
      far_from_overflow) {
    return std::nullopt;
  }
  const WorkingPrecision precision(decade_bits);
  return floor((d.x_growth * abs(point.x.value()) + d.y_growth * point.y.value()) / log(BigFloat(10)));
}

Estimate enclose_reduced(const Point& point, int bits, const std::optional<BigFloat>& hint) {
  check_domain(point);
  if (const std::optional<double> exact = definition(point.function).on_axis(point)) return {*exact, 0};
  // Cancellation takes the bits of a huge argument, twice those of a tiny one, or the order's fraction.
  const int start = bits + input_bits(point) + 48;
  for (int working = start; working < 8 * start + 16384; working *= 2) {
    const WorkingPrecision precision(working);
    const Ball ball = ball_value(point, bits, working == start ? hint : std::nullopt);
    if (!ball.is_finite() || ball.accurate_bits() < bits) continue;
    // Arb may have worked with more bits than the midpoint is about to be rounded to.
    const Ball safe = ball.widened(ldexp(ball, 1 - working));
    return {safe.midpoint(), safe.radius()};
  }
  throw Undecided("Arb could not enclose " + to_string(point));
}

Estimate restore_decades(const Point& point, Estimate reduced) {
  const std::optional<BigFloat> shift = decades(point);
  if (!shift || reduced.value == 0 || !isfinite(reduced.value)) return reduced;
  const WorkingPrecision precision(reduced.value.precision() + 8);
  const BigFloat factor = pow(BigFloat(10), *shift);
  BigFloat value = reduced.value * factor;
  BigFloat radius = isfinite(value) ? 2 * reduced.radius * factor : BigFloat(0);
  return {std::move(value), std::move(radius)};
}

}  // namespace detail

Estimate enclose(const Point& point, int bits) {
  return detail::restore_decades(point, detail::enclose_reduced(point, bits + 2));
}

std::string arb_version_text() {
#ifdef ARB_VERSION
  return ARB_VERSION;
#else
  return FLINT_VERSION;
#endif
}

}  // namespace besselcert::reference
