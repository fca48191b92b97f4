// solve and check-solution.
#include <fmt/format.h>

#include "io/number.hpp"
#include "report/describe.hpp"
#include "report/plot.hpp"

namespace besselcert::report {
namespace {

constexpr double noticeable_roundings = 256;

std::string roughness(double r) {
  return fmt::format(
      "f has a jump, a kink or a thin feature near r = {:.4g}; at a jump or a kink, give that r in two rows, "
      "one "
      "for each side",
      r);
}

}  // namespace

std::string summary(const verify::SolveNotes& notes) {
  const std::string solver = fmt::format("the {} solver{}", name(notes.method),
                                         notes.modes > 0 ? fmt::format(" with {} modes", notes.modes) : "");
  std::string grid = notes.grid == verify::GridKind::chebyshev ? "Chebyshev blocks"
                     : notes.grid == verify::GridKind::dht     ? "DHT nodes"
                                                               : "a general grid";
  if (notes.grid != verify::GridKind::chebyshev && notes.degree > 0) {
    grid += fmt::format(" (local interpolation of degree {})", notes.degree);
  }
  const double inner = notes.extent.inner_radius;
  return fmt::format("{} on {}, {}R = {}", solver, grid,
                     inner > 0 ? fmt::format("from r = {} to ", inner) : "", notes.radius);
}

std::vector<std::string> assumptions(const verify::SolveNotes& notes, double precision) {
  std::vector<std::string> found;
  if (notes.extent.inner == verify::InnerEnd::first_sample) {
    found.push_back(fmt::format(
        "the grid starts off the axis, so f is taken as 0 inside r = {}; --inner-radius says where it starts",
        notes.extent.inner_radius));
  }
  if (notes.extent.inner == verify::InnerEnd::extrapolated) {
    found.emplace_back(
        "f is extrapolated from the first r to the axis; if it is 0 there instead, pass --inner-radius");
  }
  if (notes.edge <= noticeable_roundings * precision && !notes.walled) return found;
  if (notes.extent.outer == verify::OuterEnd::cell_face) {
    found.push_back(
        fmt::format("the grid looks cell-centred, so R is taken as its outer face, {}; --radius sets another",
                    notes.radius));
  }
  if (notes.extent.outer == verify::OuterEnd::last_sample) {
    found.emplace_back(
        "R is taken as the last r; if the grid is cell-centred, pass its outer face as --radius");
  }
  return found;
}

std::vector<std::string> warnings(const verify::SolveNotes& notes, double precision) {
  const double noticeable = noticeable_roundings * precision;
  std::vector<std::string> found;
  if (notes.edge > noticeable && (!notes.walled || notes.method == verify::Method::hankel)) {
    found.push_back(fmt::format("f does not vanish at R (it is {:.1e} of its peak there){}{}", notes.edge,
                                notes.walled ? "" : ", and is taken as 0 beyond",
                                notes.method == verify::Method::hankel
                                    ? "; the hankel solver then converges slowly, so try --method panel"
                                    : ""));
  }
  if (notes.uncertainty > noticeable) {
    found.push_back(fmt::format(
        "f is unresolved: u may be off by {} its peak; sample f more finely, or with more digits{}",
        notes.uncertainty < 1 ? fmt::format("{:.1e} of", notes.uncertainty) : "more than",
        notes.modes > 0 && notes.grid != verify::GridKind::dht ? ", or raise --modes" : ""));
    if (notes.rough_at) found.push_back(roughness(*notes.rough_at));
  }
  return found;
}

std::string_view advice(verify::Slip slip) {
  using enum verify::Slip;
  switch (slip) {
    case wall:
      return "The difference is a homogeneous solution, so u solves the equation but the wall differs. Check "
             "your boundary conditions, and state them with --outer and --inner; the default is an open "
             "domain.";
    case first_order_wall:
      return "The difference is the size of one grid step, as from a first-order boundary: a wall value set "
             "at the "
             "last cell's centre, or a one-sided difference for the slope.";
    case sign_of_source:
      return "u solves the equation with the sign of f reversed. Here it is u'' + u'/r - (n^2/r^2 + "
             "kappa^2)u = f.";
    case kappa_not_squared:
      return "u solves the equation with kappa in place of kappa^2.";
    case kappa_squared_twice:
      return "u solves the equation with kappa^4 in place of kappa^2: --kappa takes kappa, not its square.";
    case order_too_low:
      return "u solves the equation of order n - 1: the order is off by one.";
    case order_too_high:
      return "u solves the equation of order n + 1: the order is off by one.";
    case missing_order_term:
      return "u solves the equation of order 0: the n^2/r^2 term is missing.";
  }
  return {};
}

Document describe(const SolutionReport& report) {
  const verify::SolutionCheck& check = report.check;
  Document document{.verdict = check.verdict, .subject = report.file, .headline = {}};
  constexpr double eps = std::numeric_limits<double>::epsilon();
  constexpr double large_error = 1e4;
  document.headline =
      fmt::format("the error of u is {} eps{} of max|u|, against a limit of {:g}", figure(check.error_eps),
                  check.error_eps > large_error ? fmt::format(", or {:.2g},", check.error_eps * eps) : "",
                  check.limit_eps);
  document.facts.push_back(fmt::format("Reference: MPFR, by {}", summary(check.notes)));
  document.facts.push_back(
      fmt::format("Its own uncertainty is about {} eps{}", figure(check.reference_eps),
                  check.notes.cross_checked ? ", checked against the other solver" : ""));
  for (const std::string& assumption : assumptions(check.notes, eps)) {
    document.facts.push_back("Note: " + assumption);
  }
  for (const verify::Slip slip : check.hints) document.advice.emplace_back(advice(slip));
  if (check.verdict == verify::Verdict::undecided && check.hints.empty()) {
    if (check.notes.rough_at) document.advice.push_back(roughness(*check.notes.rough_at) + ".");
    document.advice.emplace_back(
        "The samples of f do not fix the solution closely enough for this limit. Sample f more finely, best "
        "on the nodes of `besselcert nodes`, or raise --max-eps.");
  }
  if (check.verdict != verify::Verdict::pass && report.digits < 16) {
    document.advice.push_back(
        fmt::format("u is printed with at most {} digits, too few to show an error below that; print 17.",
                    report.digits));
  }
  Table worst{"Worst rows", {"line", "r", "u", "reference", "eps"}, 1};
  for (const verify::SolutionCheck::Row& row : check.worst) {
    worst.rows.push_back({{std::to_string(report.lines[row.index]), io::shortest(row.r), io::shortest(row.u),
                           reference::decimal_text(row.reference, 20), figure(row.eps)},
                          row.eps > check.limit_eps});
  }
  document.tables.push_back(std::move(worst));
  document.figures.push_back({"Error against r",
                              error_plot(check.by_r, check.limit_eps, "r", "error, in epsilons of max|u|"),
                              "Errors below 0.01 are drawn there, and infinite ones as triangles."});
  return document;
}

}  // namespace besselcert::report
