// An estimate of the error in a cylinder's u that comes from knowing f only on a mesh.
//
// In θ and z the spectrum of f is continued beyond the mesh by a power law. Each term there is mistaken for a
// lower one, which the equation damps less, and the maximum principle bounds what that does to u. In r, a few
// radial lines of f are solved for with a rougher interpolant too, in the modes that are damped least.
#pragma once

#include <besselcert/verify/sampled_cylinder.hpp>

#include "sampled/sampled_grid.hpp"

namespace besselcert::verify::detail {

/// A sum of all the radial lines with random weights, which has every feature that any of them has.
[[nodiscard]] std::vector<double> mixed_profile(std::span<const double> f, std::size_t slab);

/// Absolute errors, for a solver that is exact for the interpolants of `grid`. f must be finite.
[[nodiscard]] CylinderError error_from_samples(const SampledCylinder& cylinder, std::span<const double> r,
                                               const SampledGrid<double>& grid, std::span<const double> f);

}  // namespace besselcert::verify::detail
