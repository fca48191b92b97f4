#include "slips/wall_fit.hpp"

#include <algorithm>
#include <cmath>

namespace besselcert::verify::detail::fitting {
namespace {

/// No scheme misses a wall by this share of max|u|, unless u changes by half of that peak in one step.
constexpr double gross_miss = 0.25;

/// z·I′(z)/I(z) at order nu, by the continued fraction of DLMF 10.33.1.
Complex regular_log_slope(Complex nu, Complex z) {
  constexpr double most_terms = 1e5;
  Complex tail = 0;
  for (int k = 30 + static_cast<int>(std::min(2 * std::abs(z), most_terms)); k > 0; --k) {
    tail = z * z / (2.0 * (nu + static_cast<double>(k)) + tail);
  }
  return nu + tail;
}

/// z·K′(z)/K(z) at order nu. It solves z·y′ = nu² + z² − y², which forgets its start on the way in from z
/// + 12.
Complex decaying_log_slope(Complex nu, Complex z) {
  if (z == 0.0) return -nu;
  const auto rate = [&](double t, Complex y) { return (nu * nu + (z + t) * (z + t) - y * y) / (z + t); };
  double t = 12 / (1 + std::abs(nu) / (12 + std::abs(z)));
  Complex y = -(z + t) * std::sqrt(1.0 + nu * nu / ((z + t) * (z + t)));
  constexpr int most_steps = 20000;
  for (int count = 0; t > 0 && count < most_steps; ++count) {
    const double h = std::min(t, 0.2 / (1 + (1 + std::abs(nu)) / std::abs(z + t)));
    const Complex k1 = rate(t, y);
    const Complex k2 = rate(t - h / 2, y - h / 2 * k1);
    const Complex k3 = rate(t - h / 2, y - h / 2 * k2);
    y -= h / 6 * (k1 + 2.0 * (k2 + k3) + rate(t - h, y - h * k3));
    t -= h;
  }
  return y;
}

/// An open end as a Robin wall. Beyond it u is r^p·I(κr) or r^p·K(κr), with p = (1 − a)/2 and order √(b +
/// p²).
Wall<Complex> open_end(const Coefficients& coefficients, Complex kappa, double r, bool outer) {
  const Complex power = (1.0 - coefficients[Term::first_derivative]) / 2.0;
  const Complex nu = std::sqrt(coefficients[Term::order] + power * power);
  if (outer && nu == 0.0 && kappa == 0.0) return {1, -r * std::log(r), 0};
  return {-power - (outer ? decaying_log_slope(nu, kappa * r) : regular_log_slope(nu, kappa * r)), r, 0};
}

const std::optional<Wall<Complex>>& stated_wall(const Equation& equation, bool outer) {
  return outer ? equation.walls.outer : equation.walls.inner;
}

Wall<Complex> condition_at(const Comparison& comparison, bool outer) {
  const Equation& equation = comparison.equation;
  if (const auto& wall = stated_wall(equation, outer)) return *wall;
  return open_end(equation.coefficients(), equation.kappa, comparison.solver.end(outer), outer);
}

Complex applied(const Wall<Complex>& wall, const State& state) {
  return wall.alpha * state.u + wall.beta * state.slope;
}

/// `excess` is alpha·u + beta·u′ − value, in the unit of the rows. Empty if the grid does not resolve that
/// end.
std::optional<WallMiss> miss_at(const Comparison& comparison, bool outer, const Wall<Complex>& wall,
                                const State& state, Complex excess) {
  const Equation& equation = comparison.equation;
  const Rows& rows = comparison.rows;
  const double r = comparison.solver.end(outer);
  const double rate = std::max({1 / equation.length(), std::abs(equation.kappa), (1 + equation.order) / r});
  const std::size_t row = outer ? rows.size() - 1 : 0;
  const double local_step = rate * std::max(rows.step[row], std::abs(r - rows.r[row]));
  if (local_step > 1.2) return std::nullopt;

  const double peak = peak_of(rows.u) > 0 ? peak_of(rows.u) : 1;
  double step = std::max(local_step, std::ranges::max(rows.step) / equation.length());
  const Column slopes = rows.first_derivative(rows.u);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    step = std::max(step, std::abs(slopes[i]) * rows.step[i] / peak);
  }
  const double sensitivity = std::abs(wall.alpha) + std::abs(wall.beta) * rate;
  const double size = std::abs(excess) / (sensitivity * peak);
  const double error = rows.scale * peak * std::clamp(step * step / 4, 1e-4 * size, 0.05 * size);
  const Complex second = rows.second_derivative(rows.u)[outer ? row - 1 : 1];
  const double change = std::abs(wall.alpha * state.slope) + std::abs(wall.beta * second);
  const double bending = step * step * comparison.accumulation;
  const double nearest_zero = std::min({std::abs(state.u), std::abs(state.slope) / rate,
                                        std::abs(wall.value / rows.scale + excess) / sensitivity});
  return WallMiss{.fit = {.outer = outer,
                          .r = r,
                          .stated = stated_wall(equation, outer),
                          .met = wall.value + excess * rows.scale,
                          .u = state.u * rows.scale,
                          .slope = state.slope * rows.scale,
                          .met_error = error * sensitivity,
                          .u_error = error,
                          .slope_error = error * rate},
                  .size = size,
                  .first_order = rows.step[row] * change / (sensitivity * peak),
                  .second_order = std::clamp(gross_miss, bending, 4 * bending),
                  .meets_zero = nearest_zero < 0.03 * size * peak};
}

std::vector<bool> ends_of(const Equation& equation) {
  return equation.inner_radius > 0 ? std::vector{true, false} : std::vector{true};
}

/// The homogeneous solution that is closest to the error. On a disc it is regular on the axis.
Curve homogeneous_part(const Comparison& comparison) {
  const Rows& rows = comparison.rows;
  if (comparison.equation.inner_radius > 0) return closest(rows, comparison.general.homogeneous, rows.error);
  const auto& [growing, decaying] = comparison.general.homogeneous;
  const Wall<Complex> axis = condition_at(comparison, false);
  Curve regular = growing;
  regular.add(-applied(axis, growing.inner) / applied(axis, decaying.inner), decaying);
  return closest(rows, std::span(&regular, 1), rows.error);
}

/// The value and slope at r of the parabola through the three rows at that end.
State extrapolated(const Rows& rows, const Column& values, bool outer, double r) {
  const std::size_t i = outer ? rows.size() - 2 : 1;
  const Complex slope = rows.first_derivative(values)[i];
  const Complex second = rows.second_derivative(values)[i];
  const double offset = r - rows.r[i];
  return {values[i] + offset * (slope + offset / 2 * second), slope + offset * second};
}

std::vector<Slip> wall_hints(const WallMiss& miss, double left_by_walls) {
  if (!miss.beyond_second_order()) return {};
  if (miss.is_another_wall()) return {Slip::wall};
  if (miss.size > miss.first_order / 4) return {Slip::first_order_wall};
  // So small a miss is another wall only if nothing else is wrong.
  return left_by_walls < 1e-4 ? std::vector{Slip::wall} : std::vector<Slip>();
}

}  // namespace

