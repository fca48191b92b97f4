// The inner loops. Each has a generic form, which defines the order of every operation, and for double
// a vector form chosen at run time that gives the same bits.
#pragma once

#include <besselcert/detail/guard.hpp>
#include <besselcert/recursions.hpp>

#include <array>
#include <span>

namespace besselcert::detail {

/// A matrix is stored in panels of this many rows, so vector lanes run across rows and never share a sum.
inline constexpr std::size_t panel_rows = 32;
/// Each dot product is this many partial sums, added in pairs.
inline constexpr std::size_t partial_sums = 16;
/// The most vectors that one call multiplies.
inline constexpr std::size_t tile_vectors = 6;

/// results[v·panel_rows + i] = Σₖ panel[k·panel_rows + i] · x[k·vectors + v].
/// The partial sums are consecutive runs of k, of equal length.
template <Scalar T>
void multiply_panel_generic(std::span<const T> panel, std::span<const T> x, std::span<T> results) {
  const std::size_t vectors = results.size() / panel_rows;
  const std::size_t run = panel.size() / panel_rows / partial_sums;
  for (std::size_t v = 0; v < vectors; ++v) {
    std::array<std::array<T, panel_rows>, partial_sums> sums{};
    for (std::size_t k = 0; k < run * partial_sums; ++k) {
      std::array<T, panel_rows>& sum = sums[k / run];
      for (std::size_t i = 0; i < panel_rows; ++i) {
        add_product(sum[i], panel[k * panel_rows + i], x[k * vectors + v]);
      }
    }
    for (std::size_t gap = 1; gap < partial_sums; gap *= 2) {
      for (std::size_t part = 0; part < partial_sums; part += 2 * gap) {
        for (std::size_t i = 0; i < panel_rows; ++i) sums[part][i] += sums[part + gap][i];
      }
    }
    std::ranges::move(sums[0], results.subspan(v * panel_rows).begin());
  }
}

template <Scalar T>
void multiply_panel(std::span<const T> panel, std::span<const T> x, std::span<T> results) {
  multiply_panel_generic(panel, x, results);
}
void multiply_panel(std::span<const double> panel, std::span<const double> x, std::span<double> results);

/// Rounds the I ratios at `order` into `row`, and steps them down one order.
template <Scalar T>
// NOLINTNEXTLINE(performance-unnecessary-value-param): a reference might alias `ratios`, and stop vectorising
BESSELCERT_INLINE void descend_row_generic(const Guard<T> order, std::span<const Guard<T>> two_over_x,
                                           std::span<Guard<T>> ratios, std::span<T> row) {
  for (std::size_t i = 0; i < row.size(); ++i) {
    round_into(row[i], ratios[i]);
    ratios[i] = i_ratio_below(order, two_over_x[i], ratios[i]);
  }
}

template <Scalar T>
void descend_row(const Guard<T>& order, std::span<const Guard<T>> two_over_x, std::span<Guard<T>> ratios,
                 std::span<T> row) {
  descend_row_generic<T>(order, two_over_x, ratios, row);
}
void descend_row(DoubleDouble order, std::span<const DoubleDouble> two_over_x, std::span<DoubleDouble> ratios,
                 std::span<double> row);

}  // namespace besselcert::detail
