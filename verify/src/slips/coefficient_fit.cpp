#include "slips/coefficient_fit.hpp"

#include <algorithm>
#include <cmath>

namespace besselcert::verify::detail::fitting {
namespace {

/// A real number to be fitted: the multiple of `unit` that is added to a coefficient.
struct Unknown {
  Term term;
  Complex unit;
};

std::vector<Unknown> unknowns_of(const Comparison& comparison, std::span<const Term> terms) {
  const Equation& equation = comparison.equation;
  const bool is_complex = std::ranges::any_of(comparison.rows.error, [](Complex z) { return z.imag() != 0; });
  std::vector<Unknown> unknowns;
  for (const Term term : terms) {
    const double size = term == Term::kappa ? 1 / (equation.length() * equation.length()) : 1;
    unknowns.push_back({term, size});
    if (is_complex && (term == Term::kappa || term == Term::source)) unknowns.push_back({term, {0, size}});
  }
  return unknowns;
}

Coefficients shifted(Coefficients coefficients, std::span<const Unknown> unknowns,
                     std::span<const double> amounts, double share = 1) {
  for (std::size_t k = 0; k < unknowns.size(); ++k) {
    coefficients[unknowns[k].term] += share * amounts[k] * unknowns[k].unit;
  }
  return coefficients;
}

/// The real multiples of the columns whose sum is closest to the target, by modified Gram–Schmidt.
std::vector<double> least_squares(const Rows& rows, std::vector<Column> columns, const Column& target) {
  const std::size_t count = columns.size();
  columns.push_back(target);
  std::vector shares(count, std::vector<double>(count + 1));
  for (std::size_t k = 0; k < count; ++k) {
    const double square = rows.dot(columns[k], columns[k]).real();
    for (std::size_t j = k + 1; square > 0 && j <= count; ++j) {
      shares[k][j] = rows.dot(columns[k], columns[j]).real() / square;
      add_multiple(columns[j], -shares[k][j], columns[k]);
    }
  }
  std::vector<double> amounts(count);
  for (std::size_t k = count; k-- > 0;) {
    amounts[k] = shares[k][count];
    for (std::size_t j = k + 1; j < count; ++j) amounts[k] -= shares[k][j] * amounts[j];
  }
  return amounts;
}

/// The left side of the stated equation.
Column left_side(const Comparison& comparison, const Column& values) {
  const Rows& rows = comparison.rows;
  const Coefficients stated = comparison.equation.coefficients();
  const Column slopes = rows.first_derivative(values);
  Column result = rows.second_derivative(values);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double r = rows.r[i];
    result[i] += stated[Term::first_derivative] * slopes[i] / r -
                 (stated[Term::order] / (r * r) + stated[Term::kappa]) * values[i];
  }
  return result;
}

/// What a coefficient multiplies, when its term is moved to the right side.
Column multiplied_by(const Comparison& comparison, Term term) {
  const Rows& rows = comparison.rows;
  if (term == Term::source) return left_side(comparison, rows.reference);
  Column result = term == Term::first_derivative ? rows.first_derivative(rows.u) : rows.u;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (term == Term::first_derivative) result[i] /= -rows.r[i];
    if (term == Term::order) result[i] /= rows.r[i] * rows.r[i];
  }
  return result;
}

/// With L the stated left side, L(u − reference) = −δa·u′/r + δb·u/r² + δc·u + δd·f.
Coefficients by_differences(const Comparison& comparison, std::span<const Unknown> unknowns) {
  const Rows& rows = comparison.rows;
  // Differences are poorest near the axis, where the terms are largest, and there are none at the ends.
  const auto weighted = [&](Column values, Complex factor) {
    for (std::size_t i = 0; i < rows.size(); ++i) values[i] *= factor * (rows.r[i] * rows.r[i]);
    values.front() = values.back() = 0;
    return values;
  };
  std::vector<Column> columns;
  columns.reserve(unknowns.size());
  for (const auto& [term, unit] : unknowns) {
    columns.push_back(weighted(multiplied_by(comparison, term), unit));
  }
  return shifted(comparison.equation.coefficients(), unknowns,
                 least_squares(rows, std::move(columns), weighted(left_side(comparison, rows.error), 1)));
}

Trial gauss_newton_step(const Comparison& comparison, const Trial& from, std::span<const Unknown> unknowns) {
  std::vector<Column> columns;
  std::vector<Unknown> nudges;
  for (const auto& [term, unit] : unknowns) {
    nudges.push_back({term, unit * (1e-5 * (1 + std::abs(from.coefficients[term] / unit)))});
    Coefficients nudged = from.coefficients;
    nudged[term] += nudges.back().unit;
    columns.push_back(from.rest);
    add_multiple(columns.back(), -1, trial_of(comparison, nudged).rest);
  }
  const std::vector<double> amounts = least_squares(comparison.rows, std::move(columns), from.rest);
  for (const double share : {1.0, 0.25}) {
    Trial next = trial_of(comparison, shifted(from.coefficients, nudges, amounts, share));
    if (next.distance < from.distance) return next;
  }
  return from;
}

}  // namespace

Trial trial_of(const Comparison& comparison, const Coefficients& coefficients) {
  const Rows& rows = comparison.rows;
  Trial trial{coefficients, closest(rows, comparison.solver.solve(coefficients), rows.u)};
  trial.rest = left_over(rows.u, trial.curve);
  const double distance = rows.norm(trial.rest);
  trial.distance = std::isnan(distance) ? HUGE_VAL : distance;
  return trial;
}

Trial fit_coefficients(const Comparison& comparison, std::span<const Term> terms) {
  const std::vector<Unknown> unknowns = unknowns_of(comparison, terms);
  Trial best = trial_of(comparison, by_differences(comparison, unknowns));
  constexpr int most_steps = 5;
  for (int step = 0; step < most_steps; ++step) {
    const double before = best.distance;
    best = gauss_newton_step(comparison, best, unknowns);
    if (!(best.distance < 0.8 * before)) break;
  }
  return best;
}

}  // namespace besselcert::verify::detail::fitting
