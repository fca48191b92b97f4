// Thinning any number of rows to a bounded number of clusters, from which regions.cpp makes the regions.
#include <besselcert/verify/error_bins.hpp>
#include <besselcert/verify/regions.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace besselcert::verify::detail {
namespace {

/// Rows share a cluster only if this is the same. It keeps mild inaccuracy apart from gross.
std::uint64_t kind_of(const RowCluster& cluster) {
  constexpr int twos_per_grade = 8;
  const int grade = cluster.failure == Failure::inaccurate
                        ? std::ilogb(std::clamp(cluster.worst_error, 1.0, 0x1p120)) / twos_per_grade
                        : 0;
  return static_cast<std::uint64_t>(cluster.function) << 16U |
         static_cast<std::uint64_t>(cluster.failure) << 8U | static_cast<std::uint64_t>(grade) << 3U |
         (cluster.known ? 4U : 0U) | (std::isnan(cluster.orders.low) ? 2U : 0U) |
         (std::isnan(cluster.x.low) ? 1U : 0U);
}

/// The cells that the clusters occupy along one axis.
class OccupiedCells {
 public:
  OccupiedCells(std::span<const RowCluster> clusters, Range RowCluster::*axis, unsigned& shift)
      : shift_(shift) {
    for (const RowCluster& cluster : clusters) cells_.push_back(ordinal((cluster.*axis).low) >> shift);
    std::ranges::sort(cells_);
    drop_repeats();
  }

  [[nodiscard]] std::size_t size() const { return cells_.size(); }

  /// Widens the cells until a third of them are gone, or they can grow no more.
  void thin() {
    for (const std::size_t wanted = 2 * size() / 3; size() > wanted && shift_ < 63; ++shift_) {
      for (std::uint64_t& cell : cells_) cell >>= 1U;
      drop_repeats();
    }
  }

 private:
  void drop_repeats() { cells_.erase(std::unique(cells_.begin(), cells_.end()), cells_.end()); }

  unsigned& shift_;
  std::vector<std::uint64_t> cells_;
};

}  // namespace

RowCluster RowCluster::at(Function function, double order, double x, double error) {
  return {.function = function,
          .orders = {order, order},
          .x = {x, x},
          .order_at_x_low = order,
          .order_at_x_high = order,
          .least_error = error,
          .worst_error = error,
          .sum_of_errors = error};
}

void RowCluster::absorb(const RowCluster& other) {
  if (other.x.low < x.low) order_at_x_low = other.order_at_x_low;
  if (other.x.high > x.high) order_at_x_high = other.order_at_x_high;
  if (other.worst_error > worst_error) {
    worst_error = other.worst_error;
    worst = other.worst;
  }
  count += other.count;
  orders.include(other.orders);
  x.include(other.x);
  least_error = std::min(least_error, other.least_error);
  sum_of_errors += other.sum_of_errors;
}

std::size_t ClusterGrid::Hash::operator()(const Key& key) const {
  constexpr std::uint64_t odd = 0x9e3779b97f4a7c15ULL;
  return (key.kind * odd + key.order) * odd + key.x;
}

void ClusterGrid::insert(const RowCluster& cluster, const CheckRow* row) {
  const Key key{kind_of(cluster), ordinal(cluster.orders.low) >> order_shift_,
                ordinal(cluster.x.low) >> x_shift_};
  const auto [place, is_new] = places_.try_emplace(key, clusters_.size());
  is_new ? clusters_.push_back(cluster) : clusters_[place->second].absorb(cluster);
  std::shared_ptr<const CheckRow>& worst = clusters_[place->second].worst;
  if (row != nullptr && !worst) worst = std::make_shared<const CheckRow>(*row);
}

void ClusterGrid::coarsen() {
  // Faults are mostly bounded in x, so that axis keeps more cells.
  constexpr std::size_t xs_per_order = 8;
  while (2 * clusters_.size() > max_cells_) {
    OccupiedCells orders(clusters_, &RowCluster::orders, order_shift_);
    OccupiedCells xs(clusters_, &RowCluster::x, x_shift_);
    if (orders.size() <= 2 && xs.size() <= 2) {
      max_cells_ = 2 * clusters_.size();  // they differ in kind alone
      return;
    }
    (orders.size() > 2 && xs_per_order * orders.size() > xs.size() ? orders : xs).thin();
    places_.clear();
    for (const RowCluster& cluster : std::exchange(clusters_, {})) insert(cluster, nullptr);
  }
}

void ClusterGrid::add(const RowCluster& cluster, const CheckRow* row) {
  insert(cluster, row);
  if (clusters_.size() > max_cells_) coarsen();
}

}  // namespace besselcert::verify::detail
