#include "catalogue.hpp"

#include <besselcert/limits.hpp>

#include <algorithm>
#include <cmath>

namespace besselcert::verify::detail {
namespace {

using reference::Point;

/// At the largest order the one before serves, with the same envelope to a part in 1e4.
std::optional<Point> next_order(const Point& point) {
  const double order = point.order.nearest();
  if (std::abs(point.x.nearest()) <= std::abs(order)) return std::nullopt;
  return Point{point.function, order + 1 > max_order ? order - 1 : order + 1, point.x};
}

template <Function Other>
Point as(Point point) {
  point.function = Other;
  return point;
}

template <int Step>
Point index_moved(Point point) {
  point.x = point.x.nearest() + Step;
  return point;
}

Point same(Point point) { return point; }

std::vector<Traits> make_table() {
  using enum Function;
  using Alarm = FalseAlarm;
  const std::vector<MixUp> miscounted{{Alarm::index_above, index_moved<1>},
                                      {Alarm::index_below, index_moved<-1>}};
  const MixUp inverted{Alarm::inverted_ratio, same, MixUp::Change::reciprocal};
  return {
      {.function = j, .companion = next_order, .zeros = j_zero},
      {.function = j_zero, .mix_ups = miscounted},
      {.function = i, .mix_ups = {{Alarm::scaled, as<i_scaled>}}},
      {.function = k, .mix_ups = {{Alarm::scaled, as<k_scaled>}}},
      {.function = i_scaled, .mix_ups = {{Alarm::unscaled, as<i>}}},
      {.function = k_scaled, .mix_ups = {{Alarm::unscaled, as<k>}}},
      {.function = log_i, .least_envelope = 1},
      {.function = log_k, .least_envelope = 1},
      {.function = i_ratio, .mix_ups = {inverted}},
      {.function = k_ratio, .mix_ups = {inverted}},
      {.function = ik},
  };
}

}  // namespace

const Traits& traits(Function function) {
  static const std::vector<Traits> table = make_table();
  return table.at(static_cast<std::size_t>(function));
}

std::optional<Point> envelope_companion(const Point& point) {
  const auto companion = traits(point.function).companion;
  return companion == nullptr ? std::nullopt : companion(point);
}

}  // namespace besselcert::verify::detail
