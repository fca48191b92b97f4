// Geometry that the solver, the check and the hints share.
#pragma once

#include <besselcert/verify/field_problem.hpp>

namespace besselcert::verify::fields {

/// The mesh as the solver takes it, without a wall.
[[nodiscard]] SampledCylinder sampled_cylinder(const Cylinder& cylinder, MeshKind kind, const Shape& shape);

[[nodiscard]] Shape shape_of(const FieldPoints& lattice);

/// The largest magnitude among those that are finite.
[[nodiscard]] double finite_peak(std::span<const double> values);

[[nodiscard]] double largest_difference(std::span<const double> a, std::span<const double> b);

/// Points that fill the box of r, θ and z evenly, and lie on no mesh.
[[nodiscard]] FieldPoints probe_points(const Cylinder& cylinder, std::size_t count);

/// Up to `most` of the numbers below `size`, ascending, with no stride that could match a mesh.
[[nodiscard]] std::vector<std::size_t> spread_indices(std::size_t size, std::size_t most);

[[nodiscard]] bool is_periodic(const Cylinder& cylinder, std::size_t axis);

/// The step, if the values are evenly spaced and there are two or more.
[[nodiscard]] std::optional<double> even_step(std::span<const double> values);

/// Whether the angles of a lattice are evenly spaced round the whole circle. A single one is.
[[nodiscard]] bool has_even_angles(const FieldPoints& lattice);

/// The faces of the cells of ascending values: midway between them, and at the ends of the domain.
[[nodiscard]] std::vector<double> cell_faces(const Cylinder& cylinder, std::size_t axis,
                                             std::span<const double> values);

/// The largest gap along each axis, as a fraction of the extent. For scattered points it is their mean
/// distance. It is 0 in θ if there are no angles.
[[nodiscard]] FieldPoint relative_steps(const Cylinder& cylinder, const FieldPoints& points, bool has_angles);

/// The share of the cylinder that has points nearby.
[[nodiscard]] double covered_share(const Cylinder& cylinder, const FieldPoints& points, bool has_angles);

}  // namespace besselcert::verify::fields
