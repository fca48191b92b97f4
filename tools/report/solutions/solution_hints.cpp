#include "report/solutions/solution_hints.hpp"

#include <besselcert/verify/explanation.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>

namespace besselcert::report {
namespace {

using verify::Slip;
using verify::detail::Explanation;
using verify::detail::Term;
using verify::detail::TermFit;
using verify::detail::WallFit;

/// Without the digits that lie below its error.
std::complex<double> to_known_digits(std::complex<double> z, double error) {
  const double place = std::pow(10.0, std::ceil(std::log10(error)));
  if (!std::isnormal(place)) return z;
  return {std::round(z.real() / place) * place + 0.0, std::round(z.imag() / place) * place + 0.0};
}

std::string fitted_text(std::complex<double> z) {
  if (z.imag() == 0) return fmt::format("{:.10g}", z.real() + 0.0);
  if (z.real() == 0) return fmt::format("{:.10g}j", z.imag());
  return fmt::format("({:.10g}{:+.10g}j)", z.real(), z.imag());
}

/// To four digits, or to two digits of its change.
std::string coefficient_text(std::complex<double> z, const TermFit& fit) {
  const double error = std::min(std::abs(z) * 1e-4, std::abs(fit.value - fit.expected) * 1e-2);
  return fitted_text(to_known_digits(z, error));
}

/// Such as "4*pi*f in place of f".
std::string changed_term(const TermFit& fit, bool sphere) {
  const std::string value = coefficient_text(fit.value, fit);
  const std::string expected = coefficient_text(fit.expected, fit);
  const std::string formula = fit.formula.empty() ? value : std::string(fit.formula);
  const std::string both = formula == value ? value : formula + " = " + value;
  switch (fit.term) {
    case Term::first_derivative:
      return fmt::format("{}*u'/r in place of {}u'/r", formula, sphere ? "2*" : "");
    case Term::order: {
      const bool other_order = fit.slip == Slip::order_too_low || fit.slip == Slip::order_too_high;
      return fmt::format("{} in place of {} = {}", other_order ? value : both, sphere ? "n*(n + 1)" : "n^2",
                         expected);
    }
    case Term::kappa:
      return fmt::format("{} in place of kappa^2 = {}", both, expected);
    case Term::source:
      break;
  }
  return fmt::format("{}*f in place of f", formula);
}

/// The slip in words, where the term alone does not say it.
std::string_view likely_cause(const TermFit& fit, bool sphere) {
  if (fit.slip == Slip::sign_of_source) {
    return sphere ? "the sign of f is reversed. Here it is u'' + 2u'/r - (n(n + 1)/r^2 + kappa^2)u = f"
                  : "the sign of f is reversed. Here it is u'' + u'/r - (n^2/r^2 + kappa^2)u = f";
  }
  if (fit.slip == Slip::sign_of_kappa_squared) {
    return "kappa^2 has the other sign. Here it is subtracted, so a wave with wavenumber k has kappa = k*1j";
  }
  if (fit.slip == Slip::kappa_not_squared) return "kappa is not squared";
  if (fit.slip == Slip::kappa_squared_twice) return "kappa is squared twice. State kappa, not its square";
  if (fit.slip == Slip::order_too_low) return "the order is off by one, at n - 1";
  if (fit.slip == Slip::order_too_high) return "the order is off by one, at n + 1";
  if (fit.slip == Slip::missing_order_term) return "the term in 1/r^2 is missing, as at order 0";
  if (fit.formula == "0") return "that term is missing";
  if (fit.formula == "conj(kappa)^2") return "that is the other sign convention for time";
  if (fit.formula.find("pi") != std::string_view::npos && fit.term == Term::kappa) {
    return "a frequency and an angular frequency are mixed up";
  }
  if (fit.term == Term::first_derivative && fit.formula == "1") return "that is the term of a cylinder";
  if (fit.term == Term::first_derivative && fit.formula == "2") return "that term is doubled, as in a sphere";
  if (fit.formula == "n^2") return "that is the term of a cylinder";
  if (fit.formula == "n*(n + 1)") return "that is the term of a sphere";
  return {};
}

void add_number(SolutionHint& hint, const std::string& key, std::complex<double> z) {
  hint.numbers.emplace_back(key, z.real() + 0.0);
  if (z.imag() != 0) hint.numbers.emplace_back(key + "_imag", z.imag());
}

SolutionHint term_hint(const TermFit& fit, bool first, bool sphere) {
  const std::string_view cause = likely_cause(fit, sphere);
  SolutionHint hint{fit.slip,
                    fmt::format("{} {}{}{}.", first ? "Your u solves the equation with" : "It also has",
                                changed_term(fit, sphere), cause.empty() ? "" : ": ", cause)};
  add_number(hint, "value", fit.value);
  add_number(hint, "expected", fit.expected);
  return hint;
}

std::string wall_sentence(const WallFit& fit) {
  if (fit.r == 0) return "On the axis it is not regular, as if a value or a flux were imposed there.";
  const std::string u = "u = " + fitted_text(to_known_digits(fit.u, fit.u_error));
  const std::string slope = "du/dr = " + fitted_text(to_known_digits(fit.slope, fit.slope_error));
  const std::string place = fmt::format("At the {} {}, r = {:.6g}, it has", fit.outer ? "outer" : "inner",
                                        fit.stated ? "wall" : "end", fit.r);
  if (!fit.stated) return fmt::format("{} {} and {}, where the problem is open.", place, u, slope);
  const auto& [alpha, beta, value] = *fit.stated;
  const bool dirichlet = alpha == 1.0 && beta == 0.0;
  const bool neumann = alpha == 0.0 && beta == 1.0;
  const std::string condition = dirichlet ? "u"
                                : neumann
                                    ? "du/dr"
                                    : fmt::format("{}*u + {}*du/dr", fitted_text(alpha), fitted_text(beta));
  return fmt::format("{} {} = {} in place of {}, with {}.", place, condition,
                     fitted_text(to_known_digits(fit.met, fit.met_error)), fitted_text(value),
                     dirichlet ? slope
                     : neumann ? u
                               : u + " and " + slope);
}

SolutionHint wall_hint(const Explanation& explanation, io::Spelling spelling) {
  SolutionHint hint{
      Slip::wall, explanation.equations.empty()
                      ? "Your u solves the equation, but a wall differs: the error is a homogeneous solution."
                      : "A wall differs too."};
  bool open = false;
  for (const WallFit& fit : explanation.walls) {
    hint.message += " " + wall_sentence(fit);
    if (fit.r == 0) continue;
    open = open || !fit.stated;
    const std::string end = fit.outer ? "outer" : "inner";
    if (fit.stated) add_number(hint, end + "_value", fit.met);
    add_number(hint, end + "_u", fit.u);
    add_number(hint, end + "_du_dr", fit.slope);
  }
  if (open) {
    hint.message += fmt::format(" If you meant a wall, state it with {} or {}.", spelled(spelling, "outer"),
                                spelled(spelling, "inner"));
  }
  return hint;
}

std::string other_limit_message(const Explanation& explanation, bool sphere) {
  if (explanation.equations.empty()) {
    return "The solver converges, but to another function: its error is the same on the two finest grids. No "
           "single change to a coefficient or a wall accounts for it, so check f and the problem that you "
           "stated.";
  }
  std::vector<std::string> equations;
  equations.reserve(explanation.equations.size());
  for (const std::vector<TermFit>& terms : explanation.equations) {
    equations.push_back("with " + changed_term(terms.front(), sphere) +
                        (terms.size() > 1 ? " and " + changed_term(terms.back(), sphere) : ""));
  }
  return fmt::format(
      "Your u solves another equation, but this problem cannot tell which: the one {}. Try a source that "
      "varies more.",
      fmt::join(equations, ", or the one "));
}

}  // namespace

std::vector<SolutionHint> hints(const SolutionsReport& all) {
  const verify::SolutionCheck& check = all.finest().check;
  const Explanation none;
  const Explanation& explanation = check.explanation ? *check.explanation : none;
  const bool sphere = check.notes.geometry == reference::Geometry::spherical;
  std::vector<SolutionHint> found;
  for (const Slip slip : all.convergence.hints) {
    if (slip == Slip::wall) {
      found.push_back(wall_hint(explanation, all.spelling));
    } else if (slip == Slip::first_order_wall) {
      found.push_back(
          {slip,
           "The error is a homogeneous solution of the size of one grid step, as from a first-order "
           "boundary: a wall value set at the centre of a cell, or a one-sided difference for the slope."});
    } else if (slip == Slip::other_limit) {
      found.push_back({slip, other_limit_message(explanation, sphere)});
    } else {
      for (const TermFit& fit : explanation.equations.at(0)) {
        if (fit.slip == slip) found.push_back(term_hint(fit, found.empty(), sphere));
      }
    }
  }
  return found;
}

std::vector<std::string> causes(const SolutionsReport& all) {
  if (all.convergence.diverges) {
    return {
        "The solver does not converge: its error does not fall, and is a different function of r on each "
        "grid. "
        "Look for a wrong power of the step, an iteration that stops early, or an unstable scheme."};
  }
  std::vector<std::string> messages;
  for (SolutionHint& hint : hints(all)) messages.push_back(std::move(hint.message));
  return messages;
}

}  // namespace besselcert::report
