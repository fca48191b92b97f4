// The values of some coefficients for which the equation comes closest to having u as a solution.
#pragma once

#include "slips/comparison.hpp"

namespace besselcert::verify::detail::fitting {

/// An equation, with the solution of it that is closest to u, whatever its walls.
struct Trial {
  Coefficients coefficients{};
  Curve curve{};
  Column rest{};  ///< u − curve
  double distance = 0;
};

[[nodiscard]] Trial trial_of(const Comparison& comparison, const Coefficients& coefficients);

/// Differences of u make the fit linear. Steps of Gauss and Newton then remove the error of the differences.
/// The other coefficients keep their stated values.
[[nodiscard]] Trial fit_coefficients(const Comparison& comparison, std::span<const Term> terms);

}  // namespace besselcert::verify::detail::fitting
