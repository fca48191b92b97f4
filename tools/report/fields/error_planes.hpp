// Planes through a cylinder as SVG, coloured by the signed error.
#pragma once

#include <besselcert/verify/field_check.hpp>

#include <string>

namespace besselcert::report {

/// z runs to the right, and r upward.
[[nodiscard]] std::string meridian_svg(const verify::fields::ErrorPlane& plane);

/// The disc, with θ = 0 to the right.
[[nodiscard]] std::string section_svg(const verify::fields::ErrorPlane& plane);

}  // namespace besselcert::report
