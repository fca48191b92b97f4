// Grouping failures into regions. The failures of one kind start as one region, which is cut again and again:
// between errors of very different sizes, or across a gap in x or in the order in which rows pass.
//
// Rounding noise that is near the limit fails here and there, with passes in between, and is still one fault.
// So only gaps that are far wider than the region's other gaps are cut.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/error_bins.hpp>
#include <besselcert/verify/regions.hpp>

#include <algorithm>
#include <cmath>
#include <deque>
#include <functional>
#include <utility>

#include "values/region_limits.hpp"

namespace besselcert::verify {
namespace detail {
namespace {

using Clusters = std::vector<const RowCluster*>;

/// A gap stands out if it is this many times as wide as the next.
constexpr double outstanding_ratio = 4;
/// More gaps of one width than this are a pattern, such as the zeros of J, and not separate faults.
constexpr std::size_t most_cuts = 15;

struct CutAxis {
  Range RowCluster::*along;
  Range RowCluster::*across;
  /// No wider gap is too narrow to cut, in the units of width().
  double narrow;

  [[nodiscard]] bool is_x() const { return along == &RowCluster::x; }
  /// In binades of x, or in orders.
  [[nodiscard]] double width(const Range& range) const {
    return is_x() ? static_cast<double>(ordinal(range.high) - ordinal(range.low)) * 0x1p-52
                  : range.high - range.low;
  }
  void sort(Clusters& clusters) const {
    std::ranges::stable_sort(clusters, {},
                             [this](const RowCluster* cluster) { return (cluster->*along).low; });
  }
};

constexpr CutAxis x_axis{&RowCluster::x, &RowCluster::orders, 1.0 / 256};
constexpr CutAxis order_axis{&RowCluster::orders, &RowCluster::x, 1.0 / 64};

struct Gap {
  std::size_t next = 0;  ///< the place of the first cluster after it
  double width = 0;
  std::size_t rows = 0;
  double sum_of_errors = 0;
  double worst_before = 0;  ///< since the last gap
  double worst_after = 0;   ///< up to the next

