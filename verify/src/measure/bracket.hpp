// Measuring a value against a truth that is known only to within a radius, in plain doubles. Each step says
// whether the radius could change its answer, and the caller then turns to MPFR. ulp.hpp defines the answer.
#pragma once

#include <besselcert/detail/guard.hpp>
#include <besselcert/verify/confirmation.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>

#include "values/failure.hpp"

namespace besselcert::verify::detail {

/// A format's spacing, for numbers that may all have been scaled by one power of two.
struct ScaledFormat {
  double epsilon;
  double least_normal;
  double overflow;  ///< the power of two after the largest number
  int scale;        ///< the numbers are in units of 2^scale

  explicit ScaledFormat(const Format& format, int twos = 0)
      : epsilon(two_to(1 - format.precision)),
        least_normal(two_to(format.min_exponent - 1 - twos)),
        overflow(two_to(format.max_exponent - twos)),
        scale(twos) {}

  /// Clamped so that products stay finite. The numbers compared with it are within 2^±400 of 1.
  static double two_to(long twos) {
    return besselcert::detail::times_two_to(1.0, std::clamp(twos, -900L, 900L));
  }
};

/// A number within `radius` of size + rest, times `sign`.
struct QuickTruth {
  double sign;
  double size;
  double rest;
  double radius;

  BESSELCERT_INLINE static QuickTruth of(double high, double low, double radius) {
    const besselcert::detail::DoubleDouble sum = besselcert::detail::exact_sum(high, low);
    const double sign = std::copysign(1.0, sum.hi);
    return {sign, sign * sum.hi, sign * sum.lo, radius};
  }
};

/// The spacing of the format throughout the radius, or NaN if it has two.
BESSELCERT_INLINE double spacing_in(const ScaledFormat& format, const QuickTruth& truth) {
  constexpr std::uint64_t exponent_bits = 0x7ffULL << 52U;
  double power = std::bit_cast<double>(std::bit_cast<std::uint64_t>(truth.size) & exponent_bits);
  if (truth.size == power && truth.rest < 0) power /= 2;
  const bool is_lowest = power <= format.least_normal;
  power = std::max(power, format.least_normal);
  const bool inside = (2 * power - truth.size) - truth.rest > truth.radius &&
                      (is_lowest || (truth.size - power) + truth.rest >= truth.radius);
  return inside ? power * format.epsilon : std::numeric_limits<double>::quiet_NaN();
}

/// |value − truth|, as lead − rest.
struct Distance {
  double lead;
  double rest;
  double radius;

  BESSELCERT_INLINE static Distance of(double value, const QuickTruth& truth) {
    const double gap = truth.sign * value - truth.size;
    const double side = std::copysign(1.0, gap - truth.rest);
    return {side * gap, side * truth.rest, truth.radius};
  }

  /// Empty if the radius could change the answer, or `length` is NaN.
  [[nodiscard]] BESSELCERT_INLINE std::optional<bool> exceeds(double length) const {
    // In this order, a rest far below the last bit of a double still tells the sides of a tie apart.
    const double beyond = (lead - length) - rest;
    return std::abs(beyond) > radius ? std::optional(beyond > 0) : std::nullopt;
  }
};

/// A Finding::error that is within `error_bound` of `error`.
struct Bracket {
  double ulp = 0;
  double error_bound = 0;
  bool correctly_rounded = false;
  Failure failure = Failure::none;
  IfZero if_zero = IfZero::fails;
  double error = ulp;

