// Polynomials on adjoining blocks: their values, and their averages over cells.
#pragma once

#include "equation.hpp"
#include "legendre.hpp"

namespace besselcert::reference::detail {

/// The same polynomial in powers of its variable.
[[nodiscard]] Series in_powers(const Legendre<Ball>& p);

class Piece {
 public:
  Piece() = default;
  /// The polynomials are in the t that runs from −1 to 1. `imag` is empty for a real one.
  Piece(Ball from, Ball to, const Legendre<Ball>& real, const Legendre<Ball>& imag);

  Ball low;
  Ball high;

  [[nodiscard]] Ball t_of(const Ball& r) const { return (r - centre_) / half_width_; }
  [[nodiscard]] ValueAndSlope at(const Ball& t) const;
  /// An antiderivative in r of r^power times this.
  [[nodiscard]] Piece integral(int power) const;

 private:
  Ball centre_;
  Ball half_width_;
  std::vector<Series> parts_;  ///< the real and any imaginary one, in powers of t
};

/// Bounds ∫ rᵃ·|u − the pieces| dr between two radii, where the pieces are 0 outside their blocks.
struct Remainder {
  Ball low;
  Ball high;
  Ball integral;
};

/// ∫ rᵃ dr.
[[nodiscard]] Ball volume_between(const Equation& equation, const Ball& low, const Ball& high);

/// Encloses the average of u over the volume of each cell. The faces are exact and ascend.
[[nodiscard]] std::vector<BallParts> cell_averages(const Equation& equation, std::span<const Piece> pieces,
                                                   std::span<const Remainder> remainders,
                                                   std::span<const Ball> faces);

}  // namespace besselcert::reference::detail
