#include <besselcert/detail/fourier_tail.hpp>

#include <algorithm>
#include <optional>

namespace besselcert::detail {
namespace {

/// A frequency counts as empty beside one that is this many times larger.
constexpr double contrast = 1000;

std::optional<std::size_t> harmonic_below(std::span<const double> amplitudes, std::size_t frequency) {
  for (std::size_t k = frequency; k-- > 0;) {
    if (amplitudes[k] * contrast >= amplitudes[frequency]) return k;
  }
  return std::nullopt;
}

bool next_harmonic_is_lost(std::span<const double> amplitudes, std::size_t frequency, std::size_t points) {
  const std::optional<std::size_t> previous = harmonic_below(amplitudes, frequency);
  if (!previous) return false;
  const std::size_t next = 2 * frequency - *previous;
  // At exactly half the points a sine is invisible. Two harmonics alone are more likely a mean and one wave.
  return 2 * next > points ||
         (2 * next == points && next > frequency + 1 && harmonic_below(amplitudes, *previous));
}

}  // namespace

double fourier_tail(std::span<const double> amplitudes, std::size_t points) {
  if (points <= 2) return 0;
  const std::size_t highest = points / 2;
  const std::size_t band = std::max<std::size_t>(highest > 8 ? 2 : 1, (highest + 31) / 32);
  double tail = 0;
  double above = 0;
  for (std::size_t k = highest; k > 0; --k) {
    const bool is_last_harmonic = amplitudes[k] > contrast * above;
    if (k + band > highest || (is_last_harmonic && next_harmonic_is_lost(amplitudes, k, points))) {
      tail = std::max(tail, amplitudes[k]);
    }
    above = std::max(above, amplitudes[k]);
  }
  return tail;
}

}  // namespace besselcert::detail
