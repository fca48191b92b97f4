// Rigorous values from Arb, which share no numerics with lib/.
#pragma once

#include <besselcert/reference/point.hpp>

#include <array>
#include <optional>

namespace besselcert::reference {

/// A number within `radius` of `value`. An infinite value is a pole, or lies beyond MPFR's range.
struct Estimate {
  BigFloat value;
  BigFloat radius;
};

/// An interval that is proven to hold the true value, with a relative radius of at most 2^(−bits). For a
/// zero the index is proven too. A value beyond MPFR's range gives an infinity or a zero.
/// Throws Undecided if the ball stays wide.
[[nodiscard]] Estimate enclose(const Point& point, int bits);

struct ComplexEstimate {
  Estimate real;
  Estimate imag;
};

/// The same for each part of a value that may be complex.
[[nodiscard]] ComplexEstimate enclose_complex(const Point& point, int bits);

namespace detail {

/// An estimate times 10^decades, for sizes that may be beyond MPFR's range of exponents.
struct Reduced {
  Estimate estimate;
  std::optional<BigFloat> decades{};
};

/// I and K leave that range near x = 3e18. From well before that, this is a whole number of decades to take
/// out of a real value. Elsewhere it is empty.
[[nodiscard]] std::optional<BigFloat> decades(const Point& point);

/// The power of e that those decades stand for.
[[nodiscard]] BigFloat growth(const Point& point);

/// enclose() for the value divided by 10^decades(point). A `hint` good to `bits` speeds up a zero.
[[nodiscard]] Estimate enclose_reduced(const Point& point, int bits,
                                       const std::optional<BigFloat>& hint = {});

/// The real and the imaginary part, each with decades of its own.
[[nodiscard]] std::array<Reduced, 2> enclose_parts(const Point& point, int bits);

/// As MPFR would round the full value: itself, an infinity or a zero.
[[nodiscard]] Estimate restore_decades(Reduced reduced);

}  // namespace detail

[[nodiscard]] std::string arb_version_text();

}  // namespace besselcert::reference
