// What a value V on the wall adds to u. The solver itself knows only V = 0.
#pragma once

#include <besselcert/verify/field_problem.hpp>

namespace besselcert::verify::fields {

/// The Laplacian of that part. It is 0 unless the problem is Neumann's, where it is the mean that f must
/// have.
[[nodiscard]] double wall_source(const Cylinder& cylinder);

/// Adds that part to u at these points, and returns an estimate of its error. Between Dirichlet caps it is a
/// series.
double add_wall_value(const Cylinder& cylinder, const FieldPoints& points, std::span<double> u,
                      std::size_t most_terms = 50'000);

/// Whether the point is on the rim of a cap at u = 0 while the wall holds u at another value. u jumps there.
[[nodiscard]] bool is_at_jump(const Cylinder& cylinder, const FieldPoint& point);

}  // namespace besselcert::verify::fields
