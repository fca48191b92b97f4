// Where some code fails, and how accurate it is elsewhere, from any number of rows in bounded memory.
#pragma once

#include <besselcert/verify/finding.hpp>

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <vector>

namespace besselcert::verify {

/// Failures of one kind that lie together. Rows between them may have passed.
struct Region {
  Failure failure = Failure::none;
  std::size_t count = 0;
  Range orders{};
  Range x{};  ///< of the real part
  Finding worst{};
  bool known = false;  ///< whether its rows lie in known ranges
  double least_error = 0;
  /// The orders of the rows at the ends of `x`.
  double order_at_x_low = 0;
  double order_at_x_high = 0;
};

/// The worst error, by orders and by ranges of x.
struct AccuracyTable {
  struct Row {
    Function function = Function::j;
    Range orders{};
    std::vector<std::optional<double>> errors{};  ///< by column; empty where no input lay
  };

  std::vector<Range> columns{};  ///< an x at which two meet belongs to the one further from zero
  std::vector<Row> rows{};
};

namespace detail {

/// Rows that lie close together, and all pass or all fail alike.
struct RowCluster {
  Function function = Function::j;
  Failure failure = Failure::none;
  bool known = false;
  std::size_t count = 1;
  Range orders{};
  Range x{};
  double order_at_x_low = 0;
  double order_at_x_high = 0;
  double least_error = 0;
  double worst_error = 0;
  double sum_of_errors = 0;
  std::shared_ptr<const CheckRow> worst{};  ///< if they fail

  /// Of one row, which it does not keep.
  [[nodiscard]] static RowCluster at(Function function, double order, double x, double error);
  void absorb(const RowCluster& other);
};

/// Keeps one cluster in each cell of a grid over order and x. The cells start one double wide, and grow
/// whenever there are too many.
class ClusterGrid {
 public:
  explicit ClusterGrid(std::size_t max_cells) : max_cells_(max_cells) {}

  /// `row` is copied if it becomes the worst of its cell.
  void add(const RowCluster& cluster, const CheckRow* row = nullptr);
  [[nodiscard]] const std::vector<RowCluster>& clusters() const { return clusters_; }

 private:
  struct Key {
    std::uint64_t kind;
    std::uint64_t order;
    std::uint64_t x;

    friend bool operator==(const Key&, const Key&) = default;
  };
  struct Hash {
    std::size_t operator()(const Key& key) const;
  };

  void insert(const RowCluster& cluster, const CheckRow* row);
  void coarsen();

  std::size_t max_cells_;
  unsigned order_shift_ = 0;
  unsigned x_shift_ = 0;
  std::vector<RowCluster> clusters_;
  std::unordered_map<Key, std::size_t, Hash> places_;
};

class RegionFinder {
 public:
  void add(const CheckRow& row, double error, Failure failure, bool known);
  void add(const RowCluster& cluster);

  /// From now on, the failures so far count as passes, unless they are known.
  void forgive_failures();

  /// The worst first, and the known ones last.
  [[nodiscard]] std::vector<Region> regions(const CheckOptions& options) const;

 private:
  ClusterGrid failed_{std::size_t{1} << 13U};
  ClusterGrid passed_{std::size_t{1} << 15U};
};

/// Gathers an AccuracyTable.
class AccuracyBins {
 public:
  void add(Function function, double order, double x, double error);
  /// `columns` are chosen to suit the rows, unless they are given.
  [[nodiscard]] AccuracyTable table(std::vector<Range> columns = {}) const;

 private:
  struct Bin {
    Range orders;
    Range x;
    double error = 0;
  };

  void insert(Function function, int step, const Bin& bin);

  bool orders_in_bands_ = false;
  std::vector<double> orders_;  ///< all that were seen, while they are few
  std::map<std::tuple<Function, double, int>, Bin> bins_;
};

}  // namespace detail
}  // namespace besselcert::verify
