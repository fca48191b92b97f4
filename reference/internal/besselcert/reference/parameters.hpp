// What the numbers that state a radial problem stand for.
#pragma once

#include <besselcert/reference/formula_problem.hpp>

#include <complex>

namespace besselcert::reference::detail {

/// The order of at least 0 that has the same equation. Throws std::invalid_argument if there is none.
[[nodiscard]] double nonnegative_order(double order, Geometry geometry);

/// The refusal of a problem with n = κ = 0 and only slopes given, whose source needs another slope at R.
[[nodiscard]] NoUniqueSolution unbalanced_fluxes(std::complex<double> needed, std::complex<double> given);

struct ComplexConstant {
  BigFloat real = 0;
  BigFloat imag = 0;
};

/// A formula without variables, to within 2^(−bits) of its modulus. Throws std::invalid_argument if it has a
/// variable, or no value.
[[nodiscard]] ComplexConstant constant_value(const Formula& formula, int bits);

}  // namespace besselcert::reference::detail
