// Naming the cause of a wrong field. A guess is named only if it leaves a small part of the error
// unexplained.
#include <besselcert/detail/real_fourier.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fields/comparison.hpp"
#include "fields/meshes.hpp"

namespace besselcert::verify::fields {
namespace {

/// The largest share of the error that a named cause may leave.
constexpr double unexplained_share = 0.25;

double inner(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Tries other readings of the field on a sample of its points, and keeps the one that fits best.
class Guesses {
 public:
  Guesses(const Cylinder& cylinder, const UserField& user, const Comparison& comparison, const Truth& truth)
      : cylinder_(cylinder),
        user_(user),
        points_(user.field.points),
        truth_(truth),
        scale_(comparison.scale),
        sample_(spread_indices(points_.size(), 1000)) {
    for (const std::size_t i : sample_) {
      u_.push_back(user.field.values[i]);
      expected_.push_back(comparison.truth[i]);
    }
    u_ = normalised(u_);
    expected_ = normalised(expected_);
    least_misfit_ = unexplained_share * misfit_of(expected_, 1);
  }

  /// A factor within `noise` of 1 is what discretisation does to a solution of one mode.
  void try_factor(double noise) {
    const double factor = inner(u_, expected_) / inner(expected_, expected_);
    if (!(std::abs(factor - 1) > noise) || factor == 0) return;
    const double misfit = misfit_of(expected_, factor);
    // A wrong term of the equation may change the size of u far more than its shape.
    const double allowed = std::clamp(noise, 0.02, 0.1);
    if (misfit > allowed * std::abs(factor) * std::sqrt(inner(expected_, expected_))) return;
    const bool is_sign = std::abs(factor + 1) < 0.1;
    consider(misfit, {.kind = is_sign ? HintKind::sign_of_source : HintKind::factor, .factor = factor});
  }

  void try_other_meshes() {
    if (!user_.field.mesh) return;
    for (const MeshKind kind : {MeshKind::nodes, MeshKind::centres}) {
      if (kind == user_.field.mesh || !misfit(cylinder_, kind, shape_of(points_)).empty()) continue;
      const FieldPoints other = mesh_points(cylinder_, kind, shape_of(points_));
      try_points({.kind = HintKind::half_cell_shift, .mesh = kind}, [&](std::size_t i) { return other[i]; });
    }
  }

  void try_shifts() {
    if (!points_.is_lattice) return;
    FieldPoint steps{};
    for (const std::size_t axis : {along_r, along_theta, along_z}) {
      steps[axis] = even_step(points_.axes[axis]).value_or(0);
    }
    constexpr std::array<double, 3> cells{0, 0.5, -0.5};
    for (std::size_t code = 1; code < 27; ++code) {
      const FieldPoint shift{cells[code % 3], cells[code / 3 % 3], cells[code / 9]};
      if (!std::ranges::equal(shift, steps, [](double by, double step) { return by == 0 || step > 0; })) {
        continue;
      }
      try_points({.kind = HintKind::half_cell_shift, .shift = shift}, [&](std::size_t i) {
        FieldPoint point = points_[i];
        for (std::size_t axis = 0; axis < point.size(); ++axis) point[axis] += shift[axis] * steps[axis];
        return point;
      });
    }
  }

  void try_swapped_axes() {
    Shape axes{along_r, along_theta, along_z};
    while (std::ranges::next_permutation(axes).found) {
      if (!user_.has_angles && axes[along_theta] != along_theta) continue;
      const auto swapped = [&axes]<typename Triple>(const Triple& given) {
        Triple meant{};
        for (std::size_t axis = 0; axis < axes.size(); ++axis) meant[axes[axis]] = given[axis];
        return meant;
      };
      const Hint hint{.kind = HintKind::swapped_axes, .axes = axes};
      const std::optional<MeshKind> kind = user_.field.mesh;
      if (!kind) {
        try_points(hint, [&](std::size_t i) { return swapped(points_[i]); });
        continue;
      }
      const Shape shape = swapped(shape_of(points_));
      const bool has_radii = kind == MeshKind::radii;
      if (!misfit(cylinder_, *kind, shape).empty() || (has_radii && shape[0] != points_.axes[0].size())) {
        continue;
      }
      const FieldPoints meant =
          mesh_points(cylinder_, *kind, shape, has_radii ? points_.axes[0] : std::span<const double>());
      try_points(hint, [&](std::size_t at) {
        const auto [i, j, l] = swapped(points_.indices(at));
        return meant[(i * shape[1] + j) * shape[2] + l];
      });
    }
  }

  [[nodiscard]] const std::optional<Hint>& best() const { return best_; }

 private:
  [[nodiscard]] std::vector<double> normalised(std::vector<double> values) const {
    for (double& value : values) value /= scale_;
    if (!cylinder_.is_neumann()) return values;
    const double mean =
        std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
    for (double& value : values) value -= mean;
    return values;
  }

  [[nodiscard]] double misfit_of(std::span<const double> values, double factor) const {
    double sum = 0;
    for (std::size_t i = 0; i < u_.size(); ++i) sum += std::pow(u_[i] - factor * values[i], 2);
    return std::sqrt(sum);
  }

  /// A later guess is a less likely one, and must fit clearly better.
  void consider(double misfit, const Hint& hint) {
    if (!(misfit < least_misfit_)) return;
    least_misfit_ = 0.7 * misfit - 1e-12;
    best_ = hint;
  }

  void try_points(const Hint& hint, const std::function<FieldPoint(std::size_t)>& meant) {
    FieldPoints points;
    for (const std::size_t i : sample_) {
      FieldPoint point = meant(i);
      if (point[along_r] < 0) {
        point = {-point[along_r], point[along_theta] + cylinder_.extent()[1] / 2, point[2]};
      }
      points.push_back(point);
    }
    try {
      consider(misfit_of(normalised(truth_(points)), 1), hint);
    } catch (const std::invalid_argument&) {
      return;  // the formula has no value at the points of this guess, which rules it out
    }
  }

  const Cylinder& cylinder_;
  const UserField& user_;
  const FieldPoints& points_;
  const Truth& truth_;
  double scale_;
  std::vector<std::size_t> sample_;
  std::vector<double> u_;
  std::vector<double> expected_;
  double least_misfit_ = 0;
  std::optional<Hint> best_;
};

/// Differences of values on a lattice with even angles.
class Differences {
 public:
  Differences(const FieldPoints& points, std::span<const double> values)
      : points_(points), shape_(shape_of(points)), values_(values), in_angle_(values.begin(), values.end()) {
    const auto [radii, angles, levels] = shape_;
    for (std::size_t i = 0; i < radii; ++i) {
      const besselcert::detail::Sequences<double> circles{&in_angle_[i * angles * levels], levels, angles, 1,
                                                          levels};
      besselcert::detail::to_spectra(circles, circles);
      for (std::size_t k = 0; k < angles; ++k) {
        const std::size_t m = (k + 1) / 2;
        for (std::size_t l = 0; l < levels; ++l) circles(l, k) *= -static_cast<double>(m * m);
      }
      besselcert::detail::from_spectra(circles, circles);
    }
  }

  /// The mean magnitude of the Laplacian, and that of its terms, away from the boundaries.
  [[nodiscard]] std::pair<double, double> laplacian() const {
    std::pair<double, double> sums;
    for (std::size_t at = 0; at < values_.size(); ++at) {
      const auto [i, j, l] = points_.indices(at);
      if (!is_well_inside(i, along_r) || (shape_[along_z] > 1 && !is_well_inside(l, along_z))) continue;
      const double r = points_.axes[along_r][i];
      const auto [slope, in_r] = derivatives(at, along_r, i);
      const double in_z = shape_[along_z] > 1 ? derivatives(at, along_z, l).second : 0;
      const double in_angle = in_angle_[at] / (r * r);
      sums.first += std::abs(in_r + slope / r + in_angle + in_z);
      sums.second += std::abs(in_r) + std::abs(slope / r) + std::abs(in_angle) + std::abs(in_z);
    }
    const auto count = static_cast<double>(values_.size());
    return {sums.first / count, sums.second / count};
  }

  /// The values and slopes on a boundary, from the two layers next to it.
  [[nodiscard]] std::vector<std::pair<double, double>> on_boundary(std::size_t axis, double place) const {
    const std::vector<double>& x = points_.axes[axis];
    const std::size_t first = place > 0 ? x.size() - 2 : 0;
    std::vector<std::pair<double, double>> found;
    for (std::size_t at = 0; at < values_.size(); ++at) {
      if (points_.indices(at)[axis] != first) continue;
      const double slope = (values_[at + stride(axis)] - values_[at]) / (x[first + 1] - x[first]);
      found.emplace_back(values_[at] + slope * (place - x[first]), slope);
    }
    return found;
  }

 private:
  [[nodiscard]] std::size_t stride(std::size_t axis) const {
    return axis == along_r ? shape_[1] * shape_[2] : 1;
  }
  [[nodiscard]] bool is_well_inside(std::size_t index, std::size_t axis) const {
    const std::size_t margin = std::max<std::size_t>(shape_[axis] / 8, 2);
    return index >= margin && index + margin < shape_[axis];
  }
  [[nodiscard]] std::pair<double, double> derivatives(std::size_t at, std::size_t axis, std::size_t i) const {
    const std::vector<double>& x = points_.axes[axis];
    const double before = (values_[at] - values_[at - stride(axis)]) / (x[i] - x[i - 1]);
    const double after = (values_[at + stride(axis)] - values_[at]) / (x[i + 1] - x[i]);
    const double span = x[i + 1] - x[i - 1];
    return {std::lerp(before, after, (x[i] - x[i - 1]) / span), 2 * (after - before) / span};
  }

  const FieldPoints& points_;
  Shape shape_;
  std::span<const double> values_;
  std::vector<double> in_angle_;  ///< the second derivative in θ
};

/// The median, since a fault of one boundary shows on the rim of the other too.
double typical(std::vector<double> defects) {
  const auto middle = defects.begin() + static_cast<std::ptrdiff_t>(defects.size() / 2);
  std::ranges::nth_element(defects, middle);
  return *middle;
}

/// How far the error is from meeting the wall's condition. A slope counts over the length `reach`.
double wall_defect(const Cylinder& cylinder, const Differences& error, double reach) {
  const Wall<double> wall = cylinder.wall.value_or(Wall<double>());
  std::vector<double> defects;
  for (const auto& [value, slope] : error.on_boundary(along_r, cylinder.radius)) {
    defects.push_back(std::abs(wall.alpha * value + wall.beta * slope) /
                      (std::abs(wall.alpha) + std::abs(wall.beta) / reach));
  }
  return typical(std::move(defects));
}

double cap_defect(const Cylinder& cylinder, const Differences& error, double reach) {
  const std::vector<std::pair<double, double>> low = error.on_boundary(along_z, 0);
  const std::vector<std::pair<double, double>> high = error.on_boundary(along_z, cylinder.length);
  std::vector<double> defects;
  for (std::size_t i = 0; i < low.size(); ++i) {
    const double values = std::max(std::abs(low[i].first), std::abs(high[i].first));
    const double slopes = reach * std::max(std::abs(low[i].second), std::abs(high[i].second));
    const double seam =
        std::abs(low[i].first - high[i].first) + reach * std::abs(low[i].second - high[i].second);
    defects.push_back(cylinder.z == AxialBoundary::periodic  ? seam
                      : cylinder.z == AxialBoundary::neumann ? slopes
                                                             : values);
  }
  return typical(std::move(defects));
}

/// If the error is harmonic, u solves the equation, and the fault is at the boundary whose condition it
/// breaks.
std::vector<Hint> boundary_hints(const Cylinder& cylinder, const FieldPoints& points,
                                 const Comparison& comparison) {
  constexpr std::size_t fewest = 6;
  const std::size_t levels = points.axes[along_z].size();
  if (!points.is_lattice || !has_even_angles(points) || points.axes[along_r].size() < fewest ||
      (levels > 1 && levels < fewest)) {
    return {};
  }
  const Differences error(points, comparison.errors);
  const double reach = std::min(cylinder.radius, levels > 1 ? cylinder.length : HUGE_VAL) / 3;
  const double size = finite_peak(comparison.errors);
  const auto [left, terms] = error.laplacian();
  if (!(left < unexplained_share * terms + 0.02 * size / std::pow(cylinder.radius, 2))) return {};
  const double at_wall = wall_defect(cylinder, error, reach);
  const double at_caps = levels > 1 ? cap_defect(cylinder, error, reach) : 0;
  const double noticeable = std::max({at_wall, at_caps, 0.1 * size}) / 2;
  std::vector<Hint> hints;
  if (at_wall > noticeable) hints.push_back({.kind = HintKind::wall});
  if (at_caps > noticeable) hints.push_back({.kind = HintKind::cap});
  return hints;
}

}  // namespace

std::string_view name(HintKind kind) {
  constexpr std::array<std::string_view, 7> names{"factor",          "sign_of_source", "wall",       "cap",
                                                  "half_cell_shift", "swapped_axes",   "other_limit"};
  return names.at(static_cast<std::size_t>(kind));
}

std::vector<Hint> find_hints(const FieldCheck& check, const Cylinder& cylinder, const UserField& user,
                             const Comparison& comparison, const Truth& truth) {
  const SolutionCheck& finest = check.finest();
  const std::optional<double> order = check.convergence.observed_order;
  const double noise = 10 * finest.reference_eps * 0x1p-52 + 1000 * user.field.precision;
  // A solver of the second order is only coarse.
  if (!std::isfinite(comparison.error) || comparison.error <= noise || (order && *order > 1.5)) return {};
  const bool stalled = order && std::abs(*order) < 0.25;
  // On one grid, this much may be the error of a right solver of the second order.
  const FieldPoint steps = relative_steps(cylinder, user.field.points, user.has_angles);
  const double coarseness = order ? 0 : 2 * finest.curvature.value_or(2 * steps[along_r] * steps[along_r]);

  Guesses guesses(cylinder, user, comparison, truth);
  guesses.try_factor(std::min(coarseness, 0.2));
  guesses.try_other_meshes();
  guesses.try_shifts();
  guesses.try_swapped_axes();
  std::vector<Hint> hints;
  if (finite_peak(comparison.errors) > coarseness) {
    hints = boundary_hints(cylinder, user.field.points, comparison);
  }
  if (const std::optional<Hint>& best = guesses.best()) {
    // A boundary that is slightly out of place also scales u slightly.
    const bool is_slight = best->kind == HintKind::factor && std::abs(best->factor - 1) < 0.3;
    if (!is_slight || hints.empty()) return {*best};
  }
  for (Hint& hint : hints) hint.first_order = order && *order > 0.5;
  if (hints.empty() && stalled && check.convergence.verdict == Verdict::fail) {
    hints.push_back({.kind = HintKind::other_limit});
  }
  return hints;
}

}  // namespace besselcert::verify::fields
