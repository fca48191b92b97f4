// The radial problem of <besselcert/radial_solution.hpp>, stated by a formula, and its solution with a
// proven bound on the error. The proof uses Arb, and none of the numerics of lib/.
#pragma once

#include <besselcert/reference/formula.hpp>
#include <besselcert/walls.hpp>

namespace besselcert::reference {

enum class Given {
  source,    ///< f
  solution,  ///< u, from which f and the value at each wall follow
};

enum class Geometry {
  cylindrical,  ///< u″ + u′/r − (n²/r² + κ²)·u = f
  spherical,    ///< u″ + 2u′/r − (n(n + 1)/r² + κ²)·u = f
};

[[nodiscard]] constexpr std::string_view name(Geometry geometry) {
  return geometry == Geometry::spherical ? "spherical" : "cylindrical";
}

struct FormulaProblem {
  Formula formula;
  Given given = Given::source;
  Input order{};
  Input kappa{};
  Input radius = 1;
  Input inner_radius{};
  Walls<Input> walls{};
  Geometry geometry = Geometry::cylindrical;
  /// κ is kappa + i·kappa_imag, with kappa ≥ 0. At an open outer end, u is a multiple of Kₙ(κr).
  Input kappa_imag{};
  /// The imaginary parts of alpha, beta and value, for each of `walls` that is complex.
  Walls<Input> walls_imag{};
};

/// Throws std::invalid_argument or LimitExceeded unless the parameters are in range.
void check_parameters(const FormulaProblem& problem);

inline constexpr int max_proven_digits = 200;

struct ProofOptions {
  int digits = 20;
  bool derivative = false;
  /// If given, the ascending faces of cells in [A, R], over whose volumes u is averaged too.
  std::span<const BigFloat> faces{};
};

struct ProvenValues {
  std::vector<BigFloat> values{};  ///< NaN where there is no finite value, which can only be on the axis
  BigFloat error = 0;              ///< no value is further than this from the truth
  BigFloat peak = 0;               ///< the largest magnitude in the whole domain is at least this
  std::vector<BigFloat> imag{};    ///< empty unless the problem is complex; `error` then bounds the modulus
};

struct ProvenSolution {
  /// The error is at most 10^(−digits) of the peak.
  ProvenValues u{};
  /// If asked for. Its peak is at least that of u over R, so that a constant u can be proven.
  ProvenValues derivative{};
  /// With the values that a given solution implies.
  Walls<BigFloat> walls{};
  /// An open end has no value to adjust, so a given solution may miss its condition. This bounds how far u
  /// then is from the solution of the open problem.
  BigFloat open_defect = 0;
  /// The same for the jumps of a given solution that are small enough to be tolerated.
  BigFloat jump_defect = 0;
  /// What both do to the derivative, at the radii. For 0 < n < 1 that leaves out the axis.
  BigFloat derivative_defect = 0;
  /// As in FormulaProblem.
  Walls<BigFloat> walls_imag{};
  /// One for each cell, if faces were given.
  ProvenValues averages{};
  /// Whether n = κ = 0 and the walls give only slopes. A solution from a source then has u(R) = 0.
  bool up_to_constant = false;
  /// Near a resonance, an estimate of how many times larger a relative error in κ comes out in u.
  std::optional<double> magnification{};

  /// How far the values can be from the solution of the problem as stated, for all these causes.
  [[nodiscard]] BigFloat u_bound() const { return u.error + open_defect + jump_defect; }
  [[nodiscard]] BigFloat derivative_bound() const { return derivative.error + derivative_defect; }
};

/// The radii lie in [A, R]. Throws Undecided if no bound can be proven, as at a pole of f, and
/// NoUniqueSolution if the walls leave none. A given solution must be bounded, with no jump in u or u′ beyond
/// 1e-12 of their size.
[[nodiscard]] ProvenSolution prove_solution(const FormulaProblem& problem, std::span<const Input> radii,
                                            const ProofOptions& options);
[[nodiscard]] ProvenSolution prove_solution(const FormulaProblem& problem, std::span<const BigFloat> radii,
                                            const ProofOptions& options);

/// f at the radii, to the working precision of its largest value there; on the axis, its limit. It is NaN
/// where that could not be established. If `branch_at` is given, each `where` chooses as it does there.
[[nodiscard]] ProvenValues source_values(const FormulaProblem& problem, std::span<const Input> radii);
[[nodiscard]] ProvenValues source_values(const FormulaProblem& problem, std::span<const BigFloat> radii,
                                         const std::optional<BigFloat>& branch_at = {});

/// A, each C of a `where` that lies inside, and R: ascending, distinct, and rounded to doubles.
[[nodiscard]] std::vector<double> breakpoints(const FormulaProblem& problem);

}  // namespace besselcert::reference
