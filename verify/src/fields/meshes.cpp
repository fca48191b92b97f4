#include "fields/meshes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace besselcert::verify::fields {
namespace {

template <typename Value>
std::vector<Value> distinct_values(std::vector<Value> values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

double fraction_of(double x) { return x - std::floor(x); }

}  // namespace

FieldPoint Cylinder::extent() const { return {radius, 2 * std::numbers::pi, length}; }

std::string_view name(MeshKind kind) {
  constexpr std::array<std::string_view, 4> names{"chebyshev", "nodes", "centres", "radii"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string_view misfit(const Cylinder& cylinder, MeshKind kind, const Shape& shape) {
  if (std::ranges::min(shape) == 0) return "it has no points";
  if (kind == MeshKind::chebyshev && (shape[along_r] == 1 || shape[along_r] % block_degree != 1)) {
    return "Chebyshev blocks have 16N + 1 radii";
  }
  if (kind == MeshKind::nodes && shape[along_r] < 2) return "nodes need one radius on the axis and one at R";
  if (kind != MeshKind::centres && has_caps(cylinder.z) && shape[along_z] < 2) {
    return "nodes need a level on each cap";
  }
  return {};
}

SampledCylinder sampled_cylinder(const Cylinder& cylinder, MeshKind kind, const Shape& shape) {
  const Placement placement = kind == MeshKind::centres ? Placement::centres : Placement::nodes;
  const bool even = kind == MeshKind::centres || kind == MeshKind::nodes;
  return {.length = cylinder.length,
          .z = cylinder.z,
          .radial = {.radius = cylinder.radius},
          .angles = shape[along_theta],
          .levels = shape[along_z],
          .levels_at = placement,
          .even_radii = even ? std::optional(placement) : std::nullopt};
}

FieldPoints mesh_points(const Cylinder& cylinder, MeshKind kind, const Shape& shape,
                        std::span<const double> radii) {
  SampledCylinder sampled = sampled_cylinder(cylinder, kind, shape);
  sampled.r.assign(radii.begin(), radii.end());
  std::vector<double> angles(shape[along_theta]);
  for (std::size_t j = 0; j < angles.size(); ++j) {
    angles[j] = static_cast<double>(2 * std::numbers::pi_v<long double> * static_cast<long double>(j) /
                                    static_cast<long double>(angles.size()));
  }
  return {{detail::radii_of(sampled, shape[along_r]), std::move(angles), detail::levels_of(sampled)}, true};
}

std::optional<Field> as_lattice(const Field& scattered, std::vector<std::size_t>& order) {
  const std::size_t size = scattered.values.size();
  Field lattice{.points = {.is_lattice = true}, .precision = scattered.precision};
  double combinations = 1;
  for (const std::size_t axis : {along_r, along_theta, along_z}) {
    lattice.points.axes[axis] = distinct_values(scattered.points.axes[axis]);
    combinations *= static_cast<double>(lattice.points.axes[axis].size());
  }
  if (combinations != static_cast<double>(size)) return std::nullopt;
  std::vector<std::size_t> sorted(size);
  std::iota(sorted.begin(), sorted.end(), 0);
  std::ranges::sort(sorted, {}, [&](std::size_t i) { return scattered.points[i]; });
  for (std::size_t i = 0; i < size; ++i) {
    if (scattered.points[sorted[i]] != lattice.points[i]) return std::nullopt;
    lattice.values.push_back(scattered.values[sorted[i]]);
  }
  order = std::move(sorted);
  return lattice;
}

Shape shape_of(const FieldPoints& lattice) {
  return {lattice.axes[along_r].size(), lattice.axes[along_theta].size(), lattice.axes[along_z].size()};
}

double finite_peak(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) {
    if (std::isfinite(value)) largest = std::max(largest, std::abs(value));
  }
  return largest;
}

double largest_difference(std::span<const double> a, std::span<const double> b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) largest = std::max(largest, std::abs(a[i] - b[i]));
  return largest;
}

FieldPoints probe_points(const Cylinder& cylinder, std::size_t count) {
  // Multiples of 1/g, 1/g² and 1/g³, where g⁴ = g + 1, spread evenly over a cube.
  constexpr double g = 1.2207440846057596;
  const FieldPoint extent = cylinder.extent();
  FieldPoints points;
  for (std::size_t i = 1; i <= count; ++i) {
    const auto k = static_cast<double>(i);
    points.push_back({extent[0] * fraction_of(k / g), extent[1] * fraction_of(k / (g * g)),
                      extent[2] * fraction_of(k / (g * g * g))});
  }
  return points;
}

std::vector<std::size_t> spread_indices(std::size_t size, std::size_t most) {
  std::vector<std::size_t> indices(std::min(size, most));
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const double place = fraction_of(static_cast<double>(i) * std::numbers::phi);
    indices[i] = size <= most ? i : static_cast<std::size_t>(place * static_cast<double>(size));
  }
  return distinct_values(std::move(indices));
}

