// A field on a mesh, between its points: trigonometric in the periodic directions, and by local polynomials
// in the others.
#pragma once

#include <besselcert/verify/field_problem.hpp>

namespace besselcert::verify::fields {

/// The weights of the nodes from `first` on.
struct Stencil {
  std::size_t first = 0;
  std::vector<double> weights{};
};

/// A wider polynomial on even steps would amplify rounding too much near the ends.
inline constexpr std::size_t usual_width = 12;

/// The polynomial through up to `width` nodes around x, none of them beyond a node that is given twice.
/// Chebyshev radii use the block that holds x.
[[nodiscard]] Stencil stencil_at(const Cylinder& cylinder, const Field& field, std::size_t axis, double x,
                                 std::size_t width = usual_width);

[[nodiscard]] std::vector<double> interpolate(const Cylinder& cylinder, const Field& field,
                                              const FieldPoints& points, std::size_t width = usual_width);

}  // namespace besselcert::verify::fields
