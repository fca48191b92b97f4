#include "measure/catalogue.hpp"

#include <besselcert/limits.hpp>
#include <besselcert/reference/expressions.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace besselcert::verify::detail {
namespace {

using reference::Point;

bool oscillates(const Point& point, double from) {
  return !point.x_imag && point.x.is_finite() && std::abs(point.x.nearest()) > from;
}

/// Past the largest order, the order below is used. Its envelope is the same to a part in 1e4.
std::optional<Point> next_order(const Point& point) {
  const double order = point.order.nearest();
  if (!oscillates(point, std::abs(order))) return std::nullopt;
  return Point{point.function, order + 1 > max_order ? order - 1 : order + 1, point.x};
}

/// The other solution, which is a quarter wave behind. Toward the origin one of the two has a pole, which
/// would make the envelope so large that any value passed.
template <Function Other>
std::optional<Point> other_solution(const Point& point) {
  constexpr double below_the_first_zeros = 0.75;
  const double order = std::abs(point.order.nearest()) + (function_info(Other).spherical ? 1 : 0);
  if (!oscillates(point, std::max(order, below_the_first_zeros))) return std::nullopt;
  return Point{Other, point.order, point.x.sign() > 0 ? point.x : reference::Input::exact(-point.x.value())};
}

/// That of a name which a formula or Arb defines. A formula itself has none.
std::optional<Point> named_companion(const Point& point) {
  using Oscillates = reference::detail::NamedFormula::Oscillates;
  const reference::detail::NamedFormula* entry = reference::detail::named_formula(point.function);
  if (entry == nullptr || entry->oscillates == Oscillates::never) return std::nullopt;
  const bool is_beyond_order = entry->oscillates == Oscillates::beyond_order;
  if (!oscillates(point, 1 + (is_beyond_order ? std::abs(point.order.nearest()) : 0))) return std::nullopt;
  if ((entry->oscillates == Oscillates::at_negative_x) != (point.x.sign() < 0)) return std::nullopt;
  const std::optional<Function> own = function_named(entry->companion);
  return Point{own ? *own : reference::detail::function_from(entry->companion), point.order, point.x};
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

template <Function Other>
Point at_half_order_above(Point point) {
  point.order = point.order.nearest() + 0.5;
  return as<Other>(std::move(point));
}

Point at_unsigned_order(Point point) {
  if (point.order.sign() < 0) point.order = -point.order.nearest();
  return point;
}

Point across_cut(Point point) {
  if (point.x.sign() < 0 && point.x_imag.value_or(0).sign() == 0) {
    point.x_imag = point.below_axis() ? 0.0 : -0.0;
  }
  return point;
}

OtherReading times(ValueHint hint, BigFloat (*factor)(const Point&), Point (*instead)(Point) = same) {
  return {.hint = hint, .instead = instead, .factor = factor};
}

BigFloat minus_one(const Point& /*point*/) { return -1; }
BigFloat parity(const Point& point) { return std::fmod(point.order.nearest(), 2) == 0 ? 1 : -1; }
BigFloat argument(const Point& point) { return point.x.value(); }
BigFloat minus_argument(const Point& point) { return -point.x.value(); }
BigFloat two_over_pi(const Point& /*point*/) { return 2 / acos(BigFloat(-1)); }
BigFloat growth(const Point& point) { return exp(point.x.value()); }
BigFloat decay(const Point& point) { return exp(-abs(point.x.value())); }

// NOLINTNEXTLINE(readability-function-size): it is a table
std::vector<Traits> make_table() {
  using enum Function;
  using enum ValueHint;
  const std::vector<OtherReading> miscounted{{index_above, index_moved<1>}, {index_below, index_moved<-1>}};
  const OtherReading inverted{inverted_ratio, same, OtherReading::Change::reciprocal};
  const OtherReading sign = times(opposite_sign, minus_one);
  const OtherReading old_sign_of_k = times(opposite_sign, parity);  // some older books put cos nπ into K
  const OtherReading unreflected{unsigned_order, at_unsigned_order};
  const OtherReading cut{other_side_of_cut, across_cut};
  const OtherReading riccati = times(other_scaling, argument);
  const OtherReading without_half_pi = times(other_scaling, two_over_pi);
  return {
      {.function = j,
       .companion = next_order,
       .zeros = j_zero,
       .readings = {unreflected, cut, {spherical, as<sph_j>}, {scaled, as<j_scaled>}}},
      {.function = j_zero, .readings = {miscounted[0], miscounted[1], unreflected}},
      {.function = i, .readings = {{scaled, as<i_scaled>}, unreflected, cut, {spherical, as<sph_i>}}},
      {.function = k, .readings = {{scaled, as<k_scaled>}, old_sign_of_k, cut, {spherical, as<sph_k>}}},
      {.function = i_scaled,
       .readings = {{unscaled, as<i>}, unreflected, cut, times(other_scaling, growth, as<i>)}},
      {.function = k_scaled, .readings = {{unscaled, as<k>}, cut, times(other_scaling, decay, as<k>)}},
      {.function = log_i, .least_envelope = 1},
      {.function = log_k, .least_envelope = 1},
      {.function = i_ratio, .readings = {inverted}},
      {.function = k_ratio, .readings = {inverted}},
      {.function = ik},
      {.function = y,
       .companion = other_solution<j>,
       .zeros = y_zero,
       .readings = {sign, unreflected, cut, {spherical, as<sph_y>}, {scaled, as<y_scaled>}}},
      {.function = j_prime,
       .companion = other_solution<y_prime>,
       .zeros = j_zero,
       .readings = {sign, unreflected, cut, {spherical, as<sph_j_prime>}}},
      {.function = y_prime,
       .companion = other_solution<j_prime>,
       .zeros = y_zero,
       .readings = {sign, unreflected, cut, {spherical, as<sph_y_prime>}}},
      {.function = i_prime, .readings = {unreflected, cut, {spherical, as<sph_i_prime>}}},
      {.function = k_prime, .readings = {sign, cut, {spherical, as<sph_k_prime>}}},
      {.function = sph_j,
       .companion = other_solution<sph_y>,
       .zeros = j_zero,
       .readings = {riccati, {cylindrical, as<j>}, {cylindrical, at_half_order_above<j>}}},
      {.function = sph_y,
       .companion = other_solution<sph_j>,
       .zeros = y_zero,
       .readings = {sign,
                    riccati,
                    times(other_scaling, minus_argument),
                    {cylindrical, as<y>},
                    {cylindrical, at_half_order_above<y>}}},
      {.function = sph_i,
       .readings = {times(other_scaling, decay),
                    {cylindrical, as<i>},
                    {cylindrical, at_half_order_above<i>}}},
      {.function = sph_k,
       .readings = {without_half_pi,
                    times(other_scaling, growth),
                    {cylindrical, as<k>},
                    {cylindrical, at_half_order_above<k>}}},
      {.function = sph_j_prime,
       .companion = other_solution<sph_y_prime>,
       .zeros = j_zero,
       .readings = {sign, {cylindrical, as<j_prime>}}},
      {.function = sph_y_prime,
       .companion = other_solution<sph_j_prime>,
       .zeros = y_zero,
       .readings = {sign, {cylindrical, as<y_prime>}}},
      {.function = sph_i_prime, .readings = {{cylindrical, as<i_prime>}}},
      {.function = sph_k_prime, .readings = {sign, without_half_pi, {cylindrical, as<k_prime>}}},
      {.function = y_zero, .readings = {miscounted[0], miscounted[1], unreflected}},
      {.function = j_prime_zero, .readings = miscounted},
      {.function = y_prime_zero, .readings = miscounted},
      {.function = cross_zero, .readings = miscounted},
      {.function = cross_prime_zero, .readings = miscounted},
      {.function = j_scaled,
       .companion = next_order,
       .zeros = j_zero,
       .readings = {{unscaled, as<j>}, unreflected, cut}},
      {.function = y_scaled,
       .companion = other_solution<j>,
       .zeros = y_zero,
       .readings = {{unscaled, as<y>}, sign, unreflected, cut}},
      {.function = i_ratio_complement},
      {.function = h1, .readings = {{swapped_hankel, as<h2>}, {scaled, as<h1_scaled>}, unreflected, cut}},
      {.function = h2, .readings = {{swapped_hankel, as<h1>}, {scaled, as<h2_scaled>}, unreflected, cut}},
      {.function = h1_scaled,
       .readings = {{swapped_hankel, as<h2_scaled>}, {unscaled, as<h1>}, unreflected, cut}},
      {.function = h2_scaled,
       .readings = {{swapped_hankel, as<h1_scaled>}, {unscaled, as<h2>}, unreflected, cut}},
  };
}

}  // namespace

const Traits& traits(Function function) {
  static const std::vector<Traits> table = make_table();
  static const bool complete = besselcert::detail::lists_every_function(table);
  if (!complete) throw std::logic_error("a function has no traits");
  static const Traits of_added{.function = Function::j, .companion = named_companion};
  if (reference::detail::is_added(function)) return of_added;
  return table.at(static_cast<std::size_t>(function));
}

std::optional<Point> envelope_companion(const Point& point) {
  const auto companion = traits(point.function).companion;
  return companion == nullptr ? std::nullopt : companion(point);
}

}  // namespace besselcert::verify::detail
