#include "solutions/slips.hpp"

#include <besselcert/functions.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/panel_solver.hpp>

#include <numeric>

#include "sampled/sampled_grid.hpp"

namespace besselcert::verify {
namespace detail {
namespace {

using Vector = std::vector<double>;

/// A slip is offered if it leaves no more than this share of the error.
constexpr double most_left_over = 0.1;

/// The solutions of the homogeneous equation that the domain admits, each with a peak of about 1.
std::vector<Vector> homogeneous_solutions(double order, double kappa, double inner,
                                          std::span<const double> r) {
  std::vector<Vector> solutions(inner > 0 && r.front() > 0 ? 2 : 1);
  const double top = kappa == 0 ? 0 : log_bessel_i(order, kappa * r.back());
  const double bottom = kappa == 0 ? 0 : log_bessel_k(order, kappa * r.front());
  for (const double x : r) {
    solutions[0].push_back(kappa == 0 ? std::pow(x / r.back(), order)
                                      : std::exp(log_bessel_i(order, kappa * x) - top));
    if (solutions.size() == 1) continue;
    solutions[1].push_back(kappa > 0   ? std::exp(log_bessel_k(order, kappa * x) - bottom)
                           : order > 0 ? std::pow(r.front() / x, order)
                                       : std::log(r.back() / x));
  }
  return solutions;
}

void project_out(Vector& values, const Vector& direction) {
  const double square = std::inner_product(direction.begin(), direction.end(), direction.begin(), 0.0);
  const double share = std::inner_product(values.begin(), values.end(), direction.begin(), 0.0) / square;
  for (std::size_t i = 0; square > 0 && i < values.size(); ++i) values[i] -= share * direction[i];
}

/// The largest entry of what is left after a least-squares fit.
double left_after_fit(Vector difference, std::vector<Vector> solutions) {
  if (solutions.size() == 2) project_out(solutions[1], solutions[0]);
  for (const Vector& solution : solutions) project_out(difference, solution);
  return largest<double>(difference);
}

struct Variant {
  Slip slip;
  double order;
  double kappa;
  double sign = 1;
};

std::vector<Variant> variants_of(double order, double kappa) {
  std::vector<Variant> variants{
      {Slip::sign_of_source, order, kappa, -1},          {Slip::kappa_not_squared, order, std::sqrt(kappa)},
      {Slip::kappa_squared_twice, order, kappa * kappa}, {Slip::missing_order_term, 0, kappa},
      {Slip::order_too_low, order - 1, kappa},           {Slip::order_too_high, order + 1, kappa}};
  std::erase_if(variants, [&](const Variant& v) {
    return v.order < 0 || v.order > max_order || (v.order == order && v.kappa == kappa && v.sign == 1);
  });
  return variants;
}

/// What the variant's solution leaves of u. A fit that also changes the walls must be several times closer.
double left_by(const Variant& variant, const IntendedProblem& problem, std::span<const double> r,
               std::span<const double> u) {
  Vector f = problem.f;
  for (double& value : f) value *= variant.sign;
  Vector difference;
  try {
    difference = PanelSolver<double>(variant.order, problem.pieces, {{r.begin(), r.end()}})
                     .solve(variant.kappa, f, problem.walls);
  } catch (const std::logic_error&) {  // the variant is out of range, or has no unique solution
    return std::numeric_limits<double>::infinity();
  }
  for (std::size_t i = 0; i < u.size(); ++i) difference[i] -= u[i];
  constexpr double wall_penalty = 8;
  const double inner = problem.pieces.front().inner_radius();
  return std::min(largest<double>(difference),
                  wall_penalty * left_after_fit(difference, homogeneous_solutions(variant.order,
                                                                                  variant.kappa, inner, r)));
}

/// For a difference that is mostly homogeneous. A right second-order wall leaves one of the size of a grid
/// step squared, which draws no hint. Up to the size of one step, it is another wall only if nothing else is
/// wrong.
std::vector<Slip> wall_slips(double error, double left, std::span<const double> r,
                             std::span<const BigFloat> reference) {
  const auto size = static_cast<double>(peak(reference));
  if (size == 0) return {Slip::wall};
  // What one step changes u by, relative to its size.
  double step = largest_step(r) / (r.back() - r.front());
  for (std::size_t i = 1; i < r.size(); ++i) {
    step = std::max(step, std::abs(static_cast<double>(reference[i] - reference[i - 1])) / size);
  }
  std::vector<Slip> slips;
  if (error <= std::min(4 * step * step, 0.25) * size) return slips;
  if (error > std::min(4 * step, 0.25) * size || left < 1e-4 * error) slips.push_back(Slip::wall);
  if (error <= 4 * step * size && error > std::max(4 * step * step, step / 64) * size) {
    slips.push_back(Slip::first_order_wall);
  }
  return slips;
}

}  // namespace

double largest_step(std::span<const double> r) {
  double step = 0;
  for (std::size_t i = 1; i < r.size(); ++i) step = std::max(step, r[i] - r[i - 1]);
  return step;
}

void find_slips(SolutionCheck& check, const IntendedProblem& problem, std::span<const double> r,
                std::span<const double> u, std::span<const BigFloat> reference) {
  constexpr std::size_t fewest_points = 6;  // with fewer, a fit explains anything
  Vector difference;
  for (std::size_t i = 0; i < u.size(); ++i) difference.push_back(static_cast<double>(u[i] - reference[i]));
  const double error = relative_distance<double>(difference, {}, std::array{1.0});
  if (r.size() < fewest_points || error == 0 || !std::isfinite(error)) return;

  // No slip is needed to explain an error that any solver would make from these samples of f.
  if (check.error_eps < 2 * check.sampling_eps) return;

  const double inner = problem.pieces.front().inner_radius();
  const double left =
      left_after_fit(difference, homogeneous_solutions(problem.order, problem.kappa, inner, r));
  check.left_by_walls = left / error;
  if (left <= most_left_over * error) check.hints = wall_slips(error, left, r, reference);
  // A slip in the equation changes u by far more than rounding does.
  if (error < 1e-9 * largest(u)) return;
  double least = std::min(most_left_over * error, left / 2);
  for (const Variant& variant : variants_of(problem.order, problem.kappa)) {
    if (const double rest = left_by(variant, problem, r, u); rest < least) {
      least = rest;
      check.hints = {variant.slip};
    }
  }
}

}  // namespace detail

std::string_view name(Slip slip) {
  constexpr std::array<std::string_view, 8> names{
      "wall",          "first_order_wall", "sign_of_source",    "kappa_not_squared", "kappa_squared_twice",
      "order_too_low", "order_too_high",   "missing_order_term"};
  return names.at(static_cast<std::size_t>(slip));
}

}  // namespace besselcert::verify
