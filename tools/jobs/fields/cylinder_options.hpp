// The options that state a problem in a cylinder, and the mesh of its arrays.
#pragma once

#include "io/tables/field_reader.hpp"
#include "jobs/options.hpp"

namespace besselcert::jobs {

[[nodiscard]] Options cylinder_options();

/// Throws std::invalid_argument if the options contradict each other.
[[nodiscard]] verify::fields::Cylinder cylinder_of(const Request& request);

/// It reads the file of radii, if there is one.
[[nodiscard]] io::MeshChoice mesh_choice(const Request& request);

[[nodiscard]] verify::fields::FieldFormula field_formula(const Request& request, const std::string& key,
                                                         const verify::fields::Cylinder& cylinder);

/// Says which mesh an array was taken to be on, if no option named it.
void note_assumed_mesh(const Request& request, const io::FieldFile& file);

/// The complaint about a Neumann problem that has no solution.
[[nodiscard]] std::string imbalance_text(const Request& request,
                                         const verify::fields::UnbalancedSource& error);

}  // namespace besselcert::jobs
