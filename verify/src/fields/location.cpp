// Where the error of a field lies.
#include <besselcert/detail/real_fourier.hpp>
#include <besselcert/parallel.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "fields/comparison.hpp"
#include "fields/meshes.hpp"
#include "measure/worst_list.hpp"

namespace besselcert::verify::fields {
namespace {

double magnitude_of(double error) { return std::isnan(error) ? HUGE_VAL : std::abs(error); }

/// A point is at a boundary if it is within a step of it, or a twentieth of the cylinder. It may be at two.
class Regions {
 public:
  Regions(const Cylinder& cylinder, const UserField& user) : cylinder_(cylinder) {
    margins_ = relative_steps(cylinder, user.field.points, user.has_angles);
    for (double& margin : margins_) margin = std::clamp(1.01 * margin, 0.05, 0.15);
  }

  /// In the order of Region.
  [[nodiscard]] std::array<bool, 4> of(const FieldPoint& point) const {
    const double r = point[along_r] / cylinder_.radius;
    const double z = point[along_z] / cylinder_.length;
    const bool axis = r <= margins_[along_r];
    const bool wall = 1 - r <= margins_[along_r];
    const bool caps = !is_periodic(cylinder_, along_z) && std::min(z, 1 - z) <= margins_[along_z];
    return {axis, wall, caps, !axis && !wall && !caps};
  }

 private:
  Cylinder cylinder_;
  FieldPoint margins_{};
};

/// Where two regions meet, the worst point goes to the one whose errors are the larger on average.
void find_region(FieldCheck& check, const Cylinder& cylinder, const UserField& user,
                 std::span<const double> errors) {
  const Regions regions(cylinder, user);
  std::array<double, 4> sums{};
  std::array<double, 4> counts{};
  for (std::size_t i = 0; i < errors.size(); ++i) {
    const std::array<bool, 4> within = regions.of(user.field.points[i]);
    for (std::size_t region = 0; region < within.size(); ++region) {
      if (!within[region]) continue;
      check.by_region[region] = std::max(check.by_region[region].value_or(0), magnitude_of(errors[i]));
      sums[region] += magnitude_of(errors[i]);
      ++counts[region];
    }
  }
  const std::array<bool, 4> within = regions.of(check.worst.front().point);
  double largest = -1;
  for (std::size_t region = 0; region < within.size(); ++region) {
    if (!within[region] || sums[region] / counts[region] <= largest) continue;
    largest = sums[region] / counts[region];
    check.region = static_cast<Region>(region);
  }
}

/// The sum over some levels against each wave in z. The waves between caps have the period 2L.
class AxialWaves {
 public:
  /// Nothing unless the levels are evenly spaced over the whole length.
  [[nodiscard]] static std::optional<AxialWaves> on(const Cylinder& cylinder, std::span<const double> z) {
    const std::optional<double> step = z.size() == 1 ? cylinder.length : even_step(z);
    if (!step) return std::nullopt;
    const double intervals = cylinder.length / *step;
    const bool on_caps = has_caps(cylinder.z) && z.size() > 1 && z.front() < *step / 4;
    const std::size_t count = z.size() - (on_caps ? 1 : 0);
    if (std::abs(intervals - static_cast<double>(count)) > 0.01) return std::nullopt;
    return AxialWaves{cylinder.z, has_caps(cylinder.z) ? 2 * count : count, on_caps,
                      std::numbers::pi * z.front() / cylinder.length};
  }

  /// The amplitude of each wave in each of the lines, which have `levels` values.
  [[nodiscard]] std::vector<double> amplitudes(std::span<double> lines, std::size_t levels) const {
    const std::size_t count = lines.size() / levels;
    for (std::size_t line = 0; on_caps && line < count; ++line) {
      lines[line * levels] /= 2;
      lines[line * levels + levels - 1] /= 2;
    }
    std::vector<double> spectra(count * period);
    besselcert::detail::to_spectra<double>({lines.data(), count, levels, levels},
                                           {spectra.data(), count, period, period});
    std::vector<double> result;
    for (std::size_t line = 0; line < count; ++line) {
      for (std::size_t l = 0; l < size(); ++l) {
        const double c = spectra[line * period + (l == 0 ? 0 : 2 * l - 1)];
        const double s = l > 0 && 2 * l < period ? spectra[line * period + 2 * l] : 0;
        const double phase = first_phase * static_cast<double>(l);
        const double sine = s * std::cos(phase) + c * std::sin(phase);
        const double cosine = c * std::cos(phase) - s * std::sin(phase);
        result.push_back(has_caps(ends) ? 2 * (ends == AxialBoundary::dirichlet ? sine : cosine)
                                        : std::hypot(c, s));
      }
    }
    return result;
  }

  [[nodiscard]] std::size_t size() const { return period / 2 + 1; }

