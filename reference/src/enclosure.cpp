#include <besselcert/errors.hpp>
#include <besselcert/reference/enclosure.hpp>

#include <algorithm>
#include <cmath>

#include "ball_bessel.hpp"

namespace besselcert::reference {
namespace detail {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Holds any double as a whole number.
constexpr int decade_bits = 1100;

/// The limits that the definitions give where an argument is zero.
std::optional<double> value_on_axis(const Point& point) {
  const bool zero_order = point.order.nearest() == 0;
  const bool zero_x = point.x.nearest() == 0;
  switch (point.function) {
    case Function::ik:
      if (point.y.nearest() == 0 && (!zero_x || zero_order)) return infinity;
      return zero_x && !zero_order && point.y.nearest() != 0 ? std::optional(0.0) : std::nullopt;
    case Function::j:
    case Function::i:
    case Function::i_scaled:
      return zero_x ? std::optional(zero_order ? 1.0 : 0.0) : std::nullopt;
    case Function::log_i:
      return zero_x ? std::optional(zero_order ? 0.0 : -infinity) : std::nullopt;
    default:
      return zero_x ? std::optional(point.function == Function::i_ratio ? 0.0 : infinity) : std::nullopt;
  }
}

Ball ball_value(const Point& point, int bits, const std::optional<BigFloat>& hint) {
  const Ball order = abs(Ball(point.order));
  const Ball x = abs(Ball(point.x));
  const std::optional<BigFloat> shift = decades(point);
  const auto growth = [&](const Ball& power) {
    return exp(shift ? power - Ball(*shift) * log(Ball(10)) : power);
  };
  const auto parity = [&](bool reflected) {
    return reflected && std::fmod(point.order.nearest(), 2) != 0 ? -1 : 1;
  };
  switch (point.function) {
    case Function::j:
      return parity((point.order.nearest() < 0) != (point.x.nearest() < 0)) * ball_j(order, x);
    case Function::j_zero:
      // The interval has to be narrow beside the gap between zeros too.
      if (const int needed = std::ilogb(point.x.nearest()) + 32; needed > bits) {
        return ball_j_zero(order, x, needed);
      }
      return ball_j_zero(order, x, bits + 2, hint ? std::optional(Ball(*hint)) : std::nullopt);
    case Function::i:
      return parity(point.x.nearest() < 0) * ball_scaled_i(order, x) * growth(x);
    case Function::k:
      return ball_scaled_k(order, x) * growth(-x);
    case Function::i_scaled:
      return ball_scaled_i(order, x);
    case Function::k_scaled:
      return ball_scaled_k(order, x);
    case Function::log_i:
      return log(ball_scaled_i(order, x)) + x;
    case Function::log_k:
      return log(ball_scaled_k(order, x)) - x;
    case Function::i_ratio:
      return ball_scaled_i(order + 1, x) / ball_scaled_i(order, x);
    case Function::k_ratio:
      return ball_scaled_k(order + 1, x) / ball_scaled_k(order, x);
    case Function::ik:
      break;
  }
  const Ball y(point.y);
  if (y.is_zero()) return 0.5 / order;
  return (x.is_zero() ? Ball(1) : ball_scaled_i(order, x)) * ball_scaled_k(order, y) * growth(x - y);
}

}  // namespace

std::optional<BigFloat> decades(const Point& point) {
  constexpr double far_from_overflow = 1e17;
  const Function function = point.function;
  if (function != Function::i && function != Function::k && function != Function::ik) return std::nullopt;
  if (std::max(std::abs(point.x.nearest()), function == Function::ik ? point.y.nearest() : 0) <
      far_from_overflow) {
    return std::nullopt;
  }
  const WorkingPrecision precision(decade_bits);
  const BigFloat x = abs(point.x.value());
  return floor((function == Function::i   ? x
                : function == Function::k ? -x
                                          : x - point.y.value()) /
               log(BigFloat(10)));
}

Estimate enclose_reduced(const Point& point, int bits, const std::optional<BigFloat>& hint) {
  check_domain(point);
  if (const std::optional<double> exact = value_on_axis(point)) return {*exact, 0};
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
