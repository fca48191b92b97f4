#include "sampled/roughness.hpp"

#include <besselcert/parallel.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace besselcert::verify::detail {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
/// Twice the highest degree of interpolation, so that a smooth f has room to show that it is.
constexpr std::size_t highest_order = 2 * block_degree;
constexpr std::size_t most_skipped = 6;
/// Noise is told from a kink by being everywhere: a kink disturbs fewer than half of this many intervals.
constexpr std::size_t noise_window = 64;
/// In units of the samples' precision. Rounding alone never reaches the first. A formula evaluated with
/// ordinary care stays under the second.
constexpr double least_floor = 4;
constexpr double greatest_floor = 256;

/// One divided difference, as two sizes of disturbance that would each explain it.
struct Difference {
  double jump = 0;         ///< inside the interval
  double alternating = 0;  ///< in every sample, with alternating signs
  double gain = 1;         ///< jump / alternating
};

/// The divided differences of rising order around one interval. Its stencil's nodes come first.
template <Scalar T>
class Differences {
 public:
  Differences(std::span<const T> r, std::span<const T> f, std::size_t degree)
      : r_(r), f_(f), degree_(degree) {}

  /// One for each window that holds the stencil. Each is the largest of three consecutive orders, since
  /// any one of them vanishes for some position of a kink.
  std::span<const Difference> around(std::size_t interval, std::size_t stencil) {
    const T unit = (r_[stencil + degree_] - r_[stencil]) / static_cast<double>(degree_);
    places_.assign(1, T(0));
    values_.assign(1, T(0));
    weights_.assign(1, T(1));
    found_.clear();
    std::array<Difference, 3> recent{};
    std::size_t low = interval;
    std::size_t high = interval;
    for (std::size_t order = 1; order <= highest_order; ++order) {
      // Beyond the stencil, nodes that crowd together would add more noise than knowledge.
      const bool inside = order <= degree_;
      const T least_step = inside ? T(0) : unit * 0.75;
      const std::size_t first = inside ? stencil : 0;
      const std::size_t last = inside ? stencil + degree_ : r_.size() - 1;
      const std::size_t below = step_down(low, first, least_step);
      const std::size_t above = step_up(high, last, least_step);
      if (below == low && above == high) break;
      const bool descend = order > 1 && below < low &&
                           (above == high || r_[interval] - r_[below] < r_[above] - r_[interval + 1]);
      (descend ? low : high) = descend ? below : above;
      const std::size_t node = descend ? low : high;
      const Difference next = add((r_[node] - r_[interval]) / unit, f_[node] - f_[interval]);
      if (!std::isfinite(next.jump + next.gain)) break;
      recent[order % recent.size()] = next;
      if (order < degree_) continue;
      found_.push_back({std::ranges::max(recent, {}, &Difference::jump).jump,
                        std::ranges::max(recent, {}, &Difference::alternating).alternating,
                        std::ranges::max(recent, {}, &Difference::gain).gain});
    }
    return found_;
  }

 private:
  /// The next node at least this far from `from`, looking a few nodes ahead but not past `limit`.
  [[nodiscard]] std::size_t step_down(std::size_t from, std::size_t limit, const T& least_step) const {
    std::size_t to = from;
    while (to > limit && from - to < most_skipped && r_[from] - r_[to] <= least_step) --to;
    return to;
  }
  [[nodiscard]] std::size_t step_up(std::size_t from, std::size_t limit, const T& least_step) const {
    std::size_t to = from;
    while (to < limit && to - from < most_skipped && r_[to] - r_[from] <= least_step) ++to;
    return to;
  }

  Difference add(const T& place, const T& value) {
    using std::abs;
    T product = 1;
    for (std::size_t j = 0; j < places_.size(); ++j) {
      const T distance = places_[j] - place;
      weights_[j] /= distance;
      product *= -distance;
    }
    places_.push_back(place);
    values_.push_back(value);
    weights_.push_back(1 / product);
    T difference = 0;
    T total = 0;
    T below = 0;
    T above = 0;
    T total_above = 0;
    for (std::size_t j = 0; j < places_.size(); ++j) {
      difference += weights_[j] * values_[j];
      total += abs(weights_[j]);
      (places_[j] > 0 ? above : below) += weights_[j];
      if (places_[j] > 0) total_above += abs(weights_[j]);
    }
    // The two sides' sums are opposite. The side with the smaller terms cancels less.
    const T side = abs(2 * total_above < total ? above : below);
    return {static_cast<double>(abs(difference) / side), static_cast<double>(abs(difference) / total),
            static_cast<double>(total / side)};
  }

  std::span<const T> r_;
  std::span<const T> f_;
  std::size_t degree_;
  std::vector<T> places_;
  std::vector<T> values_;
  std::vector<T> weights_;
  std::vector<Difference> found_;
};