std::vector<WallMiss> wall_misses(const Comparison& comparison, const Coefficients& coefficients,
                                  const Curve& solution) {
  std::vector<WallMiss> misses;
  for (const bool outer : ends_of(comparison.equation)) {
    const State& state = solution.end(outer);
    const auto against = [&](const Wall<Complex>& wall) {
      return miss_at(comparison, outer, wall, state,
                     applied(wall, state) - wall.value / comparison.rows.scale);
    };
    std::optional<WallMiss> miss = against(condition_at(comparison, outer));
    if (miss && !miss->fit.stated) {
      // The slip may or may not have reached the code for an open end.
      const std::optional<WallMiss> own =
          against(open_end(coefficients, std::sqrt(coefficients[Term::kappa]), miss->fit.r, outer));
      if (own && own->size < miss->size) miss = own;
    }
    if (miss) misses.push_back(*miss);
  }
  std::ranges::sort(misses, std::greater<>(), &WallMiss::size);
  return misses;
}

WallExplanation fit_walls(const Comparison& comparison) {
  const Rows& rows = comparison.rows;
  const Curve part = homogeneous_part(comparison);
  const Column rest = left_over(rows.error, part);
  const double error = peak_of(rows.error);
  WallExplanation found{.left_by_walls = peak_of(rest) / error};
  const auto accounts_for_error = [&](double left) {
    return left <= 0.1 * comparison.error && left <= 3 * comparison.noise + 0.02 * comparison.error;
  };

  Curve solution = comparison.true_curve;
  solution.add(1, part);
  std::vector<WallMiss> misses;
  for (const bool outer : ends_of(comparison.equation)) {
    const Wall<Complex> wall = condition_at(comparison, outer);
    // A fit can miss a wall that the rows themselves meet, and noise in the rows can do the reverse.
    const Complex by_fit = applied(wall, part.end(outer));
    const Complex by_rows =
        by_fit + applied(wall, extrapolated(rows, rest, outer, comparison.solver.end(outer)));
    const auto miss = miss_at(comparison, outer, wall, solution.end(outer),
                              std::abs(by_rows) < std::abs(by_fit) ? by_rows : by_fit);
    if (miss) misses.push_back(*miss);
  }
  std::ranges::sort(misses, std::greater<>(), &WallMiss::size);
  found.inexact = std::ranges::any_of(misses, [](const WallMiss& miss) {
    return miss.second_order < gross_miss &&
           miss.size > std::max(miss.second_order / 4, miss.first_order / 8);
  });

  if (!accounts_for_error(rows.norm(rest))) {
    // At order 0, a value that is imposed on the axis adds the solution that is singular there.
    // It is steepest in the first step, where a regular function is flattest.
    const auto slope = [&](std::size_t i) {
      return std::abs(rest[i + 1] - rest[i]) / (rows.r[i + 1] - rows.r[i]);
    };
    const bool steep = std::abs(rest[0]) > gross_miss && slope(0) > 1.5 * slope(2) &&
                       std::abs(rest[0] - rest[3]) > std::abs(rest[0]) / 10;
    const bool on_axis = comparison.equation.inner_radius == 0 && comparison.equation.order == 0 && steep &&
                         accounts_for_error(comparison.left);
    if (!on_axis) return found;
    found.walls = {{.outer = false}};
    found.hints = {Slip::wall};
    return found;
  }
  if (misses.empty() || found.left_by_walls > 0.1) return found;
  const WallMiss& worst = misses.front();
  if (!worst.beyond_second_order() && worst.size * peak_of(rows.u) < 0.3 * error) return found;
  for (const WallMiss& miss : misses) {
    if (&miss == &worst || miss.beyond_second_order()) found.walls.push_back(miss.fit);
  }
  found.hints = wall_hints(worst, found.left_by_walls);
  return found;
}

}  // namespace besselcert::verify::detail::fitting
