// Write J + iY = M·e^(iθ) and J′ + iY′ = N·e^(iφ) (DLMF 10.18). A zero with a given index is where a phase
// takes one known value, so it lies between two points at which the phase is on either side of that value.
//
// The functions give a phase only up to a multiple of 2π. With L the leading phase, or 0 below the turning
// point, θ − L lies between −π/2 and −π/4, because √(x² − ν²)·M² rises toward 2/π (Watson, §13.74). By the
// Wronskian, φ − θ lies between 0 and π. So both lie within 5π/8 of L + π/8, and that settles the multiple.
#include "balls/ball_zeros.hpp"

#include <besselcert/detail/kinds.hpp>
#include <besselcert/errors.hpp>

#include <acb.h>
#include <arb.h>

#include "balls/ball_bessel.hpp"
#include "balls/complex_bessel.hpp"

namespace besselcert::reference::detail {
namespace {

/// θ or φ, over π.
Ball phase(bool derivative, const Ball& order, const Ball& x) {
  const Ball rough = ball_leading_phase(order, x) / Ball::pi() + 0.125;
  const Ball centre = rough.without_radius();
  if (!certainly_less(abs(rough - centre), 0.125)) return unbounded();
  const auto hankel = derivative ? ball_derivative : ball_cylinder;
  const ComplexBall turned = hankel(BesselKind::h1, order, {x}, 0) * exp_i_pi(negated(centre));
  return centre + Ball::from(acb_arg, turned.get()) / Ball::pi();
}

template <typename Phase>
Ball confirmed(const ZeroClaim& claim, const Ball& target, Phase phase_at) {
  const Ball radius = ldexp(claim.candidate, -claim.bits);
  const Ball low = (claim.candidate - radius).without_radius();
  const Ball high = (claim.candidate + radius).without_radius();
  if (!certainly_less(0, low)) return unbounded();
  const Ball below = phase_at(low);
  const Ball above = phase_at(high);
  if (certainly_less(below, target) && certainly_less(target, above)) {
    return Ball::from(arb_union, low.get(), high.get());
  }
  if (claim.is_last_word && (certainly_less(target, below) || certainly_less(above, target))) {
    throw Undecided("the library gives " + claim.candidate.midpoint().to_string(30) +
                    ", but that is not the zero; please report this");
  }
  return unbounded();
}

Ball floor(const Ball& x) { return Ball::from(arb_floor, x.get()); }

}  // namespace

Ball ball_zero(BesselKind kind, bool derivative, const ZeroClaim& claim) {
  const bool is_j = besselcert::detail::is_j_not_y(kind);
  const Ball nu = abs(claim.order);
  // θ rises from −π/2, and at order −ν the functions have the phase θ + νπ. φ starts at π/2, and unless ν = 0
  // it falls until x = ν, though never to 0. Then it rises.
  const Ball shift = sign_of(claim.order) < 0 ? nu : Ball(0);
  const Ball before_first = derivative ? Ball(is_j ? (nu.is_zero() ? 0.5 : -0.5) : 0)
                            : is_j     ? floor(shift) - 0.5 - shift
                                       : floor(shifted(shift, -0.5)) - shift;
  return confirmed(claim, claim.index + before_first,
                   [&](const Ball& x) { return phase(derivative, nu, x); });
}

// Where the phases at the two walls differ by mπ, the mode has m − 1 nodes between Dirichlet walls and m
// between Neumann walls. By Sturm's theorem only one mode has so many. At ν = 0 the one with none has k = 0.
Ball ball_cross_zero(bool derivative, const Ball& y, const ZeroClaim& claim) {
  const Ball target = derivative && !claim.order.is_zero() ? claim.index - 1 : claim.index;
  const bool y_is_outer = certainly_less(1, y);
  if (!y_is_outer && !certainly_less(y, 1)) return unbounded();
  return confirmed(claim, target, [&](const Ball& k) {
    Ball product;
    arb_mul(product.get(), k.get(), y.get(), ARF_PREC_EXACT);
    const Ball difference = phase(derivative, claim.order, product) - phase(derivative, claim.order, k);
    return y_is_outer ? difference : -difference;
  });
}

}  // namespace besselcert::reference::detail
