// Every convention in one form:  F(k) = factor(k)·∫ f(r)·rʷ·J_ν(kr)·r dr.
#pragma once

#include <besselcert/reference/hankel_integral.hpp>

#include "formula/expression.hpp"
#include "magnitude.hpp"

namespace besselcert::reference::detail {

struct Integrand {
  /// At the working precision.
  explicit Integrand(const IntegralProblem& problem);

  Expression f;
  IntegralConvention convention;
  Ball order;   ///< ν
  Ball weight;  ///< w
  std::optional<Ball> end;

  /// Whether the integrand is 0 at this k, whatever f is.
  [[nodiscard]] bool vanishes_at(const Input& k) const;
};

/// What bounds on J need to know of a range of r.
struct Extent {
  Extent() = default;
  Extent(const Ball& low, const Ball& high, const Ball& order);

  Magnitude high_to_order;
  Magnitude inverse_cube_root;  ///< of the low end
};

/// The kernel at one k. At k = 0, where the spherical factor is infinite, `leading` has the limit of their
/// product instead.
struct Kernel {
  Kernel(const Integrand& integrand, const Input& wavenumber);

  Ball order;
  Ball k;
  Ball factor;
  Ball leading;  ///< (k/2)^ν/Γ(ν + 1)

  /// Bounds |J_ν(kr)| on the extent.
  [[nodiscard]] Magnitude bound(const Extent& extent) const;
  /// Bounds |J_μ(kr)| there, for every μ ≥ 0.
  [[nodiscard]] Magnitude bound_at_any_order(const Extent& extent) const;

 private:
  Magnitude leading_size_;
  Magnitude ceiling_ = Magnitude::unknown();
  Magnitude landau_ = Magnitude::unknown();
};

/// The largest r^power between two radii.
[[nodiscard]] Magnitude largest_power(const Ball& low, const Ball& high, const Ball& power);

/// Bounds a polynomial on [−1, 1].
[[nodiscard]] Magnitude bound_on_block(const Series& polynomial);

/// A range of r, on which f is close to a polynomial in the t that runs from −1 to 1 over it.
struct PolynomialBlock {
  Ball low;
  Ball high;
  Series polynomial{};

  [[nodiscard]] Ball centre() const { return ldexp(low + high, -1); }
  [[nodiscard]] Ball half_width() const { return ldexp(high - low, -1); }
  /// Bounds ∫ r^(power + 1) dr.
  [[nodiscard]] Magnitude measure(const Ball& power) const {
    return Magnitude(high - low) * largest_power(low, high, power + 1);
  }
};

}  // namespace besselcert::reference::detail
