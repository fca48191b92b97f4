// All that the wavenumbers of a range share, and the integral at any one of them:
//
//   kr up to a few hundred   a power series in k, from moments of f             moments.hpp
//   kr beyond that           series in 1/k², from derivatives of f              far_field.hpp
//   where neither serves     Green's identity with a p that is solved for       green_identity.hpp
//
// The third is for high orders, and for features of f that are narrow against their radius.
#pragma once

#include "far_field.hpp"
#include "moments.hpp"

namespace besselcert::reference::detail {

class IntegralPlan {
 public:
  /// `probes` hold the least k above 0, the greatest, 0 if it is wanted, and a few between.
  IntegralPlan(const IntegralProblem& problem, std::span<const Input> probes, const Resolution& resolution);

  /// It holds F(k) for any k, and is narrow within the range of the probes.
  [[nodiscard]] Ball operator()(const Input& k) const;

  [[nodiscard]] int digits() const { return resolution_.digits; }

 private:
  /// The integral of the polynomials from this block on, and of the tail.
  [[nodiscard]] Ball beyond_series(const Kernel& kernel, std::size_t first) const;

  Resolution resolution_;
  std::optional<Integrand> integrand_;
  Partition parts_;
  std::optional<Moments> moments_;  ///< none if the integrand vanishes at every probe
  std::vector<FarField> far_;       ///< of each block, and then of the tail
  std::vector<FarJump> jumps_;      ///< at the low edge of each
};

}  // namespace besselcert::reference::detail
