// The true u of a problem at the points of someone's field.
#pragma once

#include "fields/comparison.hpp"

namespace besselcert::verify::fields {

struct Reference {
  FieldValues at_points{};
  double peak = 0;  ///< max|u| in the cylinder
  Truth elsewhere{};
  std::optional<Shape> mesh{};  ///< of the solve, if there was one
  std::optional<std::size_t> least_resolved{};
  double removed_mean = 0;
};

/// Where u jumps, on the rim of a cap, makes any value between its two sides the true one.
void accept_jumps(const Cylinder& cylinder, const Field& field, std::span<double> truth);

/// Throws std::invalid_argument if the problem's solution contradicts its boundaries.
[[nodiscard]] Reference reference_for(const FieldProblem& problem, const Field& field,
                                      const Tolerance& tolerance);

}  // namespace besselcert::verify::fields
