// Counting through the numbers of a format, for the exhaustive search.
#pragma once

#include <besselcert/verify/exhaustive.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace besselcert::verify::detail {

/// Numbers the inputs in ascending order, with 0 for zero. The indices of zeros are like a format whose
/// smallest spacing is 1.
class Numbering {
 public:
  explicit Numbering(const ExhaustiveOptions& options)
      : format_(layout_of(options.check.yardstick.type)),
        least_twos_(
            takes_index(options.function) ? 0 : static_cast<int>(format_.min_exponent) - format_.precision),
        binade_(std::int64_t{1} << std::min(format_.precision - 1, 62)) {}

  /// As a double, since wider formats have too many numbers for an integer.
  [[nodiscard]] double number_of(double x) const {
    const int twos = x == 0 ? least_twos_ : std::max(std::ilogb(x) + 1 - format_.precision, least_twos_);
    return std::copysign(
        std::ldexp(twos - least_twos_, format_.precision - 1) + std::ldexp(std::abs(x), -twos), x);
  }

  struct Run {
    double first;
    double step;
    std::size_t count;

    [[nodiscard]] double x_at(std::size_t i) const {
      return first + static_cast<double>(static_cast<int>(i)) * step;
    }
  };

  /// The inputs from this one on that are evenly spaced and within a factor of 2, or else zero alone.
  [[nodiscard]] Run run_from(std::int64_t number) const {
    if (number == 0) return {0, 1, 1};
    const std::int64_t size = std::abs(number);
    const std::int64_t doublings = std::max<std::int64_t>(size / binade_ - 1, 0);
    const std::int64_t steps = size - doublings * binade_;
    const auto lowest = static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(steps)));
    const double step = std::ldexp(1.0, least_twos_ + static_cast<int>(doublings));
    return {static_cast<double>(number < 0 ? -steps : steps) * step, step,
            static_cast<std::size_t>(number < 0 ? steps - lowest + 1 : 2 * lowest - steps)};
  }

 private:
  Format format_;
  int least_twos_;
  std::int64_t binade_;
};

}  // namespace besselcert::verify::detail
