// How far a given u is from the solution w of the problem that it states.
//
// Both have the same source and the same values at the walls. But u may miss the condition of an open end,
// and u or u′ may jump. So d = u − w is i·I + k·K, with multiples that change at each jump.
//
// For a real κ, |d| and |rᵃ·d′| obey a maximum principle, and are largest at a jump or an end. For a complex
// one, I is bounded through the Green's function, and |K| falls with r (by DLMF 10.9.30 for an imaginary κ,
// and so, by the maximum principle in κ, for all).
#pragma once

#include "equation.hpp"

namespace besselcert::reference::detail {

/// Upper bounds on |d| and |d′|.
struct Defect {
  Ball value{};
  Ball slope{};
};

/// u on the two sides of a gap, which is so narrow that the source inside is taken as 0.
struct Jump {
  Ball low;
  Ball high;
  ValueAndSlope below;
  ValueAndSlope above;
};

/// Bounds the modulus of this homogeneous solution over the whole domain.
[[nodiscard]] Ball homogeneous_bound(const Equation& equation, const Multiples& multiples);

/// The part of d that is due to the open ends, where u has these values. The bound on the slope holds from
/// `least_radius` up, which is positive, and on the axis unless the equation is steep there.
[[nodiscard]] Defect open_end_defect(const Equation& equation, const ValueAndSlope& at_inner,
                                     const ValueAndSlope& at_outer, const Ball& least_radius);

/// The part that is due to the jumps, which ascend and do not overlap. The same holds of its slope.
[[nodiscard]] Defect jump_defect(const Equation& equation, std::span<const Jump> jumps,
                                 const Ball& least_radius);

}  // namespace besselcert::reference::detail
