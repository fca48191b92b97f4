// An approximate solution of the open problem in MPFR, by polynomials of high degree. The proof does not
// trust it.
//
// On each block, Galerkin's method with the bubbles Pₖ − Pₖ₋₂ gives a banded system (Shen, SIAM J. Sci.
// Comput. 15, 1994). A polynomial can follow a smooth solution however large n and κ are, so blocks need be
// thin only where u has a layer. Matching the slopes at the edges then gives a tridiagonal system.
#pragma once

#include "residual.hpp"

namespace besselcert::reference::detail {

/// The three solutions on one block: with no source and the end values (1, 0) and (0, 1), and with the source
/// and (0, 0).
struct BlockSolutions {
  std::array<std::vector<FloatParts>, 3> bubbles;
  std::array<FloatParts, 3> slope_at_low;
  std::array<FloatParts, 3> slope_at_high;
};

class Galerkin {
 public:
  Galerkin(const Equation& equation, std::size_t degree);

  [[nodiscard]] BlockSolutions solve(const SourceModel& block) const;

 private:
  /// A basis function overlaps those up to this many places away.
  static constexpr std::size_t reach = 5;
  template <typename X>
  using Band = std::vector<std::array<X, 2 * reach + 1>>;

  /// X is BigFloat if both κ² and the source are real, and otherwise FloatParts.
  template <typename X>
  [[nodiscard]] BlockSolutions solve_in(const SourceModel& block, const X& kappa_square,
                                        Legendre<X> source) const;

  FloatParts kappa_square_;
  std::size_t degree_;
  /// The matrix for x = q + t is Σ qⁱ·(stiffness[i] + κ²h²·mass[i]).
  std::array<Band<BigFloat>, 3> stiffness_;
  std::array<Band<BigFloat>, 3> mass_;
};

[[nodiscard]] Approximation join(std::span<const BlockSolutions> blocks, const OpenEnds& ends);

}  // namespace besselcert::reference::detail
