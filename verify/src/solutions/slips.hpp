// Which of the usual slips explains a wrong solution: each is made on purpose, and the results compared.
#pragma once

#include <besselcert/radial_grid.hpp>
#include <besselcert/verify/sampled_solve.hpp>

namespace besselcert::verify::detail {

/// The problem that should have been solved, to a few digits.
struct IntendedProblem {
  double order;
  double kappa;
  Walls<double> walls;
  std::vector<RadialGrid<double>> pieces;
  std::vector<double> f;
};

/// Sets the hints, if a slip accounts for most of the difference between u and the reference. r ascends.
void find_slips(SolutionCheck& check, const IntendedProblem& problem, std::span<const double> r,
                std::span<const double> u, std::span<const BigFloat> reference);

/// The largest step between ascending radii.
[[nodiscard]] double largest_step(std::span<const double> r);

}  // namespace besselcert::verify::detail
