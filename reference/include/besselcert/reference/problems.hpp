// Test problems whose solutions are known exactly. They are evaluated in Arb, with none of lib/'s numerics.
#pragma once

#include <besselcert/big_float.hpp>
#include <besselcert/cylinder_solver.hpp>

#include <array>
#include <span>
#include <string_view>
#include <vector>

namespace besselcert::reference {

/// With g = (r/r₀)ⁿ·e^(r₀² − r²) and r₀² = n/2, which has a peak of 1:
enum class Problem {
  paper,     ///< u = g·cos βr. It is the solution only if g vanishes at R.
  gaussian,  ///< f = g, likewise
  mode,      ///< f = Jₙ(j₃r/R)
  power,     ///< f = (r/R)ⁿ
  cylinder,  ///< see GaussianBlob
  // These have no closed form. Their solutions come from <besselcert/reference/formula_problem.hpp>.
  wall,     ///< f is like g, inside a wall
  annulus,  ///< f = 1 + r², between two walls
  formula,  ///< someone's own
};

/// Those with a closed form.
inline constexpr std::array all_problems{Problem::paper, Problem::gaussian, Problem::mode, Problem::power,
                                         Problem::cylinder};

[[nodiscard]] std::string_view name(Problem problem);

/// The zero of Jₙ, counted from 1, that the `mode` problem uses.
inline constexpr std::size_t mode_index = 3;

struct RadialProblem {
  Problem problem = Problem::paper;
  double order = 0;
  double kappa = 0;
  double beta = 0;
  double radius = 1;
};

struct ExactValues {
  std::vector<BigFloat> f;
  std::vector<BigFloat> u;
  std::vector<BigFloat> derivative;  ///< NaN on the axis for 0 < n < 1
};

enum class Wanted { source, solution, derivative };

/// The vectors of ExactValues up to the one `wanted`, at radii in [0, R]. Each is proven right to the
/// working precision, relative to its largest entry. Throws Undecided if the balls stay wide.
[[nodiscard]] ExactValues exact_values(const RadialProblem& problem, std::span<const BigFloat> radii,
                                       Wanted wanted);

struct ExactTransform {
  std::vector<BigFloat> nodes;
  std::vector<BigFloat> matrix;  ///< J_ν(jₘ·jₖ/S), row by row
};

/// The discrete Hankel transform with these parameters, proven in the same sense. Each entry of the matrix
/// costs a Bessel function in Arb.
[[nodiscard]] ExactTransform exact_transform(double order, double radius, std::size_t modes);
[[nodiscard]] std::vector<BigFloat> exact_nodes(double order, double radius, std::size_t modes);

/// G = exp(−d²/σ²), with d the distance from the point r = offset, θ = 0.5, z = length/2.
/// In free space f = G and u = −σ³√π·erf(d/σ)/(4d). With z periodic, u = G and f = ∇²G.
/// Both take G to vanish on the surface of the cylinder.
struct GaussianBlob {
  AxialBoundary z = AxialBoundary::periodic;
  double sigma = 1;
  double offset = 0;
  double length = 1;
  std::size_t angles = 1;
  std::size_t levels = 1;
};

/// f and u on the mesh of a CylinderSolver with these radii.
[[nodiscard]] ExactValues exact_values(const GaussianBlob& blob, std::span<const BigFloat> radii);

}  // namespace besselcert::reference
