// The solution for a source that is a formula, on a mesh that doubles in each direction until that suffices.
//
// The error is estimated twice over. u is compared with the solutions on meshes that are half as fine in one
// direction. And f is compared with its interpolant off the mesh, which shows what all of these meshes miss
// alike, such as a wave that they alias.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/field_problem.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "fields/interpolant.hpp"
#include "fields/meshes.hpp"
#include "fields/solving.hpp"
#include "fields/wall_value.hpp"

namespace besselcert::verify::fields {
namespace {

/// How many times each direction has been doubled.
using Doublings = Shape;

/// Enough of the series of a value on the wall to tell one guess at a fault from another.
constexpr std::size_t rough_terms = 100;

/// Differences below this share of max|u| are rounding, which a finer mesh does not lessen.
constexpr double settled = 3e-14;

class Meshes {
 public:
  Meshes(const Cylinder& cylinder, const FieldFormula& source)
      : cylinder_(cylinder), has_angle_(source.has_angle()), ends_{0, cylinder.radius} {
    // A piece much thinner than this could not hold distinct nodes.
    const double thinnest = 1e-9 * cylinder.radius;
    for (const double threshold : source.thresholds()) {
      const auto is_near = [&](double end) { return std::abs(end - threshold) < thinnest; };
      if (threshold > 0 && threshold < cylinder.radius && std::ranges::none_of(ends_, is_near)) {
        ends_.push_back(threshold);
      }
    }
    std::ranges::sort(ends_);
  }

  [[nodiscard]] bool varies(std::size_t axis) const { return axis != along_theta || has_angle_; }

  /// Each piece between two jumps of f has its own blocks, so the r of a jump comes twice.
  [[nodiscard]] FieldPoints points(const Doublings& doublings) const {
    std::vector<double> radii;
    for (std::size_t piece = 1; piece < ends_.size(); ++piece) {
      const double share = (ends_[piece] - ends_[piece - 1]) / cylinder_.radius;
      const std::size_t blocks = static_cast<std::size_t>(std::ceil(2 * share)) << doublings[along_r];
      std::vector<double> edges;
      for (std::size_t b = 0; b <= blocks; ++b) {
        edges.push_back(
            std::lerp(ends_[piece - 1], ends_[piece], static_cast<double>(b) / static_cast<double>(blocks)));
      }
      const auto grid = RadialGrid<double>::chebyshev(edges);
      radii.insert(radii.end(), grid.nodes().begin(), grid.nodes().end());
    }
    const Shape shape{radii.size(), has_angle_ ? std::size_t{8} << doublings[along_theta] : 1,
                      (std::size_t{16} << doublings[along_z]) + (has_caps(cylinder_.z) ? 1 : 0)};
    return mesh_points(cylinder_, MeshKind::radii, shape, radii);
  }

  /// The limits keep a source that no mesh resolves to some seconds.
  [[nodiscard]] bool is_affordable(const Doublings& doublings) const {
    constexpr std::size_t most_doublings = 7;
    constexpr std::size_t most_points = 2'400'000;
    return std::ranges::max(doublings) <= most_doublings &&
           points(doublings).size() <= (has_angle_ ? most_points : most_points / 4);
  }

 private:
  Cylinder cylinder_;
  bool has_angle_;
  std::vector<double> ends_;
};

/// Where f is sampled: at a jump, just to the side that the row belongs to.
FieldPoints beside_jumps(FieldPoints points, std::span<const double> thresholds) {
  std::vector<double>& r = points.axes[along_r];
  for (std::size_t i = 0; i < r.size(); ++i) {
    const bool is_jump = i + 1 < r.size() && r[i] == r[i + 1];
    if (is_jump) r[i + 1] = std::nextafter(r[i + 1], HUGE_VAL);
    if (is_jump || (i + 1 == r.size() && std::ranges::count(thresholds, r[i]) > 0)) {
      r[i] = std::nextafter(r[i], 0.0);
    }
  }
  return points;
}

/// The solution on one mesh. Its errors are absolute.
struct Attempt {
  MeshSolution solved{};
  double peak = 0;
  FieldPoint by_axis{};
  double off_mesh = 0;  ///< from the interpolant of f, in all directions at once
  double mean_uncertainty = 0;

  [[nodiscard]] double along_axes() const { return std::accumulate(by_axis.begin(), by_axis.end(), 0.0); }
  [[nodiscard]] double uncertainty() const {
    return std::max(along_axes(), off_mesh) + solved.notes.error.rounding * peak;
  }
};

class Refiner {
 public:
  Refiner(const Cylinder& cylinder, const FieldFormula& source, const SolveOptions& options)
      : cylinder_(cylinder),
        source_(source),
        options_(options),
        meshes_(cylinder, source),
        thresholds_(source.thresholds()),
        probes_(probe_points(cylinder, 4096)),
        at_probes_(source.evaluate(probes_).values) {}

