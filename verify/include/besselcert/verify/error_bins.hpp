// Any number of errors, thinned to a bounded number of points without losing the worst.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <utility>
#include <vector>

namespace besselcert::verify {

struct ErrorPoint {
  double order = 0;
  double x = 0;
  double error = 0;
};

namespace detail {

/// Keeps the worst point in each cell of a grid over order and x. The cells start one double wide, and
/// double along an axis whenever it has too many.
class ErrorBins {
 public:
  ErrorBins(std::size_t max_orders, std::size_t max_xs) : orders_{max_orders}, xs_{max_xs} {}

  void add(const ErrorPoint& point);

  /// By order, then by x.
  [[nodiscard]] std::vector<ErrorPoint> points() const;

 private:
  struct Axis {
    std::size_t max_cells;
    unsigned shift = 0;
    std::set<std::uint64_t> cells{};

    [[nodiscard]] std::uint64_t cell(double value) const;
  };

  void insert(const ErrorPoint& point);

  Axis orders_;
  Axis xs_;
  std::map<std::pair<std::uint64_t, std::uint64_t>, ErrorPoint> worst_;
};

/// Numbers the doubles in ascending order, so that neighbours differ by 1.
[[nodiscard]] std::uint64_t ordinal(double x);
[[nodiscard]] double from_ordinal(std::uint64_t ordinal);

}  // namespace detail
}  // namespace besselcert::verify
