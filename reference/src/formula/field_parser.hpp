// The parser's door for the formula of a field.
#pragma once

#include "formula/program.hpp"

namespace besselcert::reference::detail {

/// The variables of r, θ and z. As variable_x, r has the evaluator's limits at 0.
inline constexpr std::array<Variable, 3> field_variables{variable_x, variable_n, variable_y};

/// Names that stand for terms.
using Shorthands = std::map<std::string_view, TermId>;

/// Adds a formula in r, theta and z to the terms. Throws FormulaError.
[[nodiscard]] TermId parse_field(std::string_view text, ProgramBuilder& terms, Shorthands shorthands);

}  // namespace besselcert::reference::detail
