#include "values/batches.hpp"

#include <besselcert/detail/evaluation.hpp>
#include <besselcert/reference/enclosure.hpp>
#include <besselcert/sequences.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace besselcert::reference::detail {
namespace {

using Indices = std::vector<std::size_t>;

/// Batches are the tasks that threads share out, so none may be much of the whole.
constexpr std::size_t largest_batch = 2048;
constexpr std::size_t smallest_batch = 4;
constexpr std::size_t unshared_batch = 8;
/// A value on its own costs as much as this many steps of a recursion.
constexpr double max_order_gap = 16;

double fraction(const Point& point) { return point.order.nearest() - std::floor(point.order.nearest()); }

bool suits_recursion(const Point& point) {
  return besselcert::detail::has_recursion(point.function) && point.order.is_double() &&
         point.order.nearest() >= 0 && point.x.nearest() > 0 &&
         (!takes_y(point.function) || point.x == point.y) && !decades(point);
}

/// Moves the runs of `remaining` that are long enough into batches. `key` sorts the points that `suit`,
/// and `follows` says whether two neighbours belong to one run.
template <typename Suits, typename Key, typename Follows>
void extract_runs(std::span<const Point> points, Sharing sharing, Suits suits, Key key, Follows follows,
                  Indices& remaining, std::vector<Batch>& batches) {
  Indices candidates;
  Indices rest;
  for (const std::size_t i : remaining) (suits(points[i]) ? candidates : rest).push_back(i);
  const auto before = [&](std::size_t a, std::size_t b) { return key(points[a]) < key(points[b]); };
  if (!std::is_sorted(candidates.begin(), candidates.end(), before)) {
    std::sort(candidates.begin(), candidates.end(), before);
  }
  for (auto first = candidates.begin(); first != candidates.end();) {
    auto end = first + 1;
    const auto limit = static_cast<std::ptrdiff_t>(sharing == Sharing::march ? points.size() : largest_batch);
    while (end != candidates.end() && end - first < limit && follows(points[end[-1]], points[*end])) ++end;
    const auto size = static_cast<std::size_t>(end - first);
    const bool starts_early =
        sharing != Sharing::march || points[*first].x.nearest() <= max_order_gap * static_cast<double>(size);
    if (size >= smallest_batch && starts_early) {
      batches.push_back({sharing, {first, end}});
    } else {
      rest.insert(rest.end(), first, end);
    }
    first = end;
  }
  remaining = std::move(rest);
}

BigFloat evaluate_reduced(const Point& point) {
  const BigFloat order = point.order.value();
  const BigFloat x = point.x.value();
  const BigFloat y = point.y.value();
  const std::optional<BigFloat> shift = decades(point);
  if (!shift) return evaluate(point.function, order, x, y);

  const auto scaled = [&](Function function, const BigFloat& argument) {
    FunctionInfo f = function_info(function);
    f.form = FunctionInfo::Form::scaled;
    const besselcert::detail::GuardScope<BigFloat> guard;
    return guard.round(besselcert::detail::evaluate_guarded(f, order, argument, argument, guard.bits()));
  };
  const BigFloat value =
      takes_y(point.function) ? scaled(Function::i, x) * scaled(Function::k, y) : scaled(point.function, x);
  const WorkingPrecision precision(WorkingPrecision::bits() + shift->precision());
  return value * exp(growth(point) - *shift * log(BigFloat(10)));
}

}  // namespace

std::vector<Batch> make_batches(std::span<const Point> points, Indices remaining) {
  std::vector<Batch> batches;
  extract_runs(
      points, Sharing::recursion, suits_recursion,
      [](const Point& p) { return std::tuple(p.function, p.x.nearest(), fraction(p), p.order.nearest()); },
      [](const Point& a, const Point& b) {
        return a.function == b.function && a.x == b.x && fraction(a) == fraction(b) &&
               b.order.nearest() - a.order.nearest() <= max_order_gap;
      },
      remaining, batches);
  const auto by_order_and_x = [](const Point& p) {
    return std::tuple(p.function, p.order.nearest(), p.x.nearest());
  };
  extract_runs(
      points, Sharing::patches,
      [](const Point& p) { return besselcert::detail::has_patches(p.function) && !decades(p); },
      by_order_and_x,
      [](const Point& a, const Point& b) { return a.function == b.function && a.order == b.order; },
      remaining, batches);
  extract_runs(
      points, Sharing::march,
      [](const Point& p) { return p.function == Function::j_zero && p.order.sign() >= 0; }, by_order_and_x,
      [](const Point& a, const Point& b) {
        return a.order == b.order && b.x.nearest() - a.x.nearest() <= max_order_gap;
      },
      remaining, batches);
  for (std::size_t i = 0; i < remaining.size(); ++i) {
    if (i % unshared_batch == 0) batches.emplace_back();
    batches.back().members.push_back(remaining[i]);
  }
  return batches;
}

std::vector<Batch> make_formula_batches(std::span<const Point> points, Indices remaining) {
  std::vector<Batch> batches;
  const auto place = [](const Point& p) {
    return std::tuple(p.function, p.x.nearest(), p.x_imag.value_or(0).nearest(), p.y.nearest(), fraction(p));
  };
  extract_runs(
      points, Sharing::recursion, [](const Point& p) { return p.order.is_double() && p.x.is_finite(); },
      [&](const Point& p) { return std::pair(place(p), p.order.nearest()); },
      [&](const Point& a, const Point& b) {
        // The bits that a recursion in balls needs grow with its length.
        constexpr double longest_run = 1024;
        return place(a) == place(b) && b.order.nearest() - a.order.nearest() <= max_order_gap &&
               std::floor(a.order.nearest() / longest_run) == std::floor(b.order.nearest() / longest_run);
      },
      remaining, batches);
  for (const std::size_t i : remaining) batches.push_back({Sharing::none, {i}});
  return batches;
}

std::vector<BigFloat> evaluate_batch(std::span<const Point> points, const Batch& batch) {
  const Point& first = points[batch.members.front()];
  const Point& last = points[batch.members.back()];
  const auto for_each_member = [&](auto value_at) {
    std::vector<BigFloat> values;
    values.reserve(batch.members.size());
    for (const std::size_t i : batch.members) values.push_back(value_at(points[i]));
    return values;
  };
  switch (batch.sharing) {
    case Sharing::recursion: {
      const auto steps = [&](const Point& p) {
        return static_cast<std::size_t>(p.order.nearest() - first.order.nearest());
      };
      const std::vector<BigFloat> all =
          evaluate_orders(first.function, first.order.value(), steps(last) + 1, first.x.value());
      return for_each_member([&](const Point& p) { return all[steps(p)]; });
    }
    case Sharing::patches:
      return evaluate_arguments<BigFloat>(first.function, first.order.value(),
                                          for_each_member([](const Point& p) { return p.x.value(); }));
    case Sharing::march: {
      const std::vector<BigFloat> all =
          bessel_j_zeros(first.order.value(), static_cast<std::size_t>(last.x.nearest()));
      return for_each_member(
          [&](const Point& p) { return all[static_cast<std::size_t>(p.x.nearest()) - 1]; });
    }
    case Sharing::none:
      break;
  }
  return for_each_member(evaluate_reduced);
}

}  // namespace besselcert::reference::detail
