// True values, from the library in MPFR at a precision raised until they are settled.
//
// Each value is computed at two precisions, and is trusted no further than they agree or than the lower
// one can hold. That is strong evidence; Proof::arb makes it a proof. Points share recursions and Taylor
// patches where they can, and all threads work. A value that cannot be settled, or that Arb does not
// confirm, throws Undecided. Complex values come from Arb alone, and so are always proven.
#pragma once

#include <besselcert/reference/point.hpp>

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace besselcert::reference {

enum class Proof { none, arb };

/// Values with a relative error below 2^(−bits). One beyond MPFR's range comes back infinite or zero.
[[nodiscard]] std::vector<BigFloat> true_values(std::span<const Point> points, int bits,
                                                Proof proof = Proof::none);

/// Values correctly rounded to `digits` significant digits, whatever their size. Ties go to even.
[[nodiscard]] std::vector<std::string> correctly_rounded(std::span<const Point> points, int digits,
                                                         Proof proof = Proof::none);

struct ComplexValue {
  BigFloat real;
  BigFloat imag;
};

struct ComplexText {
  std::string real;
  std::string imag;  ///< empty unless value_kind() is complex
};

/// The same two for any mix of real and complex values. Each part has the accuracy asked for on its own.
[[nodiscard]] std::vector<ComplexValue> complex_true_values(std::span<const Point> points, int bits,
                                                            Proof proof = Proof::none);
[[nodiscard]] std::vector<ComplexText> complex_correctly_rounded(std::span<const Point> points, int digits,
                                                                 Proof proof = Proof::none);

/// What `round` makes of each part of the true value. It must be monotonic, and keep about `bits` bits.
[[nodiscard]] std::vector<ComplexValue> rounded_by(std::span<const Point> points, int bits,
                                                   const std::function<BigFloat(const BigFloat&)>& round,
                                                   Proof proof = Proof::none);

/// x to `digits` significant digits, trailing zeros kept, with an exponent only where it is shorter.
[[nodiscard]] std::string decimal_text(const BigFloat& x, int digits);

namespace detail {

/// Throws unless 1 ≤ digits ≤ max_digits.
void check_digits(int digits);

/// The time that a value takes, as a multiple of the least, for sharing out work.
[[nodiscard]] double relative_cost(const Point& point, Proof proof);

}  // namespace detail
}  // namespace besselcert::reference
