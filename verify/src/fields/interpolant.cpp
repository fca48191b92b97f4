#include "fields/interpolant.hpp"

#include <besselcert/parallel.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "fields/meshes.hpp"

namespace besselcert::verify::fields {
namespace {

/// The barycentric formula for evenly spaced nodes on a period (Henrici 1979).
Stencil trigonometric_stencil(std::span<const double> nodes, double period, double x) {
  Stencil stencil;
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    const double half_angle = std::numbers::pi * (x - nodes[j]) / period;
    const double divisor = nodes.size() % 2 == 0 ? std::tan(half_angle) : std::sin(half_angle);
    if (std::abs(divisor) < 0x1p-60) return {j, {1.0}};
    stencil.weights.push_back((j % 2 == 0 ? 1 : -1) / divisor);
  }
  const double sum = std::accumulate(stencil.weights.begin(), stencil.weights.end(), 0.0);
  for (double& weight : stencil.weights) weight /= sum;
  return stencil;
}

Stencil lagrange_stencil(std::span<const double> nodes, std::size_t first, std::size_t count, double x) {
  Stencil stencil{first, std::vector<double>(count, 1.0)};
  for (std::size_t j = 0; j < count; ++j) {
    for (std::size_t k = 0; k < count; ++k) {
      if (k != j) stencil.weights[j] *= (x - nodes[first + k]) / (nodes[first + j] - nodes[first + k]);
    }
  }
  return stencil;
}

/// Replaces one axis of an array by these stencils.
std::vector<double> apply_along(std::span<const double> values, const Shape& shape, std::size_t axis,
                                std::span<const Stencil> stencils) {
  std::size_t inner = 1;
  for (std::size_t later = axis + 1; later < shape.size(); ++later) inner *= shape[later];
  const std::size_t outer = values.size() / inner / shape[axis];
  std::vector<double> result(outer * stencils.size() * inner);
  besselcert::detail::parallel_for(outer, [&](std::size_t slab) {
    for (std::size_t s = 0; s < stencils.size(); ++s) {
      const std::span<double> to = std::span(result).subspan((slab * stencils.size() + s) * inner, inner);
      for (std::size_t k = 0; k < stencils[s].weights.size(); ++k) {
        const auto from = values.subspan((slab * shape[axis] + stencils[s].first + k) * inner, inner);
        for (std::size_t i = 0; i < inner; ++i) to[i] += stencils[s].weights[k] * from[i];
      }
    }
  });
  return result;
}

std::vector<double> onto_lattice(const Cylinder& cylinder, const Field& field, const FieldPoints& points,
                                 std::size_t width) {
  Shape shape = shape_of(field.points);
  // The axes that shrink go first, so that no array on the way is larger than both ends.
  Shape axes{along_r, along_theta, along_z};
  std::ranges::sort(
      axes, {}, [&](std::size_t axis) { return std::pair(points.axes[axis].size() > shape[axis], axis); });
  std::vector<double> values;
  for (const std::size_t axis : axes) {
    std::vector<Stencil> stencils;
    for (const double x : points.axes[axis]) stencils.push_back(stencil_at(cylinder, field, axis, x, width));
    values = apply_along(axis == axes.front() ? field.values : values, shape, axis, stencils);
    shape[axis] = stencils.size();
  }
  return values;
}

}  // namespace

Stencil stencil_at(const Cylinder& cylinder, const Field& field, std::size_t axis, double x,
                   std::size_t width) {
  const std::span<const double> nodes = field.points.axes[axis];
  if (nodes.size() == 1) return {0, {1.0}};
  if (is_periodic(cylinder, axis)) return trigonometric_stencil(nodes, cylinder.extent()[axis], x);
  const auto above = static_cast<std::size_t>(std::ranges::lower_bound(nodes, x) - nodes.begin());
  if (above < nodes.size() && nodes[above] == x) return {above, {1.0}};
  const std::size_t next = std::clamp<std::size_t>(above, 1, nodes.size() - 1);
  std::size_t start = next - 1;
  while (start > 0 && nodes[start - 1] != nodes[start]) --start;
  if (axis == along_r && field.mesh == MeshKind::chebyshev) {
    return lagrange_stencil(nodes, next - 1 - (next - 1 - start) % block_degree, block_degree + 1, x);
  }
  std::size_t end = next + 1;
  while (end < nodes.size() && nodes[end] != nodes[end - 1]) ++end;
  const std::size_t count = std::min(width, end - start);
  return lagrange_stencil(nodes, std::clamp(next - std::min(next, count / 2), start, end - count), count, x);
}

std::vector<double> interpolate(const Cylinder& cylinder, const Field& field, const FieldPoints& points,
                                std::size_t width) {
  if (points.is_lattice) return onto_lattice(cylinder, field, points, width);
  const Shape shape = shape_of(field.points);
  std::vector<double> values(points.size());
  besselcert::detail::parallel_for(values.size(), [&](std::size_t point) {
    const auto along = [&](std::size_t axis) {
      return stencil_at(cylinder, field, axis, points.axes[axis][point], width);
    };
    const Stencil r = along(along_r);
    const Stencil theta = along(along_theta);
    const Stencil z = along(along_z);
    for (std::size_t i = 0; i < r.weights.size(); ++i) {
      double ring = 0;
      for (std::size_t j = 0; j < theta.weights.size(); ++j) {
        const double* line = &field.values[((r.first + i) * shape[1] + theta.first + j) * shape[2] + z.first];
        ring += theta.weights[j] * std::inner_product(z.weights.begin(), z.weights.end(), line, 0.0);
      }
      values[point] += r.weights[i] * ring;
    }
  });
  return values;
}

}  // namespace besselcert::verify::fields
