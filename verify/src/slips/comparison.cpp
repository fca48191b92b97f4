#include "slips/comparison.hpp"

namespace besselcert::verify::detail::fitting {

Comparison::Comparison(const Equation& stated, Rows used)
    : equation(stated),
      rows(std::move(used)),
      solver(equation, rows),
      general(solver.solve(equation.coefficients())),
      true_curve(closest(rows, general, rows.reference)),
      error(rows.norm(rows.error)),
      left(rows.norm(left_over(rows.error, closest(rows, general.homogeneous, rows.error)))),
      accumulation(1 + std::abs(equation.kappa.imag()) * equation.length() / 12),
      noise(accumulation * rows.norm(rows.bending(rows.u)) / 2 +
            2 * rows.norm(left_over(rows.reference, true_curve))) {}

}  // namespace besselcert::verify::detail::fitting
