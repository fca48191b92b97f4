// Solving from samples of f on whatever grid someone has, with an estimate of the error, and judging
// their own solution against that.
#pragma once

#include <besselcert/radial_solution.hpp>
#include <besselcert/reference/formula_problem.hpp>
#include <besselcert/verify/cases.hpp>
#include <besselcert/verify/error_bins.hpp>
#include <besselcert/verify/measures.hpp>
#include <besselcert/verify/verdict.hpp>
#include <besselcert/walls.hpp>

#include <memory>
#include <optional>

namespace besselcert::verify {

enum class GridKind { chebyshev, dht, other };

[[nodiscard]] std::string_view name(GridKind kind);

struct SampledOptions {
  double order = 0;
  double kappa = 0;
  /// By default the last r, or the radius that DHT nodes or the centres of cells imply.
  std::optional<double> radius{};
  std::optional<Method> method{};
  std::optional<std::size_t> modes{};
  bool derivative = false;
  /// The relative precision of the samples. Nothing finer counts as unresolved.
  double sample_precision = 0x1p-52;
  /// Where the source starts. By default the axis, or the first r if that is far from it.
  std::optional<reference::Input> inner_radius{};
  Walls<reference::Input> walls{};
  /// For a solve in BigFloat: the decimals to which `order`, `kappa` and `radius` are only the nearest.
  std::optional<reference::Input> exact_order{};
  std::optional<reference::Input> exact_kappa{};
  std::optional<reference::Input> exact_radius{};
  reference::Geometry geometry = reference::Geometry::cylindrical;
  /// As in reference::FormulaProblem, but only a wall's value may be complex.
  Walls<reference::Input> walls_imag{};
};

enum class InnerEnd {
  certain,       ///< given, or the samples adjoin the axis
  extrapolated,  ///< f is continued to the axis over more than one step
  first_sample,  ///< f is taken as 0 inside the first r
};

enum class OuterEnd {
  certain,      ///< given, or implied by the grid
  cell_face,    ///< the radii were taken for the centres of cells
  last_sample,  ///< the last r, on a grid that starts off the axis and so may not end at R either
};

/// What had to be assumed about where the source starts and ends.
struct Extent {
  double inner_radius = 0;
  InnerEnd inner = InnerEnd::certain;
  OuterEnd outer = OuterEnd::certain;
};

/// How a solve went. Sizes are relative to max|f| or max|u|.
struct SolveNotes {
  GridKind grid = GridKind::other;
  Method method = Method::panel;
  double radius = 0;
  std::size_t modes = 0;             ///< if the Hankel solver was used
  std::size_t degree = 0;            ///< of the interpolation, if there was any
  double edge = 0;                   ///< f at the last r
  double uncertainty = 0;            ///< in u, from what the samples leave open; an estimate, not a bound
  bool cross_checked = false;        ///< whether the other solver was able to confirm it
  double rounding = 0;               ///< in u, from the noise in the samples of f; an estimate too
  std::optional<double> rough_at{};  ///< the r of a jump, kink or thin feature that dominates `uncertainty`
  Extent extent{};
  bool walled = false;          ///< whether there is a wall at R
  bool up_to_constant = false;  ///< as in reference::ProvenSolution
  reference::Geometry geometry = reference::Geometry::cylindrical;
};

template <Scalar T>
struct SampledSolution : RadialSolution<T> {
  SolveNotes notes{};
  RadialSolution<T> imag{};  ///< empty unless f or a wall's value is complex
};

/// Recognises the grid, and unless told otherwise uses the Hankel solver if a series fits f, and the panel
/// solver if none does. r must ascend, but may be given twice at a jump in f. T is double or BigFloat.
template <Scalar T>
[[nodiscard]] SampledSolution<T> solve_sampled(std::span<const T> r, std::span<const T> f,
                                               const SampledOptions& options);

/// The same for a complex f, by a solve for each part. `f_imag` may be empty.
template <Scalar T>
[[nodiscard]] SampledSolution<T> solve_sampled(std::span<const T> r, std::span<const T> f,
                                               std::span<const T> f_imag, const SampledOptions& options);

/// A slip that would explain a wrong solution.
enum class Slip {
  wall,  ///< the difference solves the homogeneous equation
  first_order_wall,
  sign_of_source,
  kappa_not_squared,
  kappa_squared_twice,
  order_too_low,
  order_too_high,
  missing_order_term,
  factor,  ///< of f
  sign_of_kappa_squared,
  kappa_term,             ///< any other value for κ²
  first_derivative_term,  ///< another multiple of u′/r
  order_term,             ///< any other value for n²
  other_limit,            ///< the solver converges to another function, for no cause that can be singled out
};

namespace detail {
struct Explanation;
}  // namespace detail

[[nodiscard]] std::string_view name(Slip slip);

/// How the errors at the radii make one figure. It is relative to the same norm of the true values.
enum class Norm {
  max,
  l2,  ///< the root of the mean square, with each radius weighted by the volume around it
};

[[nodiscard]] constexpr std::string_view name(Norm norm) { return norm == Norm::l2 ? "l2" : "max"; }

/// Relative to max|du/dr|.
struct DerivativeCheck {
  double error_eps = 0;
  double reference_eps = 0;
  double worst_r = 0;
  bool skipped_axis = false;  ///< where the true slope may be unbounded
  double scale = 0;           ///< what the errors are relative to
  double sampling_eps = 0;    ///< as in SolutionCheck
};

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
    double u_imag = 0;
    BigFloat reference_imag = 0;
  };
  std::vector<Row> worst{};  ///< up to ten, worst first
  std::vector<ErrorPoint> by_r{};
  std::vector<Slip> hints{};
  double spacing = 0;  ///< the largest step in r, or gap to an end of the domain
  /// With hints: the share of the error that no change of walls would remove.
  double left_by_walls = 1;
  /// Whether the reference comes from a formula, so that `reference_eps` is a bound and no estimate.
  bool proven = false;
  double open_defect = 0;  ///< as in reference::ProvenSolution, relative to max|u|
  std::optional<DerivativeCheck> derivative{};
  double scale = 0;     ///< what the errors are relative to: max|u| over these radii
  double coverage = 1;  ///< the share of the domain that the radii cover, without long gaps
  /// Whether the error is within a limit that a table of zeros meets too. The verdict is then undecided.
  bool zeros_pass = false;

  // These tell whether an order of convergence can be trusted.
  /// With a formula: the error of an accurate solver that knows f only at these radii. An estimate.
  double sampling_eps = 0;
  /// The largest distance of the reference from the chord between its neighbours, relative to `scale`.
  std::optional<double> curvature{};
  double precision = 0x1p-52;  ///< the epsilon of float, if every u is a float
  int digits = 17;             ///< the most that u was printed with

  Norm norm = Norm::max;                  ///< of `error_eps` and `scale`, and of those of the derivative
  bool cell_averages = false;             ///< whether u was compared with the reference's averages over cells
  bool is_complex = false;                ///< whether u or the reference has an imaginary part
  std::optional<double> magnification{};  ///< as in reference::ProvenSolution

  std::shared_ptr<const detail::Explanation> explanation{};  ///< the details of the hints, for the report
};

inline constexpr double default_solution_eps = 8;

/// Judges u against an MPFR solve from f by whichever solver is the more certain. The other checks it.
[[nodiscard]] SolutionCheck check_solution(std::span<const double> r, std::span<const double> f,
                                           std::span<const double> u, const SampledOptions& options,
                                           double max_eps = default_solution_eps);

namespace detail {

/// The more certain of the two solvers' solutions, charged with any difference that the other cannot explain.
[[nodiscard]] SampledSolution<BigFloat> reference_solution(std::span<const BigFloat> r,
                                                           std::span<const BigFloat> f,
                                                           const SampledOptions& options,
                                                           std::span<const BigFloat> f_imag = {});

}  // namespace detail
}  // namespace besselcert::verify
