// The solutions of Bessel's equation and of the modified one, at any real order and in the whole cut plane.
// On the axes, a part that is exactly zero comes out so.
#pragma once

#include <besselcert/catalogue.hpp>

#include "balls/complex_ball.hpp"

namespace besselcert::reference::detail {

/// A point of the plane, other than 0.
struct Place {
  ComplexBall z;
  int side = 1;  ///< the sign of the imaginary part, even of a zero one
};

/// Each of these gives its value times e^power, and forms no exponential that `power` cancels.
/// They throw Undecided if the work would be past its limit.
[[nodiscard]] ComplexBall ball_cylinder(BesselKind kind, const Ball& order, const Place& at,
                                        const ComplexBall& power);
[[nodiscard]] ComplexBall ball_derivative(BesselKind kind, const Ball& order, const Place& at,
                                          const ComplexBall& power);
[[nodiscard]] ComplexBall ball_spherical(BesselKind kind, bool derivative, const Ball& n, const Place& at,
                                         const ComplexBall& power);

}  // namespace besselcert::reference::detail