  [[nodiscard]] Claim claim() const {
    return {error, error_bound, failure != Failure::none, correctly_rounded};
  }
};

/// bracket() for a finite value under a tolerance, whose rule is in tolerance.hpp. `result` has the error in
/// ULP and the rounding, and `allowed` is what the limit in ULP allows.
template <std::invocable EnvelopeSpacing>
BESSELCERT_INLINE std::optional<Bracket> bracket_by_tolerance(Bracket result, const ValueTolerance& tolerance,
                                                              double allowed, const ScaledFormat& format,
                                                              double value, const QuickTruth& truth,
                                                              EnvelopeSpacing envelope_spacing) {
  const double spacing = spacing_in(format, truth);
  allowed = std::max(allowed, besselcert::detail::times_two_to(tolerance.absolute, -format.scale) +
                                  tolerance.relative * truth.size);
  if (truth.size <= std::max(allowed, spacing / 2)) {
    result.if_zero = truth.size <= spacing / 2 ? IfZero::right : IfZero::passes;
  }
  if (result.correctly_rounded && std::abs(value) < format.least_normal) {
    result.error = result.error_bound = 0;
    return result;
  }
  Distance distance = Distance::of(value, truth);
  distance.radius += tolerance.relative * truth.radius + 0x1p-50 * allowed;
  const std::optional<bool> fails = distance.exceeds(allowed);
  if (!fails || allowed == 0) return std::nullopt;
  result.error = (distance.lead - distance.rest) / allowed;
  result.error_bound = (distance.radius + result.error * tolerance.relative * truth.radius) / allowed;
  if (!*fails) return result;
  result.if_zero = IfZero::fails;
  const bool sign_is_lost = value == 0 || truth.sign * value < 0;
  const double envelope = sign_is_lost ? envelope_spacing() : spacing;
  if (std::isnan(envelope) || truth.size < truth.radius || (sign_is_lost && result.ulp < 2)) {
    return std::nullopt;
  }
  result.failure = kind_of_failure({.envelope_ratio = envelope / spacing,
                                    .is_zero = value == 0,
                                    .has_opposite_sign = sign_is_lost && value != 0},
                                   format.epsilon);
  return result;
}

/// Judges a number of the format, an infinity or a NaN as Checker does, unless the radius could change the
/// failure or the rounding. envelope_spacing() is like spacing_in(), and is called only if it is needed.
template <std::invocable EnvelopeSpacing>
BESSELCERT_INLINE std::optional<Bracket> bracket(const CheckOptions& options, const ScaledFormat& format,
                                                 double value, const QuickTruth& truth,
                                                 EnvelopeSpacing envelope_spacing) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  if (options.yardstick.measure == Measure::condition) return std::nullopt;
  if (std::isnan(value)) return Bracket{infinity, 0, false, Failure::nan};
  if (std::isinf(value)) {
    if (truth.size + truth.radius < format.overflow * (1 - 2 * format.epsilon)) {
      return Bracket{infinity, 0, false, Failure::early_overflow};
    }
    if (!(truth.size - truth.radius >= format.overflow)) return std::nullopt;
    return truth.sign * value > 0 ? Bracket{0, 0, true} : Bracket{infinity, 0, false, Failure::wrong_sign};
  }
  const double spacing = spacing_in(format, truth);
  const Distance distance = Distance::of(value, truth);
  const std::optional<bool> misrounded = distance.exceeds(spacing / 2);
  if (!misrounded) return std::nullopt;
  const bool by_envelope = options.yardstick.measure == Measure::envelope;
  const double unit = by_envelope ? envelope_spacing() : spacing;
  const double allowed = options.max_ulp * unit;
  Bracket result{(distance.lead - distance.rest) / unit, truth.radius / unit, !*misrounded};
  if (options.tolerance) {
    return bracket_by_tolerance(result, *options.tolerance, allowed, format, value, truth, envelope_spacing);
  }
  const std::optional<bool> fails = distance.exceeds(allowed);
  if (!fails) return std::nullopt;
  if (!*fails) {
    if (truth.size <= allowed) result.if_zero = truth.size <= spacing / 2 ? IfZero::right : IfZero::passes;
    return result;
  }
  if (result.ulp == options.max_ulp) result.error = result.ulp = std::nextafter(result.ulp, infinity);
  // Only an error of over 1 ULP is put down to a zero.
  const std::optional<bool> is_large = by_envelope ? false : distance.exceeds(unit);
  const std::optional<bool> fails_anyhow =
      is_large == true ? distance.exceeds(options.max_ulp * envelope_spacing()) : true;
  if (!is_large || !fails_anyhow || truth.size < truth.radius) return std::nullopt;
  const bool sign_is_lost = value == 0 || (truth.size > 0 && truth.sign * value < 0);
  const double envelope = sign_is_lost && *is_large ? envelope_spacing() : unit;
  result.failure = kind_of_failure({.passes_by_envelope = !*fails_anyhow,
                                    .envelope_ratio = envelope / spacing,
                                    .is_zero = value == 0,
                                    .has_opposite_sign = sign_is_lost && value != 0},
                                   format.epsilon);
  return result;
}

/// The spacing at hypot(truth, companion). What the companion adds is found apart, since near the origin the
/// envelope of J₀ is below 1 by far less than the last bit of a double.
BESSELCERT_INLINE double envelope_spacing(const ScaledFormat& format, const QuickTruth& truth,
                                          const QuickTruth& companion) {
  const double square = companion.size * companion.size;
  const double envelope = std::sqrt(truth.size * truth.size + square);
  const double added = square / (envelope + truth.size);
  const double from_companion =
      companion.radius * std::min(2 * (companion.size + companion.radius) / envelope, 1.0);
  const double rounding = 0x1p-49 * added;
  return spacing_in(format,
                    QuickTruth::of(truth.size, truth.rest + added, truth.radius + from_companion + rounding));
}

}  // namespace besselcert::verify::detail
