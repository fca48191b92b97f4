#include "search/hard_places.hpp"

#include <besselcert/detail/phase.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/reference/expressions.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "measure/catalogue.hpp"
#include "measure/formula_places.hpp"

namespace besselcert::verify::detail {
namespace {

using Places = std::vector<double>;

/// The ends, x ≈ n, and the places where series hand over to expansions.
Places transitions(const HuntOptions& options, double n) {
  Places places{options.x_low, options.x_high, n,         n + 1,     n / 2,
                2 * n,         n * n,          n * n / 2, n * n / 4, 2 * std::sqrt(n + 1)};
  for (const double widths : {-4, -2, -1, 1, 2, 4}) places.push_back(n + widths * std::cbrt(n));
  return places;
}

/// The sizes of the x that the hunt may try.
Range magnitudes(const HuntOptions& options) {
  return {std::max({options.x_low, -options.x_high, 0.0}), std::max(options.x_high, -options.x_low)};
}

/// The x in the range at which the function crosses `level`, if its ends lie on either side.
void add_crossing(Function function, double order, double level, Range range, Places& places) {
  const auto above = [&](std::uint64_t x) { return evaluate(function, order, from_ordinal(x)) > level; };
  std::uint64_t low = ordinal(range.low);
  std::uint64_t high = ordinal(range.high);
  const bool starts_above = above(low);
  if (starts_above == above(high)) return;
  while (high - low > 1) {
    const std::uint64_t middle = low + (high - low) / 2;
    (above(middle) == starts_above ? low : high) = middle;
  }
  places.push_back(from_ordinal(low));
}

Places zeros(Function function, double order, Range range) {
  Places places;
  const Traits& known = traits(function);
  const FunctionInfo& f = function_info(function);
  // The logarithms pass through zero, and so may I at a negative order.
  const bool reflected_i = f.kind == BesselKind::i && order < 0;
  if (known.least_envelope > 0 || reflected_i) add_crossing(function, order, 0, range, places);
  if (!known.zeros) return places;
  const double nu = std::min(f.spherical ? order + 0.5 : order, max_order);
  const auto index_at = [n = std::abs(nu)](double x) {
    return x > n ? besselcert::detail::leading_phase(n, std::min(x, 1e15)) / std::numbers::pi : 0;
  };
  const double first = std::floor(index_at(range.low)) + 1;
  const double last = index_at(range.high) + 1;
  if (f.derivative && first == 1) {
    add_crossing(function, order, 0, {std::abs(nu) / 2, evaluate(*known.zeros, nu, 1.0)}, places);
  }
  for (std::uint64_t step = 0; first + static_cast<double>(step) <= last; step += 1 + step / 4) {
    const double index = first + static_cast<double>(step);
    const double zero = evaluate(*known.zeros, nu, index);
    if (f.derivative) {
      add_crossing(function, order, 0, {zero, evaluate(*known.zeros, nu, index + 1)}, places);
    } else {
      places.push_back(zero);
    }
  }
  return places;
}

/// Where I, K, their scaled forms or e^x leave the type's range: the rest are often built from those.
Places range_edges(const HuntOptions& options, double n) {
  const Format& format = layout_of(options.check.yardstick.type);
  Places places;
  for (const long twos :
       {format.max_exponent, format.min_exponent - 1, format.min_exponent - format.precision}) {
    const double level = static_cast<double>(twos) * std::numbers::ln2;
    places.insert(places.end(), {std::abs(level), std::exp(level), std::exp(level / 2)});
    // Just inside the edge, where the result is still finite, or has a few bits left.
    for (const double inside : {level * (1 - 1e-7), level * 0.995}) {
      add_crossing(Function::log_i, n, inside, magnitudes(options), places);
      add_crossing(Function::log_k, n, inside, magnitudes(options), places);
      if (inside < 0) add_crossing(Function::i_scaled, n, std::exp(inside), magnitudes(options), places);
    }
  }
  return places;
}

/// Thresholds that people write: powers of two and of ten, and small whole numbers.
Places round_numbers() {
  Places places;
  for (int twos = 0; twos < 1074; twos += twos < 64 ? 1 : 32) {
    places.insert(places.end(), {std::ldexp(1.0, twos), std::ldexp(1.0, -twos)});
  }
  for (int tens = -17; tens <= 17; ++tens) places.push_back(std::pow(10.0, tens));
  for (int whole = 3; whole <= 50; whole += whole < 20 ? 1 : 5) places.push_back(whole);
  return places;
}

std::vector<Places> families_of_function(const HuntOptions& options, double order) {
  const double n = std::abs(order);
  std::vector<Places> families{transitions(options, n), zeros(options.function, order, magnitudes(options)),
                               round_numbers()};
  if (!takes_index(options.function)) families.push_back(range_edges(options, n));
  families.push_back(zeros_of_lowest_orders(options, order));
  return families;
}

/// Those of each function in the formula, carried back through its argument, and the formula's own.
std::vector<Places> families_of_formula(const HuntOptions& options, double order) {
  constexpr std::size_t most_functions = 8;
  constexpr std::size_t of_round_numbers = 2;
  reference::detail::Ingredients in = reference::detail::ingredients(options.function, order);
  in.functions.resize(std::min(in.functions.size(), most_functions));
  std::vector<Places> families{{options.x_low, options.x_high}, {}, round_numbers(), {}, {}, in.thresholds};
  if (!takes_index(options.function) && !takes_y(options.function)) {
    families.push_back(sign_changes(options.function, order, options.x_low, options.x_high));
  }
  for (const reference::detail::Ingredient& part : in.functions) {
    const auto argument = [&](double x) {
      return std::min(part.factor * std::pow(x, part.power), std::numeric_limits<double>::max());
    };
    HuntOptions inner = options;
    inner.function = part.function;
    inner.x_low = argument(magnitudes(options).low);
    inner.x_high = argument(magnitudes(options).high);
    if (inner.x_high < inner.x_low) std::swap(inner.x_low, inner.x_high);
    const std::vector<Places> own = families_of_function(inner, part.order);
    for (std::size_t k = 0; k < own.size(); ++k) {
      if (k == of_round_numbers) continue;
      for (const double z : own[k]) families[k].push_back(std::pow(z / part.factor, 1 / part.power));
    }
  }
  return families;
}

}  // namespace

std::vector<double> zeros_of_lowest_orders(const HuntOptions& options, double order) {
  constexpr int zeros_of_each = 8;
  Places places;
  if (!traits(options.function).zeros || takes_index(options.function) || order == 0) return places;
  const Range range = magnitudes(options);
  const double lowest = function_info(options.function).spherical ? 0.5 : 0;
  // The k-th zero of these orders lies within 1 of kπ.
  const double first = std::max(1.0, std::floor(std::min(range.low, 1e15) / std::numbers::pi));
  for (int k = 0; k < zeros_of_each; ++k) {
    for (const double nu : {lowest, lowest + 1}) {
      const double zero = evaluate(Function::j_zero, nu, first + k);
      if (range.contains(zero)) {
        places.push_back(zero >= options.x_low && zero <= options.x_high ? zero : -zero);
      }
    }
  }
  return places;
}

std::vector<double> hard_orders(const Range& orders, std::size_t most) {
  std::vector<double> hard{orders.low, orders.high};
  // Outward from the order nearest to zero: every one at first, and then in steps that grow.
  const double centre = std::round(std::clamp(0.0, orders.low, orders.high));
  const double reach = std::max(orders.high - centre, centre - orders.low);
  const double each_side = static_cast<double>(most) / (orders.contains({centre - 1, centre + 1}) ? 4 : 2);
  const double growth = std::pow(std::max(2 * reach / each_side, 1.0), 1 / each_side);
  for (std::uint64_t halves = 0; static_cast<double>(halves) <= 2 * reach && hard.size() + 2 <= most;) {
    const auto count = static_cast<double>(halves);
    for (const double order : {centre + count / 2, centre - count / 2}) {
      if (orders.contains(order) && std::ranges::find(hard, order) == hard.end()) hard.push_back(order + 0.0);
    }
    halves = std::max(halves + 1, count < each_side ? 0 : static_cast<std::uint64_t>(count * growth));
  }
  std::ranges::sort(hard);
  return hard;
}

std::vector<std::vector<double>> hard_places(const HuntOptions& options, double order) {
  std::vector<Places> families = reference::detail::is_added(options.function)
                                     ? families_of_formula(options, order)
                                     : families_of_function(options, order);
  for (Places& family : families) {
    const std::size_t count = options.x_low < 0 ? family.size() : 0;
    for (std::size_t i = 0; i < count; ++i) family.push_back(-family[i]);
    std::erase_if(family, [&](double x) { return !(x >= options.x_low && x <= options.x_high); });
  }
  std::erase_if(families, [](const Places& family) { return family.empty(); });
  return families;
}

}  // namespace besselcert::verify::detail
