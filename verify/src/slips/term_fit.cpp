#include "slips/term_fit.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>

#include "slips/coefficient_fit.hpp"
#include "slips/wall_fit.hpp"

namespace besselcert::verify::detail::fitting {
namespace {

struct UsualValue {
  Slip slip;
  Complex value;
  std::string_view formula;
};

/// The kind of slip for any value of a term, and the values that the usual slips give it.
struct TermSlips {
  Slip any;
  std::vector<UsualValue> usual;
};

TermSlips slips_of(const Equation& equation, Term term) {
  using enum Slip;
  constexpr double pi = std::numbers::pi;
  const Complex stated = equation.coefficients()[term];
  const double n = equation.order;
  const Complex kappa = equation.kappa;
  switch (term) {
    case Term::first_derivative:
      return {first_derivative_term,
              {{first_derivative_term, 0, "0"},
               {first_derivative_term, 1, "1"},
               {first_derivative_term, 2, "2"},
               {first_derivative_term, 4, "4"},
               {first_derivative_term, -stated, equation.dimension == 2 ? "-1" : "-2"}}};
    case Term::order:
      return {order_term,
              {{missing_order_term, 0, "0"},
               {order_term, n, "n"},
               {order_term, -stated, equation.dimension == 2 ? "-n^2" : "-n*(n + 1)"},
               {order_too_low, n >= 1 ? equation.order_term(n - 1) : stated, "n - 1"},
               {order_too_high, equation.order_term(n + 1), "n + 1"},
               {order_term, n * n, "n^2"},
               {order_term, n * (n + 1), "n*(n + 1)"}}};
    case Term::kappa:
      // For a wave with κ = ik, a code may hold either κ or k.
      return {kappa_term,
              {{sign_of_kappa_squared, -stated, "-kappa^2"},
               {kappa_not_squared, kappa, "kappa"},
               {kappa_not_squared, kappa.real() == 0 ? -std::abs(kappa) : kappa, "-|kappa|"},
               {kappa_squared_twice, stated * stated, "kappa^4"},
               {kappa_term, 0, "0"},
               {kappa_term, stated / (4 * pi * pi), "kappa^2/(2*pi)^2"},
               {kappa_term, stated * (4 * pi * pi), "(2*pi*kappa)^2"},
               {kappa_term, std::conj(stated), "conj(kappa)^2"}}};
    case Term::source:
      break;
  }
  return {factor,
          {{sign_of_source, -1, "-1"},
           {factor, 0, "0"},
           {factor, 2, "2"},
           {factor, 0.5, "0.5"},
           {factor, 2 * pi, "2*pi"},
           {factor, -2 * pi, "-2*pi"},
           {factor, 4 * pi, "4*pi"},
           {factor, -4 * pi, "-4*pi"},
           {factor, 1 / (2 * pi), "1/(2*pi)"},
           {factor, -1 / (2 * pi), "-1/(2*pi)"},
           {factor, 1 / (4 * pi), "1/(4*pi)"},
           {factor, -1 / (4 * pi), "-1/(4*pi)"}}};
}

/// The usual slip that is nearest to a fitted value, unless the stated value is nearer. Of equals, the first.
std::optional<TermFit> nearest_usual(const Equation& equation, Term term, Complex fitted) {
  const Complex stated = equation.coefficients()[term];
  std::optional<TermFit> nearest;
  double least = std::abs(fitted - stated);
  for (const auto& [slip, value, formula] : slips_of(equation, term).usual) {
    if (!(std::abs(fitted - value) < least)) continue;
    least = std::abs(fitted - value);
    nearest = TermFit{term, slip, value, stated, formula};
  }
  return nearest;
}

struct Candidate {
  std::vector<TermFit> terms{};
  std::vector<WallMiss> misses{};
  double distance = 0;
  bool meets_walls = true;
  double score = 0;  ///< the distance from u, enlarged for all that makes the equation less likely
};

Candidate candidate_of(const Comparison& comparison, std::vector<TermFit> terms, const Trial& trial) {
  Candidate candidate{std::move(terms), wall_misses(comparison, trial.coefficients, trial.curve),
                      trial.distance};
  const double error = peak_of(comparison.rows.error) / peak_of(comparison.rows.u);
  candidate.meets_walls = std::ranges::none_of(candidate.misses, [&](const WallMiss& miss) {
    return miss.beyond_second_order() || miss.size > 0.3 * error;
  });
  // Far below the error of the scheme, a closer fit is luck.
  candidate.score = trial.distance + 0.03 * comparison.noise + 1e-6 * comparison.left;
  if (candidate.terms.size() > 1 || candidate.terms.front().formula.empty()) candidate.score *= 6;
  if (!candidate.meets_walls) candidate.score *= 8;
  return candidate;
}

/// The equation with usual values for these terms, or else with any value for a single one, if it reproduces
/// u.
std::optional<Candidate> confirmed(const Comparison& comparison, std::span<const Term> terms) {
  const Equation& equation = comparison.equation;
  const Trial fitted = fit_coefficients(comparison, terms);
  const double left = comparison.left;
  const double noise = comparison.noise;
  const double usual_limit = std::min(0.1 * left, 2 * noise + 0.02 * left);
  if (!(fitted.distance <= usual_limit)) return std::nullopt;

  std::vector<TermFit> usual;
  Coefficients coefficients = fitted.coefficients;
  for (const Term term : terms) {
    if (const std::optional<TermFit> nearest = nearest_usual(equation, term, coefficients[term])) {
      usual.push_back(*nearest);
      coefficients[term] = nearest->value;
    }
  }
  if (usual.size() == terms.size()) {
    const Trial trial = trial_of(comparison, coefficients);
    if (trial.distance <= std::min(usual_limit, 3 * fitted.distance + noise / 2 + 1e-5 * left)) {
      return candidate_of(comparison, std::move(usual), trial);
    }
  }
  // A value that is free fits more by chance, and so must come closer.
  constexpr std::size_t fewest_rows = 12;
  if (terms.size() > 1 || comparison.rows.size() < fewest_rows ||
      fitted.distance > std::min(0.05 * left, noise / 2 + 1e-3 * left)) {
    return std::nullopt;
  }
  const Term term = terms.front();
  return candidate_of(
      comparison,
      {{term, slips_of(equation, term).any, fitted.coefficients[term], equation.coefficients()[term]}},
      fitted);
}

std::vector<Candidate> candidates_for(const Comparison& comparison) {
  std::vector<Candidate> candidates;
  const auto attempt = [&](std::span<const Term> terms) {
    if (auto candidate = confirmed(comparison, terms)) candidates.push_back(std::move(*candidate));
  };
  for (const Term term : all_terms) attempt(std::array{term});
  constexpr std::size_t fewest_rows_for_two = 16;
  const bool settled = std::ranges::any_of(candidates, [](const Candidate& candidate) {
    return candidate.meets_walls && !candidate.terms.front().formula.empty();
  });
  if (settled || comparison.rows.size() < fewest_rows_for_two || comparison.left < comparison.noise) {
    return candidates;
  }
  for (std::size_t i = 0; i < all_terms.size(); ++i) {
    for (std::size_t j = i + 1; j < all_terms.size(); ++j) attempt(std::array{all_terms[i], all_terms[j]});
  }
  return candidates;
}

/// A step of the grid, as a share of the shortest length over which u or f varies. A right scheme of first
/// order changes a coefficient by about this share.
double relative_step(const Comparison& comparison) {
  const Rows& rows = comparison.rows;
  const double peak = peak_of(rows.reference);
  const double rate = std::max(1 / comparison.equation.length(), std::abs(comparison.equation.kappa.imag()));
  return std::max({rate * std::ranges::max(rows.step), comparison.solver.roughness(rows).total,
                   peak > 0 ? std::sqrt(peak_of(rows.bending(rows.reference)) / peak) : 0});
}

bool beyond_truncation(const Comparison& comparison, const Candidate& candidate) {
  if (comparison.error < 2 * comparison.noise || comparison.left < comparison.noise / 4) return false;
  const double step = relative_step(comparison);
  // The error of a first-order scheme can resemble that of a term which matters little, but only roughly.
  const double first_order = step * comparison.rows.norm(comparison.rows.reference);
  constexpr double coarse = 0.25;
  // Between walls, a wave may magnify the homogeneous part of that error by any amount.
  const bool may_be_magnified = step > coarse || comparison.equation.kappa.imag() != 0;
  if (comparison.error < 2 * first_order || (may_be_magnified && comparison.left < first_order)) {
    const bool one_usual = candidate.terms.size() == 1 && !candidate.terms.front().formula.empty();
    if (!one_usual || candidate.distance > 0.01 * comparison.left) return false;
  }
  return std::ranges::all_of(candidate.terms, [&](const TermFit& fit) {
    const double change = std::abs(fit.value - fit.expected);
    const double size = std::max(std::abs(fit.value), std::abs(fit.expected));
    if (!fit.formula.empty()) return change > step * size;
    const double unit = fit.term == Term::kappa ? std::pow(comparison.equation.length(), -2) : 1;
    return change > 2 * step * std::max(size, unit);
  });
}

}  // namespace

TermExplanation fit_terms(const Comparison& comparison, bool walls_suffice) {
  // Beside a wrong wall, what is left may be only the error of the scheme, which some term often fits.
  const bool more_than_walls = comparison.left > 2 * comparison.noise;
  constexpr std::size_t fewest_rows = 8;
  if (comparison.rows.size() < fewest_rows || (walls_suffice && !more_than_walls)) return {};
  std::vector<Candidate> candidates = candidates_for(comparison);
  std::erase_if(candidates, [&](const Candidate& each) { return !each.meets_walls && !more_than_walls; });
  if (candidates.empty()) return {};
  std::ranges::stable_sort(candidates, {}, &Candidate::score);
  const Candidate& best = candidates.front();
  TermExplanation found{.beyond_truncation = beyond_truncation(comparison, best)};
  for (const Candidate& candidate : candidates) {
    if (candidate.score <= 3 * best.score) found.equations.push_back(candidate.terms);
  }
  for (const WallMiss& miss : best.misses) {
    if (miss.fit.stated && miss.is_another_wall() && miss.size > 4 * comparison.left) {
      found.walls.push_back(miss.fit);
    }
  }
  return found;
}

}  // namespace besselcert::verify::detail::fitting
