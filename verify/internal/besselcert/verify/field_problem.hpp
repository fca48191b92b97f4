// Poisson's equation in a cylinder as a user states it, the meshes that arrays stand for, and its solution
// with an estimate of the error.
#pragma once

#include <besselcert/reference/field_formula.hpp>
#include <besselcert/verify/sampled_cylinder.hpp>

#include <functional>
#include <variant>

namespace besselcert::verify::fields {

using reference::detail::FieldFormula;
using reference::detail::FieldPoint;
using reference::detail::FieldPoints;
using reference::detail::FieldQuantity;
using reference::detail::FieldValues;

/// The places of r, θ and z in a point or a shape.
inline constexpr std::size_t along_r = 0;
inline constexpr std::size_t along_theta = 1;
inline constexpr std::size_t along_z = 2;

using Shape = std::array<std::size_t, 3>;

struct Cylinder {
  double radius = 1;
  double length = 1;
  AxialBoundary z = AxialBoundary::periodic;
  std::optional<Wall<double>> wall{};

  /// Whether only slopes are given. f must then balance the flux through the wall, and u is fixed only up to
  /// a constant.
  [[nodiscard]] bool is_neumann() const {
    return wall && wall->alpha == 0 && (z == AxialBoundary::periodic || z == AxialBoundary::neumann);
  }
  /// R, 2π and L.
  [[nodiscard]] FieldPoint extent() const;
};

enum class MeshKind {
  chebyshev,  ///< equal Chebyshev blocks in r, and nodes in z
  nodes,
  centres,
  radii,  ///< any radii, and nodes in z
};

[[nodiscard]] std::string_view name(MeshKind kind);

/// Why no mesh of this kind has this shape, or nothing if one does.
[[nodiscard]] std::string_view misfit(const Cylinder& cylinder, MeshKind kind, const Shape& shape);

/// `radii` are for MeshKind::radii.
[[nodiscard]] FieldPoints mesh_points(const Cylinder& cylinder, MeshKind kind, const Shape& shape,
                                      std::span<const double> radii = {});

/// Values at points. Those of an array are on a mesh.
struct Field {
  FieldPoints points{};
  std::vector<double> values{};
  std::optional<MeshKind> mesh{};
  double precision = 0x1p-52;  ///< the epsilon of the format that the values came in
};

/// The same field as a lattice, if its scattered points form one. `order` then receives the index that each
/// point had.
[[nodiscard]] std::optional<Field> as_lattice(const Field& scattered, std::vector<std::size_t>& order);

struct SolveOptions {
  std::optional<Method> method{};
  std::optional<std::size_t> modes{};
  /// In a Neumann problem, whether f is shifted by the constant that makes it solvable.
  bool remove_mean = false;
};

/// A solution at any points of the cylinder, and a little beyond, well enough to test a guess.
using Truth = std::function<std::vector<double>(const FieldPoints&)>;

struct FieldSolution {
  std::vector<double> u{};
  double uncertainty = 0;  ///< an estimate of the largest error of u, which errs on the large side
  double peak = 0;         ///< max|u| on the mesh of the solve
  Shape shape{};           ///< of that mesh
  CylinderNotes notes{};
  double removed_mean = 0;
  /// For a formula: the direction in which the mesh was least sufficient.
  std::optional<std::size_t> least_resolved{};
  Truth elsewhere{};  ///< for a formula
};

/// A Neumann problem whose source does not balance the flux through the wall.
class UnbalancedSource : public std::invalid_argument {
 public:
  UnbalancedSource(double mean, double needed)
      : std::invalid_argument("the source does not balance the flux"), mean_(mean), needed_(needed) {}
  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double needed() const { return needed_; }

 private:
  double mean_;
  double needed_;
};

/// u on the mesh of f, in the memory of f.
[[nodiscard]] FieldSolution solve_field(const Cylinder& cylinder, Field source, const SolveOptions& options);

/// The uncertainty that would do, given the present u at the points.
using Tolerance = std::function<double(std::span<const double> u)>;

/// u at any points, from a mesh that is refined until the tolerance is met, or rounding or its size sets a
/// limit.
[[nodiscard]] FieldSolution solve_formula(const Cylinder& cylinder, const FieldFormula& source,
                                          const FieldPoints& points, const SolveOptions& options,
                                          const Tolerance& tolerance = {});

/// Whether the formula gives the same values at every angle, as far as samples show.
[[nodiscard]] bool is_axisymmetric(const Cylinder& cylinder, const FieldFormula& formula);
[[nodiscard]] bool is_axisymmetric(const Field& array);

}  // namespace besselcert::verify::fields
