#include "catalogue.hpp"

#include <algorithm>
#include <cmath>

#include "ball_bessel.hpp"

namespace besselcert::reference::detail {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

std::optional<double> at_zero(const Point& point, double for_order_zero, double otherwise) {
  if (point.x.nearest() != 0) return std::nullopt;
  return point.order.nearest() == 0 ? for_order_zero : otherwise;
}

std::optional<double> regular(const Point& point) { return at_zero(point, 1, 0); }
std::optional<double> pole(const Point& point) { return at_zero(point, infinity, infinity); }

std::optional<double> product_on_axis(const Point& point) {
  const bool zero_order = point.order.nearest() == 0;
  const bool zero_x = point.x.nearest() == 0;
  if (point.y.nearest() == 0) return !zero_x || zero_order ? std::optional(infinity) : std::nullopt;
  return zero_x && !zero_order ? std::optional(0.0) : std::nullopt;
}

Ball product(const Request& r) {
  if (r.y.is_zero()) return 0.5 / r.order;
  return (r.x.is_zero() ? Ball(1) : ball_scaled_i(r.order, r.x)) * ball_scaled_k(r.order, r.y) *
         exp(r.x - r.y - r.reduction);
}

Ball j_zero(const Request& r) {
  // The interval has to be narrow beside the gap between zeros too.
  const int needed = std::ilogb(r.x.approximately()) + 32;
  return needed > r.bits ? ball_j_zero(r.order, r.x, needed) : ball_j_zero(r.order, r.x, r.bits + 2, r.hint);
}

constexpr auto definitions = std::to_array<Definition>({
    {Function::j, [](const Request& r) { return r.order_parity * r.x_parity * ball_j(r.order, r.x); },
     regular},
    {Function::j_zero, j_zero, pole},
    {Function::i,
     [](const Request& r) { return r.x_parity * ball_scaled_i(r.order, r.x) * exp(r.x - r.reduction); },
     regular, 1},
    {Function::k, [](const Request& r) { return ball_scaled_k(r.order, r.x) * exp(-r.x - r.reduction); },
     pole, -1},
    {Function::i_scaled, [](const Request& r) { return ball_scaled_i(r.order, r.x); }, regular},
    {Function::k_scaled, [](const Request& r) { return ball_scaled_k(r.order, r.x); }, pole},
    {Function::log_i, [](const Request& r) { return log(ball_scaled_i(r.order, r.x)) + r.x; },
     [](const Point& p) { return at_zero(p, 0, -infinity); }},
    {Function::log_k, [](const Request& r) { return log(ball_scaled_k(r.order, r.x)) - r.x; }, pole},
    {Function::i_ratio,
     [](const Request& r) { return ball_scaled_i(r.order + 1, r.x) / ball_scaled_i(r.order, r.x); },
     [](const Point& p) { return at_zero(p, 0, 0); }},
    {Function::k_ratio,
     [](const Request& r) { return ball_scaled_k(r.order + 1, r.x) / ball_scaled_k(r.order, r.x); }, pole},
    {Function::ik, product, product_on_axis, 1, -1},
});
static_assert(std::ranges::equal(definitions, all_functions, {}, &Definition::function));

}  // namespace

const Definition& definition(Function function) { return definitions.at(static_cast<std::size_t>(function)); }

}  // namespace besselcert::reference::detail
