// Fields in a cylinder: arrays in r, θ and z, and tables of points.
#pragma once

#include <besselcert/verify/field_check.hpp>

#include "io/tables/radial_reader.hpp"

namespace besselcert::io {

/// What says where an array was sampled.
struct MeshChoice {
  verify::fields::MeshKind kind = verify::fields::MeshKind::chebyshev;
  std::optional<RadialTable> radii{};
};

struct FieldFile {
  std::string name;
  verify::fields::UserField user{};
  std::vector<std::size_t> shape{};  ///< of an array, as it was stored
  bool descending = false;           ///< whether its radii were stored in that order. Here they ascend.
  std::vector<std::size_t> lines{};  ///< of each point of a table

  /// The indices of a point in the stored array.
  [[nodiscard]] std::vector<std::size_t> indices(std::size_t point) const;
  /// Such as "[3, 2, 1]" or "line 7".
  [[nodiscard]] std::string place(std::size_t point) const;
};

/// The mesh for an array of this shape, without values. Throws InputError if there is none.
[[nodiscard]] FieldFile empty_array(const Origin& origin, std::span<const std::size_t> shape,
                                    const verify::fields::Cylinder& cylinder, const MeshChoice& mesh);

/// An array of f, which must be finite.
[[nodiscard]] FieldFile read_source_array(InputFile file, const verify::fields::Cylinder& cylinder,
                                          const MeshChoice& mesh);

/// An array of u, or a table of r, z, u and perhaps theta.
[[nodiscard]] FieldFile read_field(InputFile file, const verify::fields::Cylinder& cylinder,
                                   const MeshChoice& mesh, const ColumnChoices& choices);

/// Turns values on ascending radii into the order of the stored array, and back.
void follow_stored_order(const FieldFile& file, std::span<double> values);

}  // namespace besselcert::io
