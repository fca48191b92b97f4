// J_ν as a chain of Taylor polynomials, made by marching Bessel's equation outward, and its zeros from
// the same march (Glaser, Liu and Rokhlin, SIAM J. Sci. Comput. 29, 2007).
//
// Outward is the stable direction: J grows up to the turning point, and beyond it nothing does. Widths
// are powers of two and edges are multiples of them, so no centre and no step is ever rounded.
// Y marches too, but as it decays up to the turning point, each patch there starts afresh.
#pragma once

#include <besselcert/catalogue.hpp>
#include <besselcert/detail/iteration_cap.hpp>
#include <besselcert/detail/taylor.hpp>

#include <optional>
#include <vector>

namespace besselcert::detail {

/// Zeros of J are more than 3 apart, so at most one lies between neighbouring centres.
inline constexpr double max_patch_width = 2;

/// Enough for a billion zeros.
inline constexpr long max_patches = 10'000'000'000;

/// J(centre + width·τ) = Σ coefficients[k]·τ^k, from τ = −1/2 as far as the next centre.
template <Real G>
struct Patch {
  double centre = 0;
  double width = 0;
  std::vector<G> coefficients;

  [[nodiscard]] double start() const { return centre - width / 2; }
  [[nodiscard]] double end() const { return centre + width / 2; }
};

template <Real G>
struct Zero {
  G position;
  G slope;
};

template <Real G>
class TaylorMarch {
 public:
  /// Starts with the patch that holds `from` > 0.
  TaylorMarch(G order, double from, int bits, BesselKind kind = BesselKind::j);

  [[nodiscard]] const Patch<G>& patch() const { return patch_; }

  /// Moves to the next patch, and returns the one left behind.
  Patch<G> advance();

  /// The zero between the centre of `previous`, which advance() has just returned, and the current one.
  [[nodiscard]] std::optional<Zero<G>> zero_after(const Patch<G>& previous) const;

 private:
  [[nodiscard]] ValueSlope<G> seed() const;
  void expand(const ValueSlope<G>& at_centre);

  G order_;
  int bits_;
  BesselKind kind_;
  IterationCap cap_{"a march of Taylor patches", max_patches};
  Patch<G> patch_;
};

/// The widest patch that may start at x.
[[nodiscard]] double patch_width(double order, double x);

/// An x below which J is less than e^(−decay). It is never under 1/4: near the origin patches get narrow.
[[nodiscard]] double start_of_patches(double order, double decay);

}  // namespace besselcert::detail
