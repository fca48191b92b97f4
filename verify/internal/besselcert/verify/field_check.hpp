// The verdict on someone's solutions of Poisson's equation in a cylinder, on one grid or several.
#pragma once

#include <besselcert/verify/field_problem.hpp>
#include <besselcert/verify/solutions.hpp>

namespace besselcert::verify::fields {

struct FieldProblem {
  Cylinder cylinder{};
  /// f as a formula or on a mesh; or u, which is a formula.
  std::variant<Field, FieldFormula> stated{};
  reference::Given given = reference::Given::source;
  bool remove_mean = false;
  /// Whether the wall's value was written out. A solution must then agree with it.
  bool has_wall_value = false;
};

struct UserField {
  Field field{};
  bool has_angles = true;  ///< if not, it claims to hold at every angle
  int digits = 17;         ///< the most that u was printed with
};

enum class Region { axis, wall, caps, inside };

[[nodiscard]] std::string_view name(Region region);

enum class HintKind { factor, sign_of_source, wall, cap, half_cell_shift, swapped_axes, other_limit };

[[nodiscard]] std::string_view name(HintKind kind);

struct Hint {
  HintKind kind = HintKind::factor;
  double factor = 1;
  /// For a shift: by how many cells in r, θ and z the true points lie beyond the stated ones; or else the
  /// mesh that they form.
  FieldPoint shift{};
  std::optional<MeshKind> mesh{};
  Shape axes{};              ///< for swapped axes: the coordinate that each of them really holds
  bool first_order = false;  ///< for a wall or a cap: whether its error shrinks with the step
};

/// The part of the error that varies as cos or sin of mθ, and as the l-th wave that suits the ends.
struct ErrorMode {
  std::size_t m = 0;
  std::size_t l = 0;
  double amplitude = 0;  ///< the largest at any r, relative to the scale
};

/// Signed errors, relative to the scale, in cells between edges. A cell holds the largest of its points, or
/// NaN if it has none.
struct ErrorPlane {
  std::vector<double> r_edges{};
  std::vector<double> edges{};  ///< in z or θ, which is the faster index
  std::vector<double> errors{};
  std::optional<double> at{};  ///< the third coordinate. Without it, the plane shows all the points.
};

struct PointError {
  std::size_t index = 0;
  FieldPoint point{};
  double u = 0;
  double reference = 0;
  double error = 0;  ///< relative to the scale
};

struct FieldCheck {
  Convergence convergence{};  ///< holds the verdict
  ConvergenceLimits limits{};
  /// One for each field. Spacings are fractions of the cylinder's extent.
  std::vector<SolutionCheck> checks{};
  std::array<bool, 3> refined{};  ///< the directions in which the two largest fields differ in spacing
  bool unevenly_refined = false;  ///< whether the verdict on the order would depend on the direction
  std::optional<Shape> reference_mesh{};
  std::optional<std::size_t> least_resolved{};  ///< as in FieldSolution
  double removed_mean = 0;

  // These describe the field that decides, `convergence.finest`.
  std::vector<PointError> worst{};
  std::size_t not_finite = 0;  ///< how many of its values are
  Region region = Region::inside;
  std::array<std::optional<double>, 4> by_region{};  ///< the largest error in each that has points
  std::optional<ErrorMode> mode{};
  std::vector<Hint> hints{};
  ErrorPlane meridian{};
  ErrorPlane section{};

  [[nodiscard]] const SolutionCheck& finest() const { return checks.at(convergence.finest); }
};

/// Throws detail::BadSolution if a field does not fit the problem, and std::invalid_argument if the problem
/// contradicts itself.
[[nodiscard]] FieldCheck check_fields(const FieldProblem& problem, std::span<const UserField> fields,
                                      const detail::SolutionLimits& limits);

}  // namespace besselcert::verify::fields
