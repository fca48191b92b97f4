// What the checks against a formula and against samples have in common.
#pragma once

#include <besselcert/verify/formula_check.hpp>

#include "solutions/grid_norm.hpp"

namespace besselcert::verify::detail {

struct ErrorScale {
  /// What errors are relative to: the norm of the reference, or of u if that is 0.
  BigFloat size = 0;
  /// The error of a table of zeros, as a fraction of that.
  double error_of_zeros = 0;
  /// How many times an error in the reference may show in the error or in `size`.
  double sensitivity = 1;
};

/// Fills in the error, its worst rows and its course along r, and describes the grid. `check.notes` must give
/// the domain. Up to a constant, the reference is shifted to fit u best, and sizes are taken from the last
/// value.
ErrorScale measure_errors(SolutionCheck& check, double order, double kappa, const SolutionSamples& samples,
                          const GridNorm& norm, Profile& reference);

/// size/scale in epsilons. It is infinite if the size is not finite.
[[nodiscard]] double in_epsilons(const BigFloat& size, const BigFloat& scale);

/// Turns a pass into undecided if a table of zeros would have earned it too. `error_of_zeros` is the largest
/// error of such a table, as a fraction of the scale.
void withhold_empty_pass(SolutionCheck& check, double error_of_zeros);

}  // namespace besselcert::verify::detail
