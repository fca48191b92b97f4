// What turns any solution of the radial equation into the one that meets the walls:
//
//   c₁·I_ν(κr)/I_ν(κR) + c₂·K_ν(κr)/K_ν(κA).
//
// Both quotients are at most 1, so nothing overflows. At κ = 0 they are (r/R)^ν and (A/r)^ν, or 1 and ln r.
#pragma once

#include <besselcert/detail/radial_kernel.hpp>
#include <besselcert/walls.hpp>

namespace besselcert::detail {

/// The accuracy to ask of the steps of a solve with walls. Between close walls the correction cancels most of
/// the open solution.
template <Real G>
int bits_with_walls(int bits) {
  return bits + spare_bits<G>(bits) / 2;
}

template <Real G>
class WallCorrection {
 public:
  struct Amplitudes {
    G regular = 0;
    G decaying = 0;
  };

  /// Throws NoUniqueSolution if a change in the last of `data_bits` bits of a wall could make it so.
  WallCorrection(const G& order, const G& kappa, const G& inner_radius, const G& radius,
                 const Walls<G>& walls, int bits, int data_bits, const RatioTap<G>& tap = {});

  /// For a solution with these values and slopes at A and R, which already suits any open end.
  [[nodiscard]] Amplitudes fit(const ValueSlope<G>& at_inner, const ValueSlope<G>& at_outer) const;

  /// On the axis the slope is taken as zero except at order 1.
  [[nodiscard]] ValueSlope<G> operator()(const Amplitudes& amplitudes, const G& r) const;

 private:
  [[nodiscard]] ValueSlope<G> regular(const G& r) const;
  [[nodiscard]] ValueSlope<G> decaying(const G& r) const;

  G order_;
  G kappa_;
  G inner_radius_;
  G radius_;
  Walls<G> walls_;
  int bits_;
  LogSlopes<G> log_slopes_;
  Scaled<G> i_at_radius_;
  Scaled<G> k_at_inner_;
  /// What each solution puts into each wall's condition. An open end asks that an amplitude be zero.
  Amplitudes outer_row_{1, 0};
  Amplitudes inner_row_{0, 1};
  G determinant_;
};

}  // namespace besselcert::detail
