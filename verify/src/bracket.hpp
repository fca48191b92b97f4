// Measuring a value against a truth that is known only to within a radius, in plain doubles. Each step says
// whether the radius could change its answer, and the caller then turns to MPFR.
#pragma once

#include <besselcert/detail/guard.hpp>
#include <besselcert/verify/finding.hpp>

#include <cstdint>

namespace besselcert::verify::detail {

/// A format's spacing, for numbers that may all have been scaled by one power of two.
struct Grid {
  double epsilon;
  double least_normal;
  double overflow;  ///< the power of two after the largest number

  explicit Grid(const Format& format, int twos = 0)
      : epsilon(two_to(1 - format.precision)),
        least_normal(two_to(format.min_exponent - 1 - twos)),
        overflow(two_to(format.max_exponent - twos)) {}

  /// An edge that is further off than this is as good as none.
  static double two_to(long twos) {
    return besselcert::detail::times_two_to(1.0, std::clamp(twos, -900L, 900L));
  }
};

/// A number within `radius` of size + rest, times `sign`.
struct Ball {
  double sign;
  double size;
  double rest;
  double radius;

  BESSELCERT_INLINE static Ball of(double high, double low, double radius) {
    const besselcert::detail::DoubleDouble sum = besselcert::detail::exact_sum(high, low);
    const double sign = std::copysign(1.0, sum.hi);
    return {sign, sign * sum.hi, sign * sum.lo, radius};
  }
};

/// The spacing of the grid throughout the ball, or NaN if it has two.
BESSELCERT_INLINE double spacing_in(const Grid& grid, const Ball& ball) {
  constexpr std::uint64_t exponent_bits = 0x7ffULL << 52U;
  double power = std::bit_cast<double>(std::bit_cast<std::uint64_t>(ball.size) & exponent_bits);
  if (ball.size == power && ball.rest < 0) power /= 2;
  const bool is_lowest = power <= grid.least_normal;
  power = std::max(power, grid.least_normal);
  const bool inside = (2 * power - ball.size) - ball.rest > ball.radius &&
                      (is_lowest || (ball.size - power) + ball.rest >= ball.radius);
  return inside ? power * grid.epsilon : std::numeric_limits<double>::quiet_NaN();
}

/// A finite number of the format, set against the truth.
struct Distance {
  double absolute;
  double spacing;  ///< at the truth
  bool correctly_rounded;
  bool certain;  ///< of those two
};

BESSELCERT_INLINE Distance distance(const Grid& grid, double value, const Ball& truth) {
  const double spacing = spacing_in(grid, truth);
  const double gap = truth.sign * value - truth.size;
  const double side = std::copysign(1.0, gap - truth.rest);
  // In this order, a rest far below the last bit of a double still tells the sides of a tie apart.
  const double beyond_half = (side * gap - spacing / 2) - side * truth.rest;
  return {std::abs(gap - truth.rest), spacing, beyond_half<0, std::abs(beyond_half)> truth.radius};
}

/// An error that is within `doubt` of `ulp`.
struct Bracket {
  double ulp = 0;
  double doubt = 0;
  bool correctly_rounded = false;
  Failure failure = Failure::none;
};

/// Whether the envelope is so many times the true value that the point is at a zero. A small error there can
/// give either sign, or 0, so those are no kinds of failure of their own.
BESSELCERT_INLINE bool is_at_zero(double spacing_ratio, double epsilon) {
  return spacing_ratio * spacing_ratio * epsilon >= 0.75;
}

/// Judges a number of the format, an infinity or a NaN as Checker does, unless the radius could change the
/// failure or the rounding. envelope_spacing() is like spacing_in(), and is called only if it is needed.
template <std::invocable EnvelopeSpacing>
BESSELCERT_INLINE std::optional<Bracket> bracket(const CheckOptions& options, const Grid& grid, double value,
                                                 const Ball& truth, EnvelopeSpacing envelope_spacing) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  if (std::isnan(value)) return Bracket{infinity, 0, false, Failure::nan};
  if (std::isinf(value)) {
    if (truth.size + truth.radius < grid.overflow * (1 - 2 * grid.epsilon)) {
      return Bracket{infinity, 0, false, Failure::early_overflow};
    }
    if (!(truth.size - truth.radius >= grid.overflow)) return std::nullopt;
    return truth.sign * value > 0 ? Bracket{0, 0, true} : Bracket{infinity, 0, false, Failure::wrong_sign};
  }
  const Distance d = distance(grid, value, truth);
  if (!d.certain) return std::nullopt;
  const auto exceeds = [&](double spacing, double limit) -> std::optional<bool> {
    if (d.absolute + truth.radius <= limit * spacing) return false;
    return d.absolute - truth.radius > limit * spacing ? std::optional(true) : std::nullopt;
  };
  const bool by_envelope = options.yardstick.measure == Measure::envelope;
  const double unit = by_envelope ? envelope_spacing() : d.spacing;
  const std::optional<bool> fails = exceeds(unit, options.max_ulp);
  if (!fails) return std::nullopt;
  Bracket result{d.absolute / unit, truth.radius / unit, d.correctly_rounded};
  if (!*fails) return result;
  // Only an error of over 1 ULP is put down to a zero.
  const std::optional<bool> is_large = by_envelope ? false : exceeds(unit, 1);
  const std::optional<bool> fails_anyhow =
      is_large == true ? exceeds(envelope_spacing(), options.max_ulp) : true;
  if (!is_large || !fails_anyhow || truth.size < truth.radius) return std::nullopt;
  result.failure = *fails_anyhow ? Failure::inaccurate : Failure::near_zero;
  if (!*fails_anyhow || (value != 0 && !(truth.size > 0 && truth.sign * value < 0))) return result;
  const double envelope = by_envelope ? unit : *is_large ? envelope_spacing() : d.spacing;
  if (!is_at_zero(envelope / d.spacing, grid.epsilon))
    result.failure = value == 0 ? Failure::early_underflow : Failure::wrong_sign;
  return result;
}

/// The spacing at hypot(truth, companion). What the companion adds is found apart, since near the origin the
/// envelope of J₀ is below 1 by far less than the last bit of a double.
BESSELCERT_INLINE double envelope_spacing(const Grid& grid, const Ball& truth, const Ball& companion) {
  const double square = companion.size * companion.size;
  const double envelope = std::sqrt(truth.size * truth.size + square);
  const double added = square / (envelope + truth.size);
  const double from_companion =
      companion.radius * std::min(2 * (companion.size + companion.radius) / envelope, 1.0);
  const double rounding = 0x1p-49 * added;
  return spacing_in(grid, Ball::of(truth.size, truth.rest + added, truth.radius + from_companion + rounding));
}

}  // namespace besselcert::verify::detail
