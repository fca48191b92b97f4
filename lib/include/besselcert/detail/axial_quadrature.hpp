// The inverse Fourier integral in z for free space, whose integrand has a logarithmic singularity at κ = 0.
//
// A smooth window splits it in two. Above the window the kernel in z decays within one length of the box,
// so the trapezoidal rule, an FFT of twice the length, is exact to rounding. Below it, Gauss panels
// graded toward 0 take a number of wavenumbers that does not grow with the mesh. For few levels it is
// cheaper to leave the FFT out and let the panels take everything.
#pragma once

#include <besselcert/big_float.hpp>

#include <cstddef>
#include <vector>

namespace besselcert::detail {

struct QuadratureNode {
  BigFloat position;
  BigFloat weight;
};

/// The Gauss–Legendre rule on [0, 1], at the working precision.
[[nodiscard]] std::vector<QuadratureNode> gauss_legendre(int points);

/// Wavenumbers here are in units of 1/length.
struct AxialQuadrature {
  /// The share that the FFT takes at κ = πl for l = 0 … levels; empty if the panels take everything.
  std::vector<BigFloat> fft_shares;
  std::vector<QuadratureNode> panels;
};

/// A rule good to `bits`, at the working precision. `aspect` is radius/length.
[[nodiscard]] AxialQuadrature free_space_quadrature(std::size_t levels, double aspect, int bits);

}  // namespace besselcert::detail
