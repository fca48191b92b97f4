#include "values/accuracy_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace besselcert::verify::detail {
namespace {

/// The sizes of x at which columns may meet, the most wanted first.
constexpr auto column_edges =
    std::to_array<double>({0, 10, 1,  100, 1e3, 0.1, 1e4, 1e5, 1e-3, 1e6, 0.01, 1e-6,  1e10,  1e-10,
                           2, 5,  20, 50,  200, 500, 0.5, 0.2, 2e3,  5e3, 1e30, 1e-30, 1e100, 1e-100});

constexpr auto ascending_edges = [] {
  auto edges = column_edges;
  std::ranges::sort(edges);
  return edges;
}();

/// Numbers the intervals between all possible edges.
int interval_of(double x) {
  const auto index =
      static_cast<int>(std::ranges::upper_bound(ascending_edges, std::abs(x)) - ascending_edges.begin());
  return x < 0 ? -index : index;
}

/// A number that the orders from one power of two up to the next share, as do those from 0 up to 1.
double band_of(double order) {
  const double band = std::abs(order) < 1 ? 0.5 : std::ldexp(1.0, std::ilogb(order));
  return order < 0 ? -band : band;
}

}  // namespace

std::vector<Range> accuracy_columns(const Range& x) {
  std::vector<double> edges{x.low, x.high};
  for (const double size : column_edges) {
    for (const double edge : {size, -size}) {
      const bool is_new = std::ranges::find(edges, edge) == edges.end();
      if (is_new && x.contains(edge) && edges.size() <= most_accuracy_columns) edges.push_back(edge);
    }
  }
  std::ranges::sort(edges);
  std::vector<Range> columns;
  for (std::size_t i = 1; i < edges.size(); ++i) columns.push_back({edges[i - 1], edges[i]});
  return columns;
}

std::size_t column_of(std::span<const Range> columns, double x) {
  std::size_t column = 0;
  while (column + 1 < columns.size() && (x < 0 ? x > columns[column].high : x >= columns[column].high)) {
    ++column;
  }
  return column;
}

void AccuracyBins::insert(Function function, int step, const Bin& bin) {
  const double row = orders_in_bands_ ? band_of(bin.orders.low) : bin.orders.low;
  Bin& kept = bins_.try_emplace({function, row, step}, bin).first->second;
  kept.orders.include(bin.orders);
  kept.x.include(bin.x);
  kept.error = std::max(kept.error, bin.error);
}

void AccuracyBins::add(Function function, double order, double x, double error) {
  constexpr std::size_t most_single_orders = 12;
  if (!std::isfinite(order) || std::isnan(x)) return;
  if (!orders_in_bands_ && std::ranges::find(orders_, order) == orders_.end()) {
    orders_.push_back(order);
    orders_in_bands_ = orders_.size() > most_single_orders;
    for (const auto& [key, bin] : std::exchange(bins_, {})) insert(std::get<0>(key), std::get<2>(key), bin);
  }
  insert(function, interval_of(x), {{order, order}, {x, x}, error});
}

AccuracyTable AccuracyBins::table(std::vector<Range> columns) const {
  if (bins_.empty()) return {};
  if (columns.empty()) {
    Range x = bins_.begin()->second.x;
    for (const auto& entry : bins_) x.include(entry.second.x);
    for (const Range& column : accuracy_columns(x)) {
      const auto is_in_column = [&](const auto& entry) {
        const double low = entry.second.x.low;
        const double outer_edge = low < 0 ? column.low : column.high;
        return column.contains(low) && (low != outer_edge || low == x.low || low == x.high);
      };
      if (std::ranges::any_of(bins_, is_in_column)) columns.push_back(column);
    }
  }
  AccuracyTable table{std::move(columns)};
  std::optional<std::pair<Function, double>> last;
  for (const auto& [key, bin] : bins_) {
    const std::pair row_key(std::get<0>(key), std::get<1>(key));
    if (std::exchange(last, row_key) != row_key) {
      table.rows.push_back(
          {row_key.first, bin.orders, std::vector<std::optional<double>>(table.columns.size())});
    }
    AccuracyTable::Row& row = table.rows.back();
    row.orders.include(bin.orders);
    std::optional<double>& error = row.errors[column_of(table.columns, bin.x.low)];
    error = std::max(error.value_or(0), bin.error);
  }
  return table;
}

}  // namespace besselcert::verify::detail
