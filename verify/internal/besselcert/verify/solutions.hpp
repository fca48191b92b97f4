// The verdict on someone's solver, from its solutions on one grid or several. The command, gates and Python
// all come through here.
#pragma once

#include <besselcert/verify/formula_check.hpp>

#include <stdexcept>
#include <variant>

namespace besselcert::verify::detail {

/// By a formula, or by the samples of f that come with each solution.
using StatedProblem = std::variant<reference::FormulaProblem, SampledOptions>;

struct GridSolution {
  std::vector<double> r{};  ///< ascending
  std::vector<double> f{};  ///< only without a formula
  std::vector<double> u{};
  std::vector<double> derivative{};                        ///< optional, and only with a formula
  int digits = std::numeric_limits<double>::max_digits10;  ///< the most that u was printed with
  /// Imaginary parts, each empty if its column is real.
  std::vector<double> f_imag{};
  std::vector<double> u_imag{};
  std::vector<double> derivative_imag{};
  bool cell_averages = false;  ///< as in SolutionSamples
};

/// With none of them, the limit is `default_solution_eps`. With `min_order` alone, only the order is judged.
struct SolutionLimits {
  std::optional<double> max_eps{};
  std::optional<double> max_rel{};  ///< excludes `max_eps`
  std::optional<double> min_order{};
  Norm norm = Norm::max;
};

struct SolverCheck {
  ConvergenceLimits limits{};
  std::vector<SolutionCheck> checks{};  ///< one for each solution, in the order given
  Convergence convergence{};            ///< holds the verdict
};

/// One of the solutions is malformed, or does not fit the problem.
class BadSolution : public std::invalid_argument {
 public:
  BadSolution(std::size_t index, const char* cause) : std::invalid_argument(cause), index_(index) {}
  [[nodiscard]] std::size_t index() const { return index_; }

 private:
  std::size_t index_;
};

/// Throws std::invalid_argument unless the limits can be applied to this many solutions.
void check_limits(const SolutionLimits& limits, std::size_t solutions);

[[nodiscard]] SolverCheck check_solver(const StatedProblem& problem, std::span<const GridSolution> solutions,
                                       const SolutionLimits& limits);

/// check_solution() against the samples of f that come with the solution.
[[nodiscard]] SolutionCheck check_against_samples(const GridSolution& solution, const SampledOptions& options,
                                                  double max_eps, Norm norm);

/// The larger of the errors of u and du/dr.
[[nodiscard]] double largest_error_eps(const SolutionCheck& check);

}  // namespace besselcert::verify::detail
