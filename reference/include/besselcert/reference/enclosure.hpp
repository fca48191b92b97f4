// Rigorous values from Arb, which share no numerics with lib/.
#pragma once

#include <besselcert/reference/point.hpp>

#include <optional>

namespace besselcert::reference {

/// A number within `radius` of `value`. An infinite value is a pole, or lies beyond MPFR's range.
struct Estimate {
  BigFloat value;
  BigFloat radius;
};

/// An interval that is proven to hold the true value, with a relative radius of at most 2^(−bits). For a
/// zero of J the index is proven too. A value beyond MPFR's range gives an infinity or a zero.
/// Throws Undecided if the ball stays wide.
[[nodiscard]] Estimate enclose(const Point& point, int bits);

namespace detail {

/// I, K and IK leave MPFR's range of exponents near x = 3e18. From well before that, this is a whole
/// number of decades to take out of the value. Elsewhere it is empty.
[[nodiscard]] std::optional<BigFloat> decades(const Point& point);

/// enclose() for the value divided by 10^decades(point). A `hint` good to `bits` speeds up a zero.
[[nodiscard]] Estimate enclose_reduced(const Point& point, int bits,
                                       const std::optional<BigFloat>& hint = {});

/// A reduced value as MPFR would round the full one: itself, an infinity or a zero.
[[nodiscard]] Estimate restore_decades(const Point& point, Estimate reduced);

}  // namespace detail

[[nodiscard]] std::string arb_version_text();

}  // namespace besselcert::reference
