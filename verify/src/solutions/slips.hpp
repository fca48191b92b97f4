// Turns a stated problem and a checked solution into the plain numbers from which slips/ finds the hints.
#pragma once

#include <besselcert/verify/formula_check.hpp>
#include <besselcert/verify/slips/hints.hpp>

namespace besselcert::verify::detail {

/// It refers to `problem`, and takes the walls' values from `proven`.
[[nodiscard]] fitting::Equation equation_of(const reference::FormulaProblem& problem,
                                            const reference::ProvenSolution& proven);

/// `f_imag` may be empty.
[[nodiscard]] fitting::Equation equation_of(std::span<const double> r, std::span<const double> f,
                                            std::span<const double> f_imag, const SampledOptions& options);

/// Each u beside the reference. An imaginary part may be empty.
[[nodiscard]] std::vector<ProfilePoint> profile_of(const SolutionSamples& samples,
                                                   std::span<const BigFloat> reference,
                                                   std::span<const BigFloat> reference_imag);

/// The largest step between ascending radii.
[[nodiscard]] double largest_step(std::span<const double> r);

}  // namespace besselcert::verify::detail