bool is_periodic(const Cylinder& cylinder, std::size_t axis) {
  return axis == along_theta || (axis == along_z && cylinder.z == AxialBoundary::periodic);
}

std::optional<double> even_step(std::span<const double> values) {
  if (values.size() < 2) return std::nullopt;
  const double step = (values.back() - values.front()) / static_cast<double>(values.size() - 1);
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (std::abs(values[i] - values[i - 1] - step) > 1e-3 * step) return std::nullopt;
  }
  return step;
}

bool has_even_angles(const FieldPoints& lattice) {
  std::vector<double> angles = lattice.axes[along_theta];
  angles.push_back(angles.front() + 2 * std::numbers::pi);
  return even_step(angles).has_value();
}

std::vector<double> cell_faces(const Cylinder& cylinder, std::size_t axis, std::span<const double> values) {
  const double extent = cylinder.extent()[axis];
  const double start = is_periodic(cylinder, axis)
                           ? std::min((values.front() + values.back() - extent) / 2, values.front())
                           : 0;
  std::vector<double> faces{start};
  for (std::size_t i = 1; i < values.size(); ++i) faces.push_back(std::midpoint(values[i - 1], values[i]));
  faces.push_back(std::max(start + extent, values.back()));
  return faces;
}

FieldPoint relative_steps(const Cylinder& cylinder, const FieldPoints& points, bool has_angles) {
  FieldPoint steps{};
  if (points.is_lattice) {
    for (const std::size_t axis : {along_r, along_theta, along_z}) {
      const std::vector<double>& x = points.axes[axis];
      const double extent = cylinder.extent()[axis];
      const double to_end = extent - x.back();
      double gap = is_periodic(cylinder, axis) ? x.front() + to_end : std::max(x.front(), to_end);
      for (std::size_t i = 1; i < x.size(); ++i) gap = std::max(gap, x[i] - x[i - 1]);
      steps[axis] = gap / extent;
    }
  } else {
    std::vector<FieldPoint> all(points.size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = points[i];
    const auto count = static_cast<double>(distinct_values(std::move(all)).size());
    steps.fill(std::pow(count, has_angles ? -1.0 / 3 : -1.0 / 2));
  }
  if (!has_angles) steps[along_theta] = 0;
  return steps;
}

double covered_share(const Cylinder& cylinder, const FieldPoints& points, bool has_angles) {
  // The boxes are so large that random points leave none empty by chance.
  constexpr double points_per_box = 32;
  const double fitting =
      std::pow(static_cast<double>(points.size()) / points_per_box, has_angles ? 1.0 / 3 : 1.0 / 2);
  const auto side = static_cast<std::size_t>(std::clamp(fitting, 2.0, 4.0));
  Shape boxes{side, has_angles ? side : 1, side};
  // An array with one angle or one level stands for a field that is constant that way.
  for (const std::size_t axis : {along_theta, along_z}) {
    if (points.is_lattice && is_periodic(cylinder, axis) && points.axes[axis].size() <= side) boxes[axis] = 1;
  }
  const FieldPoint extent = cylinder.extent();
  std::vector<bool> occupied(boxes[0] * boxes[1] * boxes[2]);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const FieldPoint point = points[i];
    std::size_t box = 0;
    for (const std::size_t axis : {along_r, along_theta, along_z}) {
      const double share = point[axis] / extent[axis];
      const double place = axis == along_theta ? fraction_of(share) : std::clamp(share, 0.0, 1.0);
      const auto index = static_cast<std::size_t>(place * static_cast<double>(boxes[axis]));
      box = box * boxes[axis] + std::min(index, boxes[axis] - 1);
    }
    occupied[box] = true;
  }
  return static_cast<double>(std::count(occupied.begin(), occupied.end(), true)) /
         static_cast<double>(occupied.size());
}

}  // namespace besselcert::verify::fields