  [[nodiscard]] Attempt attempt(const Doublings& doublings, const FieldPoints& wanted) const {
    Field f{.points = meshes_.points(doublings), .mesh = MeshKind::chebyshev};
    f.values = source_.evaluate(beside_jumps(f.points, thresholds_)).values;
    Attempt result{.solved = solve_on_mesh(cylinder_, f, options_)};
    // Rounding is relative to the part of u that went with the mean, too.
    result.peak = std::max(finite_peak(result.solved.u.values),
                           std::abs(result.solved.mean) * cylinder_.radius * cylinder_.radius / 4);
    // At a few points two solutions may agree by chance, and at many scattered ones they are slow to compare.
    const FieldPoints& compared = wanted.is_lattice && wanted.size() >= 64 ? wanted : f.points;
    const std::vector<double> u = interpolate(cylinder_, result.solved.u, compared);
    const double missed = missed_share(f, probes_, at_probes_);
    result.off_mesh = missed * result.peak;
    result.mean_uncertainty = missed * result.solved.source_peak;
    for (const std::size_t axis : {along_r, along_theta, along_z}) {
      if (!meshes_.varies(axis)) continue;
      Doublings fewer = doublings;
      --fewer[axis];
      Field coarse{.points = meshes_.points(fewer), .mesh = MeshKind::chebyshev};
      coarse.values = interpolate(cylinder_, f, beside_jumps(coarse.points, thresholds_));
      const MeshSolution other = solve_on_mesh(cylinder_, std::move(coarse), options_);
      // Twice the change covers the error of any method whose order is above 0.6.
      result.by_axis[axis] = std::max(2 * largest_difference(u, interpolate(cylinder_, other.u, compared)),
                                      missed_along(f, axis) * result.peak);
      result.mean_uncertainty += 2 * std::abs(other.mean - result.solved.mean);
    }
    // No sample has met the source, which is then known only not to be 0.
    if (result.peak == 0 && missed > 0) result.off_mesh = HUGE_VAL;
    return result;
  }

  /// Nothing if a finer mesh would not help, or is too large.
  [[nodiscard]] std::optional<Doublings> next(const Doublings& doublings, const Attempt& last) const {
    const double floor = settled * last.peak;
    const bool everywhere = last.off_mesh > std::max(8 * last.along_axes(), floor);
    const double worst = std::ranges::max(last.by_axis);
    Shape axes{along_r, along_theta, along_z};
    std::ranges::stable_sort(axes, std::greater<>(), [&](std::size_t axis) { return last.by_axis[axis]; });
    Doublings finer = doublings;
    for (const std::size_t axis : axes) {
      if (!meshes_.varies(axis) || (!everywhere && last.by_axis[axis] <= std::max(worst / 8, floor))) {
        continue;
      }
      ++finer[axis];
      if (meshes_.is_affordable(finer)) continue;
      --finer[axis];
      break;
    }
    return finer == doublings ? std::nullopt : std::optional(finer);
  }

 private:
  /// The mean distance of f from its interpolant, relative to the mean of |f|.
  [[nodiscard]] double missed_share(const Field& f, const FieldPoints& points,
                                    std::span<const double> truth) const {
    const std::vector<double> interpolated = interpolate(cylinder_, f, points);
    double missed = 0;
    double size = 0;
    for (std::size_t i = 0; i < truth.size(); ++i) {
      missed += std::abs(interpolated[i] - truth[i]);
      size += std::max(std::abs(interpolated[i]), std::abs(truth[i]));
    }
    return size > 0 ? missed / size : 0;
  }

  /// The same at points that are off the mesh in one direction only.
  [[nodiscard]] double missed_along(const Field& f, std::size_t axis) const {
    FieldPoints points = probes_;
    for (const std::size_t other : {along_r, along_theta, along_z}) {
      if (other == axis) continue;
      const std::vector<double>& nodes = f.points.axes[other];
      for (double& x : points.axes[other]) {
        const auto above = std::ranges::lower_bound(nodes.begin(), nodes.end() - 1, x);
        // A node at a jump has two values of f, so its neighbour stands in.
        const bool is_jump = other == along_r && std::ranges::count(thresholds_, *above) > 0;
        x = is_jump && above != nodes.begin() ? *(above - 1) : *above;
      }
    }
    return missed_share(f, points, source_.evaluate(points).values);
  }

  Cylinder cylinder_;
  FieldFormula source_;
  SolveOptions options_;
  Meshes meshes_;
  std::vector<double> thresholds_;
  FieldPoints probes_;
  std::vector<double> at_probes_;
};

}  // namespace

FieldSolution solve_formula(const Cylinder& cylinder, const FieldFormula& source, const FieldPoints& points,
                            const SolveOptions& options, const Tolerance& tolerance) {
  const besselcert::detail::DefaultModes default_modes;
  const Refiner refiner(cylinder, source, options);
  std::vector<double> of_wall(points.size());
  const double wall_uncertainty = add_wall_value(cylinder, points, of_wall);
  for (Doublings doublings{1, 1, 1};;) {
    Attempt last = refiner.attempt(doublings, points);
    std::vector<double> u = interpolate(cylinder, last.solved.u, points);
    std::ranges::transform(u, of_wall, u.begin(), std::plus<>());
    // Where u vanishes, as on a wall, no mesh gives it a relative accuracy.
    const bool suffices =
        tolerance && (finite_peak(u) < settled * last.peak || last.uncertainty() <= tolerance(u));
    if (const std::optional<Doublings> finer = suffices ? std::nullopt : refiner.next(doublings, last)) {
      doublings = *finer;
      continue;
    }
    const double peak = std::max(finite_peak(last.solved.u.values), finite_peak(u));
    FieldSolution solution{.u = std::move(u),
                           .uncertainty = last.uncertainty() + wall_uncertainty,
                           .peak = peak,
                           .shape = shape_of(last.solved.u.points),
                           .notes = last.solved.notes,
                           .removed_mean = settle_mean(cylinder, last.solved, last.mean_uncertainty, options),
                           .least_resolved = static_cast<std::size_t>(std::ranges::max_element(last.by_axis) -
                                                                      last.by_axis.begin())};
    const auto on_mesh = std::make_shared<const Field>(std::move(last.solved.u));
    solution.elsewhere = [cylinder, on_mesh](const FieldPoints& others) {
      std::vector<double> values = interpolate(cylinder, *on_mesh, others, usual_width / 2);
      add_wall_value(cylinder, others, values, rough_terms);
      return values;
    };
    return solution;
  }
}

}  // namespace besselcert::verify::fields
