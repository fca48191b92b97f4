// How far a result is from the truth.
#pragma once

#include <besselcert/reference/true_values.hpp>
#include <besselcert/verify/float_type.hpp>

#include <span>
#include <string_view>
#include <vector>

namespace besselcert::verify {

enum class Measure {
  ulp,        ///< the spacing of the format at the true value, or at its modulus
  envelope,   ///< the same at the amplitude where the function oscillates, and at max(1, |true|) for the
              ///< logarithms
  parts,      ///< the worse of the real and the imaginary part, each by `ulp` on its own
  condition,  ///< the larger of the spacing at the true value, and |f′(x)| times the spacing at x
};

[[nodiscard]] std::string_view name(Measure measure);

/// The number of the format that is nearest to x, as an input.
[[nodiscard]] reference::Input input_in(FloatType type, const BigFloat& x);

/// The point with every input rounded to the format. The index of a zero is a whole number, and stays.
[[nodiscard]] reference::Point with_inputs_in(FloatType type, reference::Point point);

/// True values, correctly rounded to the format: subnormals, overflow and ties included.
[[nodiscard]] std::vector<reference::ComplexValue> correctly_rounded_in(
    FloatType type, std::span<const reference::Point> points,
    reference::Proof proof = reference::Proof::none);

/// What the library itself computes in this type, which is float or double.
[[nodiscard]] double evaluate_in(FloatType type, const reference::Point& point);

/// |value − truth| / spacing(scale). The infinity that the truth overflows to has error 0; any other
/// infinity, and any NaN, has infinite error.
[[nodiscard]] double ulp_error(FloatType type, const BigFloat& value, const BigFloat& truth,
                               const BigFloat& scale);
[[nodiscard]] inline double ulp_error(FloatType type, const BigFloat& value, const BigFloat& truth) {
  return ulp_error(type, value, truth, truth);
}

/// max|values − truth| / scale, in epsilons of the type. Entries whose truth is NaN must be NaN.
[[nodiscard]] double eps_error(FloatType type, std::span<const BigFloat> values,
                               std::span<const BigFloat> truth, const BigFloat& scale);

/// The largest magnitude that is not NaN.
[[nodiscard]] BigFloat peak(std::span<const BigFloat> values);

[[nodiscard]] inline double eps_error(FloatType type, std::span<const BigFloat> values,
                                      std::span<const BigFloat> truth) {
  return eps_error(type, values, truth, peak(truth));
}

struct Yardstick {
  FloatType type = FloatType::binary64;
  Measure measure = Measure::ulp;
  reference::Proof proof = reference::Proof::none;
};

struct Measurement {
  BigFloat truth;           ///< NaN where a real x has no real value, and NaN is the right result
  double ulp = 0;           ///< by the measure asked for
  double envelope_ulp = 0;  ///< by the envelope measure; 0 unless that was asked for or `ulp` exceeds 1
  BigFloat truth_imag = 0;
};

/// A result of any precision.
struct Observed {
  BigFloat real;
  /// How much of the error does not count, as when the result was rounded for a printed table.
  BigFloat allowance = 0;
  BigFloat imag = 0;
  BigFloat imag_allowance = 0;
};

/// Measures values[i] as a result for points[i]. Errors are right to a billionth of an ulp.
[[nodiscard]] std::vector<Measurement> measure(std::span<const reference::Point> points,
                                               std::span<const double> values, const Yardstick& yardstick);
[[nodiscard]] std::vector<Measurement> measure_observed(std::span<const reference::Point> points,
                                                        std::span<const Observed> values,
                                                        const Yardstick& yardstick);

/// The errors alone, some fifty times sooner, and right to a thousandth of an ulp or of themselves.
[[nodiscard]] std::vector<double> ulp_errors(std::span<const reference::Point> points,
                                             std::span<const double> values, const Yardstick& yardstick);

namespace detail {

/// ulp_error() for a complex result. A part whose truth overflows must be that infinity.
[[nodiscard]] double error_of(FloatType type, const Observed& value, const reference::ComplexValue& truth,
                              const BigFloat& scale);

/// Half a unit in the decimal place 10^place.
[[nodiscard]] BigFloat half_unit(long place);

/// Throws std::invalid_argument, naming `what`, unless the limit is finite and not negative.
void check_limit(double limit, std::string_view what);

}  // namespace detail
}  // namespace besselcert::verify
