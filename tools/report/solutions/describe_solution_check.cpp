// check-solution.
#include <besselcert/verify/solutions.hpp>

#include <fmt/format.h>

#include <cmath>

#include "io/text/number.hpp"
#include "report/render/plot.hpp"
#include "report/solutions/convergence_text.hpp"
#include "report/solutions/describe_solution.hpp"
#include "report/solutions/solution_figures.hpp"
#include "report/solutions/solution_hints.hpp"

namespace besselcert::report {
namespace {

using verify::Verdict;

constexpr double eps = std::numeric_limits<double>::epsilon();

bool speaks_in_fractions(const SolutionsReport& all) { return all.relative || !all.limits.judge_error; }

std::string error_text(const SolutionsReport& all, double error_eps) {
  constexpr double large_error = 1e4;
  if (speaks_in_fractions(all)) return fmt::format("{:.3g}", error_eps * eps);
  return figure(error_eps) + " eps" +
         (error_eps > large_error ? fmt::format(", or {:.2g},", error_eps * eps) : "");
}

std::string covered(const verify::SolutionCheck& check) {
  return fmt::format("{:.0f}%", 100 * check.coverage);
}

std::string headline(const SolutionsReport& all) {
  const verify::SolutionCheck& check = all.finest().check;
  const std::string grid = std::isfinite(verify::detail::largest_error_eps(check))
                               ? " on the finest grid"
                               : " in " + all.finest().file;
  std::string text = fmt::format("the error of u{} is {} of {}", all.files.size() > 1 ? grid : "",
                                 error_text(all, check.error_eps), scale_text(check));
  if (check.derivative) {
    text += fmt::format(" and that of du/dr {} of its {}", error_text(all, check.derivative->error_eps),
                        check.norm == verify::Norm::l2 ? "norm" : "peak");
  }
  if (all.limits.judge_error) {
    text += fmt::format(", against a limit of {:g}", check.limit_eps * (all.relative ? eps : 1));
  }
  if (all.convergence.observed_order) {
    text += fmt::format("; the observed order is {:.2f}", *all.convergence.observed_order);
  }
  if (all.convergence.derivative_order) {
    text += fmt::format(" ({:.2f} for du/dr)", *all.convergence.derivative_order);
  }
  if (all.limits.min_order) text += fmt::format(", against at least {:g}", *all.limits.min_order);
  return text;
}

std::vector<std::string> facts(const SolutionsReport& all) {
  const verify::SolutionCheck& check = all.finest().check;
  std::vector<std::string> found;
  if (check.coverage < 1) found.push_back("Judged: only " + covered(check) + " of the domain");
  if (check.notes.up_to_constant) found.emplace_back("Judged: up to a constant, which the walls leave open");
  if (check.cell_averages) {
    found.emplace_back("Judged: as averages over the volumes of the cells around the radii");
  }
  if (check.magnification) found.push_back("Note: " + near_resonance(*check.magnification));
  if (all.problem) {
    found.push_back(fmt::format("Problem: n = {}, kappa = {}, {}", all.problem->order.to_string(),
                                complex_text(all.problem->kappa, all.problem->kappa_imag),
                                summary(*all.problem)));
    found.push_back(fmt::format("Reference: proven by Arb; the error above is right to within {:.1e} of {}",
                                check.reference_eps * eps, scale_text(check)));
    if (const int side = all.problem->kappa_imag.sign(); side != 0 && !all.problem->walls.outer) {
      found.push_back(fmt::format("At the open end u radiates as H{}; the conjugate of kappa gives H{}",
                                  side > 0 ? 2 : 1, side > 0 ? 1 : 2));
    }
    if (check.derivative) {
      found.push_back(fmt::format("du/dr is worst at r = {}{}", check.derivative->worst_r,
                                  check.derivative->skipped_axis
                                      ? ", and is not judged on the axis, where it may be unbounded"
                                      : ""));
    }
    return found;
  }
  found.push_back(fmt::format("Reference: MPFR, by {}", summary(check.notes)));
  found.push_back(fmt::format("Its own uncertainty is about {} eps{}", figure(check.reference_eps),
                              check.notes.cross_checked ? ", checked against the other solver" : ""));
  for (const std::string& assumption : assumptions(check.notes, eps)) found.push_back("Note: " + assumption);
  return found;
}

std::string why_undecided(const verify::SolutionCheck& check, io::Spelling spelling) {
  if (check.zeros_pass) {
    return check.limit_eps * eps >= 1 ? "A table of zeros would have passed too. Set a limit below max|u|."
                                      : "A table of zeros would have passed too, since the true u is 0 at "
                                        "all of these radii. Give radii, or a problem, where it is not.";
  }
  if (!check.proven && check.left_by_walls < 1) {
    return fmt::format(
        "The grid starts off the axis, and a source inside it would explain the difference. If there is "
        "none, pass {}.",
        spelled(spelling, "inner-radius", io::shortest(check.notes.extent.inner_radius)));
  }
  if (!check.proven) {
    return fmt::format(
        "The samples of f do not fix the solution closely enough for this limit: the reference is itself "
        "uncertain by {} eps. Give f as a formula with {}, or sample it more finely, best on the nodes of "
        "`besselcert nodes`.{}",
        figure(check.reference_eps), spelled(spelling, "source"),
        check.notes.rough_at ? " Also, " + roughness(*check.notes.rough_at) + "." : "");
  }
  if (check.open_defect > eps / 16) {
    return fmt::format(
        "The given solution misses the condition of an open end, by up to {:.1e} of max|u|. Name your wall, "
        "as "
        "with {}.",
        check.open_defect, spelled(spelling, "outer", "dirichlet"));
  }
  return "The error is too near the limit to tell, or u is negligible at all of these radii.";
}

Table worst_rows(const SolutionReport& report, bool relative, double limit_eps) {
  Table worst{"Worst rows", {"line", "r", "u", "reference", relative ? "error" : "eps"}, 1};
  for (const verify::SolutionCheck::Row& row : report.check.worst) {
    std::string truth = reference::decimal_text(row.reference, 20);
    if (row.reference_imag != 0) {
      truth += (row.reference_imag < 0 ? "" : "+") + reference::decimal_text(row.reference_imag, 20) + "j";
    }
    worst.rows.push_back(
        {{std::to_string(report.lines[row.index]), io::shortest(row.r), complex_text(row.u, row.u_imag),
          truth, relative ? fmt::format("{:.3g}", row.eps * eps) : figure(row.eps)},
         row.eps > limit_eps});
  }
  return worst;
}

Figure error_along_r(const SolutionsReport& all) {
  const verify::SolutionCheck& finest = all.finest().check;
  if (all.files.size() == 1 && !all.relative) {
    return {"Error against r",
            error_plot(finest.by_r, finest.limit_eps, "r", "error, in epsilons of " + scale_text(finest)),
            "Errors below 0.01 are drawn there, and infinite ones as triangles."};
  }
  Plot plot{.x_label = "r",
            .y_label = "error, relative to " + scale_text(finest),
            .x_scale = Scale::linear,
            .floor = eps / 100};
  if (all.limits.judge_error) plot.limit = finest.limit_eps * eps;
  for (const SolutionReport& file : all.files) {
    Series series{counted(file.lines.size(), "point"), plot.series.size(), Mark::dots};
    for (const verify::ErrorPoint& point : file.check.by_r) {
      series.points.emplace_back(point.x, point.error * eps);
    }
    plot.series.push_back(std::move(series));
  }
  return {"Error against r", to_svg(plot), "Infinite errors are drawn as triangles."};
}

}  // namespace

std::vector<std::string> advice(const SolutionsReport& all) {
  const verify::Convergence& convergence = all.convergence;
  const SolutionReport& finest = all.finest();
  std::vector<std::string> found;
  if (convergence.verdict == Verdict::pass) return found;
  if (!std::isfinite(verify::detail::largest_error_eps(finest.check))) {
    return {fmt::format("{} has a value of {} that is not finite, or is far too large.", finest.file,
                        std::isfinite(finest.check.error_eps) ? "du_dr" : "u")};
  }
  if (convergence.order_verdict == Verdict::fail) {
    found.push_back(fmt::format(
        "The observed order {:.2f}{} is below {:g}.", convergence.observed_order.value_or(0),
        convergence.derivative_order ? fmt::format(", or {:.2f} for du/dr,", *convergence.derivative_order)
                                     : "",
        all.limits.min_order.value_or(0)));
  }
  if (convergence.order_verdict == Verdict::undecided) {
    found.emplace_back(why_undecided(convergence.obstacle));
  }
  for (const std::string& cause : causes(all)) found.push_back(cause);
  const auto lacks_imag = [](const verify::SolutionCheck::Row& row) {
    return row.u_imag == 0 && abs(row.reference_imag) > abs(row.reference - row.u);
  };
  if (std::ranges::all_of(finest.check.worst, lacks_imag)) {
    found.emplace_back(
        "The true u is complex, but yours is real. Give its imaginary part in a column u_imag.");
  }
  const bool limit_is_loose = finest.check.zeros_pass && all.limits.min_order && finest.check.scale > 0;
  if (finest.check.verdict == Verdict::undecided && !limit_is_loose) {
    found.push_back(why_undecided(finest.check, all.spelling));
  }
  if (finest.check.digits < 16 && finest.check.error_eps * eps < std::pow(10.0, 2 - finest.check.digits)) {
    found.push_back(
        fmt::format("u is printed with at most {} digits, too few to show an error below that; print 17.",
                    finest.check.digits));
  }
  return found;
}

std::vector<std::string> warnings(const SolutionsReport& all) {
  std::vector<std::string> found;
  for (const SolutionReport& file : all.files) {
    if (file.check.coverage == 1) continue;
    found.push_back(fmt::format("only {} of the domain [{}, {}] was judged, since {} has no rows in the rest",
                                covered(file.check), file.check.notes.extent.inner_radius,
                                file.check.notes.radius, file.file));
  }
  return found;
}

Document describe(const SolutionsReport& report) {
  const SolutionReport& finest = report.finest();
  Document document{.verdict = report.convergence.verdict,
                    .subject = finest.file,
                    .headline = headline(report),
                    .facts = facts(report),
                    .advice = advice(report),
                    .figures = {error_along_r(report)}};
  add_solution_figures(report, document);
  if (report.files.size() > 1) {
    std::vector<GridName> names;
    names.reserve(report.files.size());
    for (const SolutionReport& file : report.files) names.push_back({file.file, file.lines.size()});
    add_convergence(document, report.convergence.grids, names, report.limits.min_order, "spacing in r",
                    scale_text(finest.check));
  }
  document.tables.push_back(worst_rows(
      finest, speaks_in_fractions(report),
      report.limits.judge_error ? finest.check.limit_eps : std::numeric_limits<double>::infinity()));
  document.tables.back().page_only = report.files.size() > 1;
  return document;
}

}  // namespace besselcert::report
