#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/verify/convergence.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace besselcert::verify::detail {
namespace {

std::vector<GridError> finest_first(std::span<const GridError> grids) {
  std::vector<GridError> sorted(grids.begin(), grids.end());
  std::ranges::stable_sort(sorted, {}, &GridError::spacing);
  return sorted;
}

/// The order between two grids, and the range that their uncertainties allow.
struct OrderRange {
  double observed;
  double low;
  double high;
};

OrderRange order_between(const GridError& coarse, const GridError& fine) {
  const auto order = [&](double from, double to) {
    return std::log(from / to) / std::log(coarse.spacing / fine.spacing);
  };
  const auto least = [](const GridError& grid) { return std::max(grid.error - grid.uncertainty, 0.0); };
  const auto most = [](const GridError& grid) { return grid.error + grid.uncertainty; };
  return {order(coarse.error, fine.error), order(least(coarse), most(fine)),
          order(most(coarse), least(fine))};
}

/// The two finest grids, with what a third adds.
class Refinement {
 public:
  Refinement(std::span<const GridError> sorted, double length, double min_order)
      : fine_(sorted[0]),
        coarse_(sorted[1]),
        length_(length),
        min_order_(min_order),
        order_(order_between(coarse_, fine_)) {
    const auto third = std::ranges::find_if(sorted.subspan(2), [&](const GridError& grid) {
      return !same_spacing(grid.spacing, coarse_.spacing);
    });
    if (third != sorted.subspan(2).end()) earlier_order_ = order_between(*third, coarse_).observed;
  }

  [[nodiscard]] OrderCheck judge() const {
    const bool reached = order_.observed >= min_order_;
    const OrderObstacle obstacle = reached ? obstacle_to_pass() : obstacle_to_fail();
    if (obstacle != OrderObstacle::none) return {Verdict::undecided, obstacle};
    return {reached ? Verdict::pass : Verdict::fail, obstacle};
  }

 private:
  [[nodiscard]] OrderObstacle obstacle_to_pass() const {
    if (coarse_.error <= usual_rounding(coarse_)) return OrderObstacle::rounding;
    // An error that falls from the size of the solution says nothing of what it falls to.
    constexpr double largest_coarse_error = 0.25;
    constexpr double largest_fine_error = 0.1;
    if (too_few_steps() || coarse_.error > largest_coarse_error || fine_.error > largest_fine_error) {
      return OrderObstacle::coarse;
    }
    if (!(order_.low >= min_order_)) return OrderObstacle::uncertainty;
    // Spectral methods have no steady order. Six right digits show that they converge to the right function.
    constexpr double small_error = 1e-6;
    const bool accurate = fine_.error <= small_error;
    if (earlier_order_) {
      const bool steady = order_change() <= std::max(0.5, order_.observed / 5);
      return steady || (accurate && *earlier_order_ >= min_order_) ? OrderObstacle::none
                                                                   : OrderObstacle::unsteady;
    }
    // A sudden fall is also what a wrong solver shows, on the first grid that resolves the source.
    const double highest_plausible = std::max(min_order_, 2.0) + (fine_.error > 1e-3 ? 0.75 : 2.5);
    return accurate || order_.observed <= highest_plausible ? OrderObstacle::none
                                                            : OrderObstacle::unconfirmed;
  }

  [[nodiscard]] OrderObstacle obstacle_to_fail() const {
    if (fine_.error <= worst_rounding(fine_)) return OrderObstacle::rounding;
    if (!(order_.high < min_order_)) return OrderObstacle::uncertainty;
    // The same error on both grids is not one of discretisation, however coarse they are.
    constexpr double no_order = 0.01;
    if (order_.low > -no_order && order_.high < no_order) return OrderObstacle::none;

    // This much curvature means about two steps across a layer, or ten to a wave. Errors may then even rise.
    constexpr double most_curvature = 0.1;
    const double curvature = std::max(coarse_.curvature.value_or(coarse_.error), fine_.curvature.value_or(0));
    const bool unresolved = curvature > most_curvature;
    if (too_few_steps() || (unresolved && fine_.error < 100 * curvature)) return OrderObstacle::coarse;

    // The next term of the error shifts the order by about h/L, where L is the length over which the solution
    // varies. The curvature is about (h/L)², and the error about (h/L)ᵖ.
    const double shift =
        coarse_.curvature ? 1.5 * std::sqrt(curvature) : 2 * std::pow(coarse_.error, 1 / min_order_);
    const double reachable = order_.high + (unresolved ? 0 : shift);
    if (reachable >= min_order_) return OrderObstacle::near_limit;
    const bool stalled = order_.high < min_order_ / 4;
    return !stalled && reachable + order_change() >= min_order_ ? OrderObstacle::unsteady
                                                                : OrderObstacle::none;
  }

  [[nodiscard]] double steps(const GridError& grid) const { return length_ / grid.spacing; }
  [[nodiscard]] bool too_few_steps() const { return steps(coarse_) < 4; }
  [[nodiscard]] double order_change() const {
    return std::abs(order_.observed - earlier_order_.value_or(order_.observed));
  }

  /// What a stable solver in double may leave on N steps.
  [[nodiscard]] double usual_rounding(const GridError& grid) const {
    return 64 * std::max(steps(grid), 4.0) * std::numeric_limits<double>::epsilon();
  }
  /// A second derivative on N steps has a condition number of about N². Past the cap, rounding is no excuse.
  [[nodiscard]] double worst_rounding(const GridError& grid) const {
    constexpr double cap = 1e-3;
    return std::max(usual_rounding(grid), std::min(steps(grid) * steps(grid) * grid.precision, cap));
  }

  GridError fine_;
  GridError coarse_;
  double length_;
  double min_order_;
  OrderRange order_;
  std::optional<double> earlier_order_;
};

}  // namespace

bool same_spacing(double a, double b) {
  const besselcert::detail::DefaultModes default_modes;
  return std::max(a, b) <= 1.01 * std::min(a, b);
}

std::optional<double> observed_order(std::span<const GridError> grids) {
  const besselcert::detail::DefaultModes default_modes;
  const std::vector<GridError> sorted = finest_first(grids);
  if (sorted.size() < 2 || !(sorted[0].spacing > 0) || same_spacing(sorted[0].spacing, sorted[1].spacing)) {
    return std::nullopt;
  }
  return order_between(sorted[1], sorted[0]).observed;
}

OrderCheck judge_order(std::span<const GridError> grids, double length, double min_order) {
  const besselcert::detail::DefaultModes default_modes;
  besselcert::detail::require(
      observed_order(grids).has_value(),
      "an order of convergence needs two solutions or more, the two finest with different spacings");
  if (!std::ranges::all_of(grids, [](const GridError& grid) { return std::isfinite(grid.error); })) {
    return {Verdict::fail};
  }
  // Any of several grids of one spacing may be taken for the second finest, so each must give the order.
  std::vector<GridError> sorted = finest_first(grids);
  OrderCheck result = Refinement(sorted, length, min_order).judge();
  for (std::size_t i = 2; i < sorted.size() && same_spacing(sorted[i].spacing, sorted[1].spacing); ++i) {
    std::swap(sorted[1], sorted[i]);
    if (Refinement(sorted, length, min_order).judge().verdict != result.verdict) {
      result = {Verdict::undecided, OrderObstacle::unsteady};
    }
  }
  return result;
}

}  // namespace besselcert::verify::detail
