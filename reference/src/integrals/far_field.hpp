// Where kr is large, one p of green_identity.hpp serves every k. With D = M − k², which has no k in it,
//
//   p = Σ (−D)ʲg / k^(2j + 2) over j < m   leaves   g − Mp = (−D)ᵐg / k^(2m).
//
// So the brackets are polynomials in 1/k². Where f is smooth across an edge they nearly cancel, and a bound
// on their jump takes the place of the Bessel functions.
#pragma once

#include "green_identity.hpp"
#include "partition.hpp"

namespace besselcert::reference::detail {

/// An EdgeTerm, as polynomials in 1/k².
struct FarEdge {
  Series of_j{};
  Series of_next{};

  [[nodiscard]] EdgeTerm at(const Kernel& kernel) const;
};

struct FarField {
  FarEdge at_low{};
  FarEdge at_high{};
  Magnitude residual = Magnitude::unknown();  ///< ∫ |Dᵐg|·r dr
};

[[nodiscard]] FarField far_field(const Integrand& integrand, const PolynomialBlock& block, long steps);

/// From the derivatives of f itself.
[[nodiscard]] FarEdge start_of_tail(const Integrand& integrand, const SourceTail& tail);

/// Bounds on the coefficients of the difference of two FarEdges.
class FarJump {
 public:
  FarJump() = default;
  FarJump(const FarEdge& left, const FarEdge& right);

  /// Bounds the jump of the bracket if |J| ≤ 1.
  [[nodiscard]] Magnitude bound(const Magnitude& k, const Magnitude& inverse_square) const;

 private:
  std::vector<std::pair<Magnitude, Magnitude>> sizes_;  ///< from the highest power down
};

}  // namespace besselcert::reference::detail
