// The measures of <besselcert/verify/measures.hpp> for a solver's type, which need not be a standard format.
#pragma once

#include <besselcert/verify/measures.hpp>
#include <besselcert/verify/solver_type.hpp>

#include <optional>

namespace besselcert::verify::detail {

[[nodiscard]] std::optional<FloatType> format_of(SolverType type);

[[nodiscard]] double epsilon(SolverType type);
[[nodiscard]] BigFloat nearest_in(SolverType type, const BigFloat& x);
[[nodiscard]] double ulp_error(SolverType type, const BigFloat& value, const BigFloat& truth);
[[nodiscard]] double eps_error(SolverType type, std::span<const BigFloat> values,
                               std::span<const BigFloat> truth, const BigFloat& scale);

}  // namespace besselcert::verify::detail
