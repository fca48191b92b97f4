// Trying the usual mistakes on failed values of a Hankel integral, until one reproduces them.
#pragma once

#include <besselcert/verify/integral_check.hpp>

namespace besselcert::verify::detail {

[[nodiscard]] std::optional<IntegralHint> explain_integral(const reference::IntegralProblem& problem,
                                                           const IntegralCheck& check);

}  // namespace besselcert::verify::detail
