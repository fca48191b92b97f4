// Solving from samples of f on whatever grid someone has, with an estimate of the error, and judging
// their own solution against that.
#pragma once

#include <besselcert/radial_solution.hpp>
#include <besselcert/verify/cases.hpp>
#include <besselcert/verify/error_bins.hpp>
#include <besselcert/verify/measures.hpp>
#include <besselcert/verify/verdict.hpp>

#include <optional>

namespace besselcert::verify {

enum class GridKind { chebyshev, dht, other };

[[nodiscard]] std::string_view name(GridKind kind);

struct SampledOptions {
  double order = 0;
  double kappa = 0;
  /// By default the last r, or for DHT nodes the radius that they imply.
  std::optional<double> radius{};
  std::optional<Method> method{};
  std::optional<std::size_t> modes{};
  bool derivative = false;
  /// The relative precision of the samples. Nothing finer counts as unresolved.
  double sample_precision = 0x1p-52;
};

/// How a solve went. Sizes are relative to max|f| or max|u|.
struct SolveNotes {
  GridKind grid = GridKind::other;
  Method method = Method::panel;
  double radius = 0;
  std::size_t modes = 0;       ///< if the Hankel solver was used
  std::size_t degree = 0;      ///< of the interpolation, if there was any
  double edge = 0;             ///< f at the last r
  double uncertainty = 0;      ///< in u, from what the samples leave open; an estimate, not a bound
  bool cross_checked = false;  ///< whether the other solver was able to confirm it
};

template <Scalar T>
struct SampledSolution : RadialSolution<T> {
  SolveNotes notes{};
};

/// Recognises the grid, and unless told otherwise uses the Hankel solver if a series fits f, and the panel
/// solver if none does. r must ascend. T is double or BigFloat.
template <Scalar T>
[[nodiscard]] SampledSolution<T> solve_sampled(std::span<const T> r, std::span<const T> f,
                                               const SampledOptions& options);

struct SolutionCheck {
  /// Undecided when the reference's uncertainty could put the error on either side of the limit.
  Verdict verdict = Verdict::undecided;
  double limit_eps = 0;
  double error_eps = 0;
  double reference_eps = 0;
  SolveNotes notes{};

  struct Row {
    std::size_t index;
    double r;
    double u;
    BigFloat reference;
    double eps;
  };
  std::vector<Row> worst{};  ///< up to ten, worst first
  std::vector<ErrorPoint> by_r{};
};

inline constexpr double default_solution_eps = 8;

/// Judges u against an MPFR solve from f by whichever solver is the more certain. The other checks it.
[[nodiscard]] SolutionCheck check_solution(std::span<const double> r, std::span<const double> f,
                                           std::span<const double> u, const SampledOptions& options,
                                           double max_eps = default_solution_eps);

}  // namespace besselcert::verify
