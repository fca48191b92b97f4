// Words that `solve` and `check-solution` share.
#pragma once

#include "report/describe.hpp"

namespace besselcert::report {

inline constexpr std::string_view choice_of_constant =
    "the walls fix u only up to a constant, which is chosen so that u(R) = 0";

/// Such as "2", "3j" or "2-0.5j".
[[nodiscard]] std::string complex_text(const reference::Input& real, const reference::Input& imag);

[[nodiscard]] std::string near_resonance(double magnification);

/// What errors are relative to, such as "max|u|".
[[nodiscard]] std::string scale_text(const verify::SolutionCheck& check);

}  // namespace besselcert::report
