// solve and check-solution.
#include <fmt/format.h>

#include "io/number.hpp"
#include "report/describe.hpp"
#include "report/plot.hpp"

namespace besselcert::report {

std::string summary(const verify::SolveNotes& notes) {
  const std::string solver = notes.method == verify::Method::hankel
                                 ? fmt::format("the hankel solver with {} modes", notes.modes)
                                 : "the panel solver";
  std::string grid = notes.grid == verify::GridKind::chebyshev ? "Chebyshev blocks"
                     : notes.grid == verify::GridKind::dht     ? "DHT nodes"
                                                               : "a general grid";
  if (notes.grid != verify::GridKind::chebyshev && notes.degree > 0) {
    grid += fmt::format(" (local interpolation of degree {})", notes.degree);
  }
  return fmt::format("{} on {}, R = {}", solver, grid, notes.radius);
}

std::vector<std::string> warnings(const verify::SolveNotes& notes, double precision) {
  const double noticeable = 256 * precision;
  std::vector<std::string> found;
  if (notes.edge > noticeable) {
    found.push_back(fmt::format(
        "f does not vanish at R (it is {:.1e} of its peak there), and is taken as 0 beyond{}", notes.edge,
        notes.method == verify::Method::hankel
            ? "; the hankel solver then converges slowly, so try --method panel"
            : ""));
  }
  if (notes.uncertainty > noticeable) {
    found.push_back(fmt::format(
        "f is unresolved: u may be off by {:.1e} of its peak; sample f more finely, or with more digits{}",
        notes.uncertainty,
        notes.modes > 0 && notes.grid != verify::GridKind::dht ? ", or raise --modes" : ""));
  }
  return found;
}

Document describe(const SolutionReport& report) {
  const verify::SolutionCheck& check = report.check;
  Document document{.verdict = check.verdict, .subject = report.file, .headline = {}};
  document.headline = fmt::format("the error of u is {} eps of max|u|, against a limit of {:g}",
                                  figure(check.error_eps), check.limit_eps);
  document.facts.push_back(fmt::format("Reference: MPFR, by {}", summary(check.notes)));
  document.facts.push_back(
      fmt::format("Its own uncertainty is about {} eps{}", figure(check.reference_eps),
                  check.notes.cross_checked ? ", checked against the other solver" : ""));
  if (check.verdict == verify::Verdict::undecided) {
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
