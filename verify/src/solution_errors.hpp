#pragma once

#include <besselcert/verify/sampled_solve.hpp>

namespace besselcert::verify::detail {

/// Fills in the error, its worst rows, its course along r, and the spacing. Returns what errors are relative
/// to: the peak of the reference, or of u if the reference is 0 throughout.
BigFloat measure_errors(SolutionCheck& check, double order, std::span<const double> r,
                        std::span<const double> u, std::span<const BigFloat> reference);

}  // namespace besselcert::verify::detail
