// What the checks against a formula and against samples have in common.
#pragma once

#include <besselcert/verify/sampled_solve.hpp>

namespace besselcert::verify::detail {

/// Fills in the error, its worst rows and its course along r, and describes the grid. `check.notes` must give
/// the domain. Returns what errors are relative to: the peak of the reference, or of u if that is 0.
BigFloat measure_errors(SolutionCheck& check, double order, double kappa, std::span<const double> r,
                        std::span<const double> u, std::span<const BigFloat> reference);

/// Turns a pass into undecided if a table of zeros would have earned it too. `error_of_zeros` is the largest
/// error of such a table, as a fraction of the scale.
void withhold_empty_pass(SolutionCheck& check, double error_of_zeros);

}  // namespace besselcert::verify::detail
