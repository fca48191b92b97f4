// One field against the truth at its points.
#pragma once

#include <besselcert/verify/field_check.hpp>

namespace besselcert::verify::fields {

struct Comparison {
  std::vector<double> truth{};
  /// (u − truth)/scale, less the constant that the problem leaves free.
  std::vector<double> errors{};
  double scale = 0;
  double constant = 0;        ///< the magnitude of that constant, relative to the scale
  double error = 0;           ///< the norm of `errors`; infinite if one of them is not finite
  double error_of_zeros = 0;  ///< the same for a field of zeros: 1, unless the truth vanishes at the points
};

/// `peak` is that of the truth in the whole cylinder. It is the scale if the truth vanishes at the points.
[[nodiscard]] Comparison compare(const Cylinder& cylinder, const Field& field, std::vector<double> truth,
                                 double peak, Norm norm);

/// Fills in where the error lies: the worst points, the regions, the mode and the two planes.
void locate_error(FieldCheck& check, const Cylinder& cylinder, const UserField& user,
                  const Comparison& comparison);

/// What would explain the error. `check` must hold the verdict.
[[nodiscard]] std::vector<Hint> find_hints(const FieldCheck& check, const Cylinder& cylinder,
                                           const UserField& user, const Comparison& comparison,
                                           const Truth& truth);

}  // namespace besselcert::verify::fields
