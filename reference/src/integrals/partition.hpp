// The range of r, cut into a core around the axis, blocks, and perhaps a tail. Each part comes with a bound
// on what its model of f leaves out, and one partition serves every k.
#pragma once

#include "integrand.hpp"

namespace besselcert::reference::detail {

/// Up to `reach`, f is r^exponent times a polynomial in r.
struct AxisCore {
  Ball reach{};
  Ball exponent{};
  Series polynomial{};
  /// Bounds ∫ |what that leaves out|·r^(ν + w + 1) dr.
  Magnitude missed = Magnitude::unknown();

  [[nodiscard]] Magnitude error(const Kernel& kernel) const { return Magnitude(kernel.leading) * missed; }
};

struct SourceBlock : PolynomialBlock {
  Extent extent{};
  /// Bounds on the integrals of r^(w + 1) times |polynomial|, and times |f − polynomial|.
  Magnitude mass{};
  Magnitude missed{};
};

/// From `edge` to infinity. Each bound is infinite where it could not be established.
struct SourceTail {
  Ball edge{};
  Magnitude mass = Magnitude::unknown();    ///< ∫ |f|·r^(w + 1) dr
  Magnitude moment = Magnitude::unknown();  ///< ∫ |f|·r^(ν + w + 1) dr
  /// ∫ |Dᵐ(f·rʷ)|·r dr, with the D and m of far_field.hpp.
  Magnitude residual = Magnitude::unknown();
  long steps = 0;  ///< m

  /// The error of leaving the tail out, and that of integrating it by parts.
  [[nodiscard]] Magnitude error_if_dropped(const Kernel& kernel) const;
  [[nodiscard]] Magnitude error_by_parts(const Kernel& kernel) const;
};

struct Partition {
  AxisCore core{};
  std::vector<SourceBlock> blocks{};  ///< at least one, in order, from the core to the tail or the end
  std::optional<SourceTail> tail{};
  /// The error in F that the parts were refined to.
  Magnitude allowed{};
};

struct Resolution {
  int digits;  ///< relative to the size of the integrand
  long max_coefficients;

  [[nodiscard]] long terms() const { return digits + 14; }
  /// How often a block or the tail is integrated by parts. Each time takes two derivatives.
  [[nodiscard]] long steps() const { return terms() / 2; }
  /// No block is narrower than 2^(−finest_bits) of its radius.
  [[nodiscard]] int finest_bits() const { return digits_to_bits(digits) + 48; }
  /// Enough for the narrowest block, and for the 1.3 bits a term that a Legendre sum loses.
  [[nodiscard]] int bits() const { return 2 * finest_bits() + static_cast<int>(3 * terms() / 2) + 32; }
};

/// `probes` sample the wavenumbers, with the least and the greatest among them. They only steer the work.
/// Throws Undecided if the integral diverges, or if f cannot be bounded.
[[nodiscard]] Partition partition_source(const Integrand& integrand, std::span<const Kernel> probes,
                                         const Resolution& resolution);

}  // namespace besselcert::reference::detail