  /// Whether the error really falls there, and does not just dip below the limit.
  [[nodiscard]] bool is_clear() const {
    constexpr std::size_t many_rows = 32;
    constexpr double least_fall = 6;
    return rows >= many_rows ||
           least_fall * sum_of_errors / static_cast<double>(rows) < std::min(worst_before, worst_after);
  }
};

bool has_place(const RowCluster& cluster) {
  return !std::isnan(cluster.x.low) && !std::isnan(cluster.orders.low);
}

/// Counts the rows that lie between the ends of `range`, and beside the failures on either side.
void count_rows_in(Gap& gap, const Range& range, const Clusters& group, const Clusters& all,
                   const CutAxis& axis) {
  constexpr std::size_t neighbours = 4;
  const RowCluster& next = *group[gap.next];
  Range beside = next.*axis.across;
  for (std::size_t i = gap.next - std::min(gap.next, neighbours);
       i < std::min(gap.next + neighbours, group.size()); ++i) {
    beside.include(group[i]->*axis.across);
  }
  const auto start = [&](const RowCluster* cluster) { return (cluster->*axis.along).low; };
  for (auto it = std::ranges::upper_bound(all, range.low, {}, start);
       it != all.end() && start(*it) < range.high; ++it) {
    const RowCluster& other = **it;
    const bool is_within = beside.contains(other.*axis.across) ||
                           (axis.is_x() && beside.overlaps(other.orders) && other.x.high < range.high);
    if (other.function != next.function || !is_within) continue;
    // One fault can give several kinds of failure by turns, so another kind parts only what is far apart.
    const bool passes = other.failure == Failure::none;
    if (passes || other.known != next.known ||
        (other.failure != next.failure && axis.is_x() && gap.width > 1)) {
      gap.rows += other.count;
      if (passes) gap.sum_of_errors += other.sum_of_errors;
    }
  }
}

/// Each of these sorts the group, and gives the places at which to cut it.
std::vector<std::size_t> cuts_along(const CutAxis& axis, Clusters& group, const Clusters& all) {
  axis.sort(group);
  std::vector<Gap> gaps;
  Range span = group.front()->*axis.along;
  double worst = 0;
  for (std::size_t i = 0; i < group.size(); ++i) {
    const Range& here = group[i]->*axis.along;
    if (const Range between{span.high, here.low}; between.low < between.high) {
      Gap gap{.next = i, .width = axis.width(between), .worst_before = worst};
      count_rows_in(gap, between, group, all, axis);
      if (gap.rows > 0) {
        gaps.push_back(gap);
        worst = 0;
      }
    }
    span.include(here);
    worst = std::max(worst, group[i]->worst_error);
    if (!gaps.empty()) gaps.back().worst_after = worst;
  }
  std::ranges::stable_sort(gaps, std::greater<>(), &Gap::width);
  std::size_t outstanding = std::min(gaps.size(), most_cuts);
  while (outstanding > 0 && outstanding < gaps.size() &&
         gaps[outstanding - 1].width <= outstanding_ratio * gaps[outstanding].width) {
    --outstanding;
  }
  std::vector<std::size_t> cuts;
  for (const Gap& gap : std::span(gaps).first(outstanding)) {
    if (gap.is_clear() && gap.width >= std::min(axis.narrow, axis.width(span) / 64)) cuts.push_back(gap.next);
  }
  return cuts;
}

std::vector<std::size_t> cuts_by_size(Clusters& group) {
  std::vector<std::size_t> cuts;
  if (group.front()->failure != Failure::inaccurate) return cuts;
  std::ranges::stable_sort(group, {}, &RowCluster::least_error);
  double worst = group.front()->worst_error;
  for (std::size_t i = 1; i < group.size(); ++i) {
    if (group[i]->least_error > distinct_error_ratio * worst) cuts.push_back(i);
    worst = std::max(worst, group[i]->worst_error);
  }
  return cuts;
}

std::vector<Clusters> grouped(std::span<const RowCluster> failed, std::span<const RowCluster> passed) {
  std::map<std::tuple<bool, Function, Failure, bool, bool>, Clusters> kinds;
  for (const RowCluster& c : failed) {
    kinds[{c.known, c.function, c.failure, std::isnan(c.x.low), std::isnan(c.orders.low)}].push_back(&c);
  }
  Clusters by_x;
  for (const std::span<const RowCluster> clusters : {failed, passed}) {
    for (const RowCluster& cluster : clusters) {
      if (has_place(cluster)) by_x.push_back(&cluster);
    }
  }
  Clusters by_order = by_x;
  x_axis.sort(by_x);
  order_axis.sort(by_order);

  std::deque<Clusters> open;
  for (auto& entry : kinds) open.push_back(std::move(entry.second));
  std::vector<Clusters> whole;
  for (; !open.empty(); open.pop_front()) {
    Clusters& group = open.front();
    std::vector<std::size_t> cuts = cuts_by_size(group);
    if (cuts.empty() && has_place(*group.front())) cuts = cuts_along(x_axis, group, by_x);
    if (cuts.empty() && has_place(*group.front())) cuts = cuts_along(order_axis, group, by_order);
    cuts.resize(std::min(cuts.size(), most_regions - std::min(most_regions, open.size() + whole.size())));
    if (cuts.empty()) {
      whole.push_back(std::move(group));
      continue;
    }
    std::ranges::sort(cuts);
    cuts.push_back(group.size());
    for (std::size_t from = 0; const std::size_t to : cuts) {
      const auto piece = std::span(group).subspan(from, to - from);
      open.emplace_back(piece.begin(), piece.end());
      from = to;
    }
  }
  return whole;
}

}  // namespace

void RegionFinder::add(const CheckRow& row, double error, Failure failure, bool known) {
  RowCluster cluster =
      RowCluster::at(row.point.function, row.point.order.nearest(), row.point.x.nearest(), error);
  if (failure == Failure::none) return passed_.add(cluster);
  cluster.failure = failure;
  cluster.known = known;
  failed_.add(cluster, &row);
}

void RegionFinder::add(const RowCluster& cluster) {
  (cluster.failure == Failure::none ? passed_ : failed_).add(cluster);
}

void RegionFinder::forgive_failures() {
  const ClusterGrid failed = std::exchange(failed_, RegionFinder().failed_);
  for (RowCluster cluster : failed.clusters()) {
    if (!cluster.known) {
      cluster.failure = Failure::none;
      cluster.sum_of_errors = 0;
    }
    add(cluster);
  }
}

std::vector<Region> RegionFinder::regions(const CheckOptions& options) const {
  const besselcert::detail::DefaultModes default_modes;
  std::vector<Region> regions;
  if (failed_.clusters().empty()) return regions;
  std::vector<CheckRow> worst;
  for (const Clusters& group : grouped(failed_.clusters(), passed_.clusters())) {
    RowCluster all = *group.front();
    for (const RowCluster* cluster : std::span(group).subspan(1)) all.absorb(*cluster);
    regions.push_back({all.failure,
                       all.count,
                       all.orders,
                       all.x,
                       {},
                       all.known,
                       all.least_error,
                       all.order_at_x_low,
                       all.order_at_x_high});
    worst.push_back(*all.worst);
  }
  std::vector<Finding> findings = findings_for(worst, options);
  for (std::size_t i = 0; i < regions.size(); ++i) regions[i].worst = std::move(findings[i]);
  sort_regions(regions);
  return regions;
}

void sort_regions(std::vector<Region>& regions) {
  std::ranges::stable_sort(regions, {}, [](const Region& region) {
    return std::tuple(region.known, -region.worst.error, ordinal(region.x.low), ordinal(region.orders.low));
  });
}

}  // namespace detail

bool KnownRange::contains(const reference::Point& point) const {
  const auto admits = [](const std::vector<Range>& ranges, const reference::Input& input) {
    return ranges.empty() || std::ranges::any_of(ranges, [&](const Range& range) {
             if (!range.contains(input.nearest())) return false;
             if (input.is_double() || !input.is_binary()) return true;
             // A number of a wide format may lie just outside, although its nearest double does not.
             const WorkingPrecision precision(192);
             return input.value() >= range.low && input.value() <= range.high;
           });
  };
  return admits(x, point.x) && admits(orders, point.order) && admits(y, point.y) &&
         admits(x_imag, point.x_imag.value_or(0));
}

}  // namespace besselcert::verify
