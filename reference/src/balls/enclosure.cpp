#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/reference/enclosure.hpp>

#include <arb.h>
#include <arf.h>
#include <flint/fmpz.h>

#include <algorithm>
#include <cmath>

#include "balls/catalogue.hpp"
#include "expressions/functions.hpp"

namespace besselcert::reference {
namespace detail {
namespace {

bool is_accurate(const Ball& part, int bits) {
  // An exact ball may be a zero or a pole.
  if (arb_is_exact(part.get()) != 0) return arf_is_nan(arb_midref(part.get())) == 0;
  return part.is_finite() && part.accurate_bits() >= bits;
}

Estimate midpoint_and_radius(const Ball& ball) {
  if (!ball.is_finite() ||
      (arb_is_exact(ball.get()) != 0 && arb_bits(ball.get()) <= WorkingPrecision::bits())) {
    return {ball.midpoint(), 0};
  }
  // Arb may have worked with more bits than the midpoint is about to be rounded to.
  const Ball safe = ball.widened(ldexp(ball, 1 - WorkingPrecision::bits()));
  return {safe.midpoint(), safe.radius()};
}

/// Arb's exponents are unbounded.
Reduced reduced(const Ball& ball) {
  constexpr long far_from_overflow = 1L << 58;
  const fmpz* twos = ARF_EXPREF(arb_midref(ball.get()));
  if (!ball.is_finite() ||
      (fmpz_cmp_si(twos, far_from_overflow) < 0 && fmpz_cmp_si(twos, -far_from_overflow) > 0)) {
    return {midpoint_and_radius(ball)};
  }
  const WorkingPrecision precision(WorkingPrecision::bits() + static_cast<int>(fmpz_bits(twos)) + 16);
  const Ball ln10 = log(Ball(10));
  BigFloat shift = floor((log(abs(ball.without_radius())) / ln10).midpoint());
  return {midpoint_and_radius(ball * exp(-Ball(shift) * ln10)), std::move(shift)};
}

ComplexBall ball_value(const Point& point, int bits, const std::optional<BigFloat>& shift,
                       const std::optional<BigFloat>& hint) {
  const Definition& d = definition(point.function);
  if (Limit limit = d.limit == nullptr ? std::nullopt : d.limit(point)) return std::move(*limit);
  return d.enclosure({.order = Ball(point.order),
                      .at = {{Ball(point.x), Ball(point.x_imag.value_or(0))}, point.below_axis() ? -1 : 1},
                      .y = Ball(point.y),
                      .reduction = shift ? Ball(*shift) * log(Ball(10)) : 0,
                      .bits = bits,
                      .hint = hint ? std::optional(Ball(*hint)) : std::nullopt});
}

/// The bits that cancellation may take: those of a huge argument, or of a tiny one, a few times over.
int extreme_bits(const Point& point) {
  long bits = 1100;
  for (const Input& input : {point.order, point.x, point.y, point.x_imag.value_or(0)}) {
    if (!input.is_double()) bits = std::max(bits, std::abs(mpfr_get_exp(input.value().get())));
  }
  return static_cast<int>(bits);
}

/// Calls attempt(is_first) at a precision that doubles, until it gives a result.
template <typename Attempt>
auto at_rising_precision(const Point& point, int bits, Attempt attempt) {
  const int start = bits + input_bits(point) + 48;
  const int limit = 8 * start + std::max(16384, 5 * extreme_bits(point));
  try {
    for (int working = start; working < limit; working *= 2) {
      const WorkingPrecision precision(working);
      if (auto result = attempt(working == start)) return std::move(*result);
    }
  } catch (const Undecided& error) {
    throw Undecided("Arb could not enclose " + to_string(point) + ": " + error.what());
  }
  throw Undecided("Arb could not enclose " + to_string(point) + " within the limit of " +
                  std::to_string(limit) + " bits");
}

}  // namespace

std::array<Reduced, 2> reduced_parts(const ComplexBall& value) {
  return {reduced(value.real()), reduced(value.imag())};
}

BigFloat growth(const Point& point) {
  switch (definition(point.function).growth) {
    case Growth::with_size_of_x:
      return abs(point.x.value());
    case Growth::against_x:
      return -point.x.value();
    case Growth::with_x_against_y:
      return point.x.value() - point.y.value();
    case Growth::none:
      break;
  }
  return 0;
}

std::optional<BigFloat> decades(const Point& point) {
  constexpr double far_from_overflow = 1e17;
  const Growth kind = definition(point.function).growth;
  const Input& y = kind == Growth::with_x_against_y ? point.y : point.x;
  if (kind == Growth::none || !point.x.is_finite() || !y.is_finite() ||
      std::max(std::abs(point.x.nearest()), std::abs(y.nearest())) < far_from_overflow) {
    return std::nullopt;
  }
  // The same number whatever the caller's precision, and one that holds the argument as a whole number.
  const WorkingPrecision precision(extreme_bits(point) + 64);
  return floor(growth(point) / log(BigFloat(10)));
}

Estimate enclose_reduced(const Point& point, int bits, const std::optional<BigFloat>& hint) {
  check_domain(point);
  besselcert::detail::require(value_kind(point) == ValueKind::real,
                              "the value is complex; ask for both its parts");
  if (is_added(point.function)) return restore_decades(enclose_parts(point, bits + 2).front());
  const std::optional<BigFloat> shift = decades(point);
  return at_rising_precision(point, bits, [&](bool first) {
    const Ball ball = ball_value(point, bits, shift, first ? hint : std::nullopt).real();
    return is_accurate(ball, bits) ? std::optional(midpoint_and_radius(ball)) : std::nullopt;
  });
}

std::array<Reduced, 2> enclose_parts(const Point& point, int bits) {
  if (is_added(point.function)) {
    check_domain(point);
    const WorkingPrecision precision(bits + 48);
    return reduced_parts(enclose_formula(point, {bits + 1}));
  }
  if (value_kind(point) != ValueKind::complex) {
    return {Reduced{enclose_reduced(point, bits), decades(point)}, {}};
  }
  return at_rising_precision(point, bits, [&](bool /*first*/) -> std::optional<std::array<Reduced, 2>> {
    const ComplexBall ball = ball_value(point, bits, std::nullopt, std::nullopt);
    if (!is_accurate(ball.real(), bits + 1) || !is_accurate(ball.imag(), bits + 1)) return std::nullopt;
    return reduced_parts(ball);
  });
}

Estimate restore_decades(Reduced reduced) {
  const auto& [estimate, shift] = reduced;
  if (!shift || estimate.value == 0 || !isfinite(estimate.value)) return std::move(reduced.estimate);
  const WorkingPrecision precision(estimate.value.precision() + 8);
  const BigFloat factor = pow(BigFloat(10), *shift);
  BigFloat value = estimate.value * factor;
  BigFloat radius = isfinite(value)
                        ? 2 * estimate.radius * factor + ldexp(abs(value), 2 - WorkingPrecision::bits())
                        : BigFloat(0);
  return {std::move(value), std::move(radius)};
}

}  // namespace detail

Estimate enclose(const Point& point, int bits) {
  const besselcert::detail::DefaultModes default_modes;
  return detail::restore_decades({detail::enclose_reduced(point, bits + 2), detail::decades(point)});
}

ComplexEstimate enclose_complex(const Point& point, int bits) {
  const besselcert::detail::DefaultModes default_modes;
  auto [real, imag] = detail::enclose_parts(point, bits + 2);
  return {detail::restore_decades(std::move(real)), detail::restore_decades(std::move(imag))};
}

std::string arb_version_text() {
#ifdef ARB_VERSION
  return ARB_VERSION;
#else
  return FLINT_VERSION;
#endif
}

}  // namespace besselcert::reference