  AxialBoundary ends = AxialBoundary::periodic;
  std::size_t period = 1;
  bool on_caps = false;
  double first_phase = 0;
};

std::optional<ErrorMode> worst_mode(const Cylinder& cylinder, const FieldPoints& points,
                                    std::span<const double> errors) {
  if (!points.is_lattice || !has_even_angles(points)) return std::nullopt;
  const std::optional<AxialWaves> waves = AxialWaves::on(cylinder, points.axes[along_z]);
  if (!waves) return std::nullopt;
  const Shape shape = shape_of(points);
  const std::size_t angles = shape[along_theta];
  const std::size_t levels = shape[along_z];
  std::vector<ErrorMode> by_radius(shape[along_r]);
  besselcert::detail::parallel_for(by_radius.size(), [&](std::size_t i) {
    const std::span<const double> ring = errors.subspan(i * angles * levels, angles * levels);
    std::vector<double> slab(ring.begin(), ring.end());
    const besselcert::detail::Sequences<double> circles{slab.data(), levels, angles, 1, levels};
    besselcert::detail::to_spectra(circles, circles);
    const std::vector<double> amplitudes = waves->amplitudes(slab, levels);
    for (std::size_t m = 0; 2 * m <= angles; ++m) {
      for (std::size_t l = 0; l < waves->size(); ++l) {
        const double cosine = amplitudes[(m == 0 ? 0 : 2 * m - 1) * waves->size() + l];
        const double sine = m > 0 && 2 * m < angles ? amplitudes[2 * m * waves->size() + l] : 0;
        const double amplitude = std::hypot(cosine, sine);
        if (amplitude > by_radius[i].amplitude) by_radius[i] = {m, l, amplitude};
      }
    }
  });
  return std::ranges::max(by_radius, {}, &ErrorMode::amplitude);
}

/// The cells of the lattice itself, unless they are too many to draw.
std::vector<double> drawn_edges(const Cylinder& cylinder, const UserField& user, std::size_t axis) {
  constexpr std::size_t most_cells = 72;
  const FieldPoints& points = user.field.points;
  const double extent = cylinder.extent()[axis];
  if (axis == along_theta && !user.has_angles) return {0, extent};
  if (points.is_lattice && points.axes[axis].size() <= most_cells) {
    return cell_faces(cylinder, axis, points.axes[axis]);
  }
  if (points.is_lattice) {
    const std::vector<double> faces = cell_faces(cylinder, axis, points.axes[axis]);
    std::vector<double> edges;
    for (std::size_t i = 0; i <= most_cells; ++i) edges.push_back(faces[i * (faces.size() - 1) / most_cells]);
    return edges;
  }
  const double cells = std::clamp(std::floor(std::sqrt(static_cast<double>(points.size()) / 2)), 8.0, 48.0);
  std::vector<double> edges(static_cast<std::size_t>(cells) + 1);
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = extent * static_cast<double>(i) / cells;
  return edges;
}

/// The plane of r and `axis`. On a lattice it goes through the worst point.
ErrorPlane error_plane(const Cylinder& cylinder, const UserField& user, std::span<const double> errors,
                       std::size_t axis, const FieldPoint& worst) {
  const FieldPoints& points = user.field.points;
  const std::size_t across = axis == along_z ? along_theta : along_z;
  ErrorPlane plane{drawn_edges(cylinder, user, along_r), drawn_edges(cylinder, user, axis)};
  if (points.is_lattice) plane.at = worst[across];
  plane.errors.assign((plane.r_edges.size() - 1) * (plane.edges.size() - 1), std::nan(""));
  const auto cell_of = [](const std::vector<double>& edges, double x) {
    return static_cast<std::size_t>(std::upper_bound(edges.begin() + 1, edges.end() - 1, x) - edges.begin()) -
           1;
  };
  for (std::size_t i = 0; i < errors.size(); ++i) {
    FieldPoint point = points[i];
    if (plane.at && point[across] != *plane.at) continue;
    if (!points.is_lattice) {
      point[along_theta] =
          std::numbers::pi + std::remainder(point[along_theta] - std::numbers::pi, 2 * std::numbers::pi);
    }
    double& cell = plane.errors[cell_of(plane.r_edges, point[along_r]) * (plane.edges.size() - 1) +
                                cell_of(plane.edges, point[axis])];
    if (!(std::abs(cell) >= magnitude_of(errors[i]))) cell = std::isnan(errors[i]) ? HUGE_VAL : errors[i];
  }
  return plane;
}

}  // namespace

std::string_view name(Region region) {
  constexpr std::array<std::string_view, 4> names{"axis", "wall", "caps", "inside"};
  return names.at(static_cast<std::size_t>(region));
}

void locate_error(FieldCheck& check, const Cylinder& cylinder, const UserField& user,
                  const Comparison& comparison) {
  const Field& field = user.field;
  const std::vector<double>& errors = comparison.errors;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    if (!std::isfinite(field.values[i])) ++check.not_finite;
    detail::offer(check.worst, magnitude_of(errors[i]), &PointError::error, [&] {
      return PointError{i, field.points[i], field.values[i], comparison.truth[i], magnitude_of(errors[i])};
    });
  }
  find_region(check, cylinder, user, errors);
  if (std::isfinite(comparison.error)) check.mode = worst_mode(cylinder, field.points, errors);
  check.meridian = error_plane(cylinder, user, errors, along_z, check.worst.front().point);
  check.section = error_plane(cylinder, user, errors, along_theta, check.worst.front().point);
}

}  // namespace besselcert::verify::fields