/// The least jump that any order allows, less what noise of this size could pass for at the order that
/// pins the jump down best.
double unexplained_jump(std::span<const Difference> differences, double floor, bool in_block) {
  if (differences.empty()) return infinity;
  const Difference sharpest = std::ranges::min(
      differences, {}, [floor](const Difference& d) { return std::max(d.jump, d.gain * floor); });
  // Near an end of the grid the jumps of a kink can dip for several orders. Those of a smooth f do not
  // recover.
  // A block is judged by itself, since a kink on its edge does no harm.
  const std::size_t confirming_orders = in_block ? 1 : 6;
  double least = infinity;
  for (std::size_t m = 0; m < differences.size(); ++m) {
    double jump = differences[m].jump;
    for (const Difference& later :
         differences.subspan(m).first(std::min(confirming_orders, differences.size() - m))) {
      jump = std::max(jump, later.jump - later.gain * floor);
    }
    least = std::min(least, jump);
  }
  // A ring narrower than a step can be taller than any sample of it.
  constexpr double margin = 3;
  return margin * std::max(least - sharpest.gain * floor, 0.0);
}

/// How much the polynomial through `nodes` magnifies, at `end`, an error in the node nearest to that.
template <Scalar T>
double extrapolation_gain(std::span<const T> nodes, const T& nearest, const T& end) {
  double gain = 1;
  for (const T& node : nodes) {
    if (node != nearest) gain *= static_cast<double>((end - node) / (nearest - node));
  }
  return gain;
}

/// f is relative to its peak, and W is a type that holds it.
template <Scalar W, Scalar T>
Roughness measure(const RadialGrid<T>& grid, std::span<const W> r, std::span<const W> f, double precision) {
  const std::size_t intervals = r.size() - 1;
  const std::size_t windows = std::max<std::size_t>(intervals / noise_window, 1);
  const auto for_each_window = [&](const auto& work) {
    besselcert::detail::parallel_for(windows, [&](std::size_t w) {
      Differences<W> differences(r, f, grid.degree());
      const auto around = [&](std::size_t i) {
        return differences.around(i, grid.stencil_start(grid.nodes()[i]));
      };
      work(w, w * intervals / windows, (w + 1) * intervals / windows, around);
    });
  };

  std::vector<double> typical(windows);
  for_each_window([&](std::size_t w, std::size_t first, std::size_t last, const auto& around) {
    std::vector<double> sizes;
    for (std::size_t i = first; i < last; i += 2) {
      sizes.push_back(infinity);
      for (const Difference& d : around(i)) sizes.back() = std::min(sizes.back(), d.alternating);
    }
    std::ranges::sort(sizes);
    typical[w] = sizes[sizes.size() / 2];
  });

  // For independent noise the median is about a fifth of the deviation, and twelve medians are rarely passed.
  constexpr double deviations_per_median = 5;
  constexpr double floors_per_median = 12;
  Roughness roughness{std::vector<double>(r.size() + 1), std::vector<double>(r.size())};
  for_each_window([&](std::size_t w, std::size_t first, std::size_t last, const auto& around) {
    const double nearby =
        std::max({typical[w], typical[w > 0 ? w - 1 : w], typical[std::min(w + 1, windows - 1)]});
    const double floor =
        std::clamp(floors_per_median * nearby, least_floor * precision, greatest_floor * precision);
    for (std::size_t i = first; i < last; ++i) {
      const std::span<const Difference> differences = around(i);
      roughness.interval_errors[i + 1] = unexplained_jump(differences, floor, grid.degree() == block_degree);
      // A one-sided stencil magnifies noise, and kinks below the noise, into real errors of about this size.
      // Next to the axis they have no weight.
      if (((i == 0 && grid.inner_radius() > 0) || i + 1 == intervals) && grid.degree() < block_degree &&
          differences.size() > 1) {
        roughness.interval_errors[i + 1] += differences[1].jump / static_cast<double>(grid.degree());
      }
      roughness.noise[i] = std::min(deviations_per_median * typical[w], floor);
    }
  });
  roughness.noise.back() = roughness.noise[intervals - 1];

  const std::span<const T> nodes = grid.nodes();
  const std::size_t points = grid.degree() + 1;
  roughness.interval_errors.front() =
      roughness.interval_errors[1] *
      extrapolation_gain(nodes.first(points), nodes.front(), grid.inner_radius());
  roughness.interval_errors.back() = roughness.interval_errors[intervals] *
                                     extrapolation_gain(nodes.last(points), nodes.back(), grid.radius());
  return roughness;
}

}  // namespace

template <Scalar T>
Roughness measure_roughness(const RadialGrid<T>& grid, std::span<const T> f, const T& peak,
                            double precision) {
  if (peak == 0) return {std::vector<double>(f.size() + 1), std::vector<double>(f.size())};
  const auto measure_in = [&]<Scalar W>(std::type_identity<W> /*type*/) {
    std::vector<W> radii;
    std::vector<W> values;
    for (std::size_t i = 0; i < f.size(); ++i) {
      radii.push_back(static_cast<W>(grid.nodes()[i]));
      values.push_back(static_cast<W>(f[i] / peak));
    }
    return measure<W, T>(grid, radii, values, precision);
  };
  if (precision >= std::numeric_limits<double>::epsilon()) return measure_in(std::type_identity<double>());
  return measure_in(std::type_identity<T>());
}

template Roughness measure_roughness(const RadialGrid<double>&, std::span<const double>, const double&,
                                     double);
template Roughness measure_roughness(const RadialGrid<BigFloat>&, std::span<const BigFloat>, const BigFloat&,
                                     double);

}  // namespace besselcert::verify::detail
