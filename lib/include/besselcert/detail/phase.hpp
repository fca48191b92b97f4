// The size and the phase of J to leading order, in plain double, for choosing methods and starting points.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace besselcert::detail {

/// For x < ν, J(x) ≤ e^(−decay_exponent) (DLMF 10.14.5).
inline double decay_exponent(double order, double x) {
  const double w = std::sqrt((order - x) * (order + x));
  return order * std::log((order + w) / x) - w;
}

/// For x > ν, J(x) oscillates like cos(leading_phase − π/4).
inline double leading_phase(double order, double x) {
  const double w = std::sqrt((x - order) * (x + order));
  return w - order * std::atan2(w, order);
}

/// For x > ν, about log2 of the envelope √(2/π) / (x² − ν²)^(1/4), given the exponents of x and of x − ν.
/// Within ∛ν of the turning point the envelope grows no further.
inline long envelope_exponent(long of_x, long of_gap) {
  return -std::max(of_x + std::max(of_gap, of_x / 3) + 3, 0L) / 4;
}

/// The bits that a value may lose near a zero, of the ten that guarded steps have in hand.
inline constexpr long harmless_loss = 4;

/// Whether a value of J or Y, or a slope, is accurate if it was computed with this many bits to spare.
inline bool clear_of_zero(double order, double x, double value, bool spherical, long spare) {
  if (x <= order) return spare >= 0;
  const long size =
      envelope_exponent(std::ilogb(x), std::ilogb(x - order)) - (spherical ? std::ilogb(x) / 2 : 0);
  return value != 0 && size - std::ilogb(value) <= spare + harmless_loss;
}

/// Where the leading phase is (index − 1/4)π: within a fiftieth of the gap between zeros of the true one.
[[nodiscard]] double estimate_zero(double order, double index);

/// log2 Γ(k) for k up to `last`, with 0 at k = 0.
[[nodiscard]] std::vector<double> log2_gammas(int last);

}  // namespace besselcert::detail
