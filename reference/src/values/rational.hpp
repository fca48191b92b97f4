// The few values that are rational, and so can lie exactly halfway between two roundings.
#pragma once

#include <besselcert/reference/enclosure.hpp>

#include <gmpxx.h>

#include <optional>
#include <string>

namespace besselcert::reference::detail {

/// Of a finite input, exactly.
[[nodiscard]] mpq_class as_rational(const Input& input);

/// K_{ν+1}/K_ν, if ν is a half-integer and not so large that a tie is out of the question.
[[nodiscard]] std::optional<mpq_class> rational_k_ratio(const Point& point);

/// I·K where both arguments are 0.
[[nodiscard]] std::optional<mpq_class> rational_product(const Point& point);

/// At the working precision; the radius is 0 if that holds it exactly.
[[nodiscard]] Estimate as_estimate(const mpq_class& value);

/// The scientific text of a positive number, with ties to even.
[[nodiscard]] std::string rounded_text(const mpq_class& value, int digits);

}  // namespace besselcert::reference::detail
