// What the real and the complex enclosures share: Arb's own functions, and the recurrence in the order.
#pragma once

#include "balls/complex_ball.hpp"

// After ball.hpp, for the reason given there.
#include <acb_hypgeom.h>

namespace besselcert::reference::detail {

using ArbFunction = void (*)(acb_ptr, acb_srcptr, acb_srcptr, slong);

/// Left to choose, Arb may fall back on quadrature, which at a thousand digits takes minutes.
inline void scaled_k_by_series(acb_ptr result, acb_srcptr order, acb_srcptr z, slong bits) {
  const auto beyond = [bits](arb_srcptr part) {
    return arf_cmpabs_ui(arb_midref(part), static_cast<ulong>(bits / 2)) > 0;
  };
  const bool large = beyond(acb_realref(z)) || beyond(acb_imagref(z));
  (large ? acb_hypgeom_bessel_k_asymp : acb_hypgeom_bessel_k_0f1)(result, order, z, 1, bits);
}

/// One of Arb's functions, with as many more bits as its own cancellation takes, within reason.
inline ComplexBall direct(ArbFunction function, const ComplexBall& order, const ComplexBall& z) {
  const int bits = WorkingPrecision::bits();
  const bool exact_inputs = acb_is_exact(order.get()) != 0 && acb_is_exact(z.get()) != 0;
  ComplexBall result;
  for (int extra = 32; extra < 4 * bits + 8192; extra = 2 * extra + bits) {
    function(result.get(), order.get(), z.get(), bits + extra);
    if (acb_rel_accuracy_bits(result.get()) >= bits || !exact_inputs) break;
  }
  return result;
}

/// The terms of the expansion for large x grow to e^(ν²/2x) before they fall.
inline bool far_out(double order, double x) { return order * order < 200 * x; }

template <typename Number>
struct Transfer {
  Number a, b, c, d;
};

/// What takes (C_{μ+first}, C_{μ+first−1}) to (C_{μ+last}, C_{μ+last−1}), if C_{n+1} = 2n/x·C_n +
/// sign·C_{n−1}. Multiplied in sequence the radii would grow at every step; in a balanced tree they grow only
/// at every level.
template <typename Number>
Transfer<Number> transfer(const Ball& mu, const Number& two_over_x, double sign, long first, long last) {
  if (last == first) return {1, 0, 0, 1};
  if (last == first + 1) return {Number(mu + static_cast<double>(first)) * two_over_x, sign, 1, 0};
  const long middle = (first + last) / 2;
  const Transfer<Number> p = transfer(mu, two_over_x, sign, middle, last);
  const Transfer<Number> q = transfer(mu, two_over_x, sign, first, middle);
  return {p.a * q.a + p.b * q.c, p.a * q.b + p.b * q.d, p.c * q.a + p.d * q.c, p.c * q.b + p.d * q.d};
}

/// An order of at least 0 as whole + fraction, where the fraction is below 1 or so.
struct SplitOrder {
  long whole;
  Ball fraction;

  explicit SplitOrder(const Ball& order)
      : whole(static_cast<long>(order.approximately())),
        fraction(shifted(order, -static_cast<double>(whole))) {}
};

}  // namespace besselcert::reference::detail
