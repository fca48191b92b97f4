// The error in ULP, defined once: |value − true| over the spacing of the format at a scale, which is the true
// value, its modulus or the envelope.
//
// The spacing jumps at a power of two, the rounding at a tie, and the verdict at the limit. A true value can
// lie nearer to one of these than any fixed precision shows, so its side is settled before it is used.
#pragma once

#include <besselcert/reference/comparison.hpp>
#include <besselcert/verify/measures.hpp>

#include <optional>
#include <span>
#include <vector>

namespace besselcert::verify::detail {

/// Errors are right to so many ULP, and those that are nearer count as equal.
inline constexpr double ulp_resolution = 1e-9;
/// True values have so many bits beyond the format, for that resolution.
inline constexpr int extra_truth_bits = 32;

/// A Yardstick for any format, and the limit that the errors will be held to, if there is one.
struct UlpRule {
  Format format{};
  Measure measure = Measure::ulp;
  reference::Proof proof = reference::Proof::none;
  std::optional<double> limit{};
  /// The absolute tolerance. With one, a formula that may be exactly zero can be judged.
  double absolute = 0;
};

/// The binary logarithm of spacing(), and nearest_in(), for any format.
[[nodiscard]] long spacing_exponent(const Format& format, const BigFloat& x);
[[nodiscard]] BigFloat nearest_of(const Format& format, const BigFloat& x);

/// The error of one part. The infinity that the truth overflows to has error 0, as has NaN for NaN; any other
/// infinity or NaN has infinite error. A difference of up to `allowance` does not count.
[[nodiscard]] BigFloat ulps(const Format& format, const BigFloat& value, const BigFloat& truth,
                            const BigFloat& scale, const BigFloat& allowance = 0);

/// The errors of both parts, as a modulus.
[[nodiscard]] BigFloat ulps(const Format& format, const Observed& value, const reference::ComplexValue& truth,
                            const BigFloat& scale);

/// The nearest double, except that an error above the limit stays above it.
[[nodiscard]] double as_figure(const BigFloat& error, std::optional<double> limit);

/// Takes one part of a true value that is right to `bits` bits. If it is that near a power of two, a tie or
/// the limit's distance from `value`, it is moved to the side on which the true value lies. Where no
/// precision tells, it counts as below a power of two, which errs on the large side, and else as equal.
[[nodiscard]] BigFloat settled_truth(const UlpRule& rule, const reference::Point& point,
                                     reference::detail::Part part, const BigFloat& value, BigFloat truth,
                                     int bits);

/// Takes the modulus of the values at `points`, right to `bits` bits. If it is that near a power of two, the
/// result is a number in the binade of the true modulus.
[[nodiscard]] std::optional<BigFloat> settled_scale(std::span<const reference::Point> points,
                                                    const BigFloat& modulus, int bits);

struct RowMeasurement : Measurement {
  double own_ulp = 0;   ///< by the spacing at the true value, whatever the measure
  double zero_ulp = 0;  ///< the error that a value of zero would have had
};

/// What every verdict on values comes from, unless a quick value leaves no doubt of the same answer.
[[nodiscard]] std::vector<RowMeasurement> measure_rows(std::span<const reference::Point> points,
                                                       std::span<const Observed> values, const UlpRule& rule);

}  // namespace besselcert::verify::detail
