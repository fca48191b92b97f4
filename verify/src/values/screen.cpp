#include "values/screen.hpp"

#include <besselcert/parallel.hpp>
#include <besselcert/reference/quick_values.hpp>

#include "measure/catalogue.hpp"

namespace besselcert::verify::detail {
namespace {

using besselcert::detail::times_two_to;
using reference::QuickValue;

/// Beyond those of the format. With fewer, the rows that are left to MPFR cost more than the bits save.
constexpr int extra_bits = 22;
/// quick_value() gives nothing when it is asked for much less, as half and bfloat16 would.
constexpr int least_bits = 44;
/// Within this many doublings of 1, sums and squares of doubles neither overflow nor underflow.
constexpr int safe_twos = 400;

/// In units of 2^twos.
QuickTruth scaled(const QuickValue& value, int twos) {
  const int shift = value.twos - twos;
  if (shift == 0) return QuickTruth::of(value.high, value.low, std::abs(value.high) * value.relative_error);
  const double high = times_two_to(value.high, shift);
  if (std::isinf(high)) return QuickTruth::of(high, 0, 0);
  return QuickTruth::of(high, times_two_to(value.low, shift), std::abs(high) * value.relative_error);
}

}  // namespace

std::optional<Bracket> screen(const reference::Point& point, double value, const CheckOptions& options) {
  const Format& format = layout_of(options.yardstick.type);
  const bool is_plain = format.precision <= std::numeric_limits<double>::digits && !options.printed &&
                        options.yardstick.measure != Measure::condition &&
                        options.yardstick.proof == reference::Proof::none && !point.x_imag &&
                        point.order.is_double() && point.x.is_double() && point.y.is_double();
  if (!is_plain || value_kind(point) != reference::ValueKind::real) return std::nullopt;
  const std::optional<QuickValue> quick =
      reference::quick_value(point.function, point.order.nearest(), point.x.nearest(), point.y.nearest(),
                             std::max(format.precision + extra_bits, least_bits));
  if (!quick) return std::nullopt;

  // Everything is scaled so that the truth is near 1, unless it is beyond the format.
  const auto twos = static_cast<int>(std::clamp<long>(quick->twos, format.min_exponent, format.max_exponent));
  const QuickTruth truth = scaled(*quick, twos);
  const double result = times_two_to(value, -twos);
  const auto is_moderate = [](double x) {
    return std::abs(besselcert::detail::binary_exponent(x)) < safe_twos;
  };
  if (std::isfinite(value) && value != 0 && !(is_moderate(result) && is_moderate(truth.size))) {
    return std::nullopt;
  }
  const ScaledFormat scaled_format(format, twos);
  const auto envelope = [&] {
    const double least = traits(point.function).least_envelope;
    if (least > 0 && quick->twos < 0) return times_two_to(least * scaled_format.epsilon, -twos);
    const std::optional<reference::Point> at = envelope_companion(point);
    if (!at) return spacing_in(scaled_format, truth);
    const double x = at->x.nearest();
    const std::optional<QuickValue> other =
        reference::quick_value(at->function, at->order.nearest(), x, x, least_bits);
    return other && std::abs(other->twos - twos) < safe_twos
               ? envelope_spacing(scaled_format, truth, scaled(*other, twos))
               : std::numeric_limits<double>::quiet_NaN();
  };
  const std::optional<Bracket> found = bracket(options, scaled_format, result, truth, envelope);
  return found && found->error < found->error_bound / 16 ? std::nullopt : found;
}

void for_each_in_chunks(std::size_t count, const std::function<void(std::size_t)>& body) {
  constexpr std::size_t chunk = 128;
  besselcert::detail::parallel_for((count + chunk - 1) / chunk, [&](std::size_t task) {
    for (std::size_t i = task * chunk; i < std::min(count, (task + 1) * chunk); ++i) body(i);
  });
}

}  // namespace besselcert::verify::detail
