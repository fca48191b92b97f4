#include "report/fields/describe_field.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report/fields/error_planes.hpp"
#include "report/solutions/convergence_text.hpp"

namespace besselcert::report {
namespace field_text {
namespace {

using verify::Verdict;
using verify::fields::FieldCheck;
using verify::fields::Hint;
using verify::fields::Region;

constexpr double double_eps = std::numeric_limits<double>::epsilon();
constexpr std::array<std::string_view, 3> coordinates{"r", "theta", "z"};

std::string headline(const FieldReport& report) {
  const FieldCheck& check = report.check;
  std::string text =
      fmt::format("the error of u{} is {:.3g} of {}",
                  report.files.size() > 1 && check.not_finite == 0 ? " on the finest grid" : "",
                  check.finest().error_eps * double_eps, scale_text(report));
  if (check.limits.judge_error) {
    text += fmt::format(", against a limit of {:.3g}", check.finest().limit_eps * double_eps);
  }
  if (check.convergence.observed_order) {
    text += fmt::format("; the observed order is {:.2f}", *check.convergence.observed_order);
  }
  if (check.limits.min_order) text += fmt::format(", against at least {:g}", *check.limits.min_order);
  return text;
}

std::string boundaries(const verify::fields::FieldProblem& problem) {
  const verify::fields::Cylinder& cylinder = problem.cylinder;
  const std::string ends =
      has_caps(cylinder.z) ? fmt::format("{} caps", name(cylinder.z)) : fmt::format("z {}", name(cylinder.z));
  if (!cylinder.wall) return "no wall and " + ends;
  const auto [alpha, beta, value] = *cylinder.wall;
  const std::string held = beta == 0 && alpha == 1   ? "u"
                           : alpha == 0 && beta == 1 ? "du/dr"
                                                     : fmt::format("{} u + {} du/dr", alpha, beta);
  if (problem.given == reference::Given::solution) {
    return fmt::format("{} given on the wall and {}", held, ends);
  }
  return fmt::format("{} = {} on the wall and {}", held, value, ends);
}

std::string_view whereabouts(Region region) {
  constexpr std::array<std::string_view, 4> phrases{"at the axis", "at the wall", "at the caps", "inside"};
  return phrases.at(static_cast<std::size_t>(region));
}

std::vector<std::string> facts(const FieldReport& report) {
  const FieldCheck& check = report.check;
  const verify::SolutionCheck& finest = check.finest();
  const auto* formula = std::get_if<verify::fields::FieldFormula>(&report.problem.stated);
  std::vector<std::string> found{fmt::format(
      "Problem: {} {}, R = {}, L = {}, with {}", report.problem.given == reference::Given::source ? "f" : "u",
      formula != nullptr ? "= " + formula->text() : "from " + report.source_file,
      report.problem.cylinder.radius, report.problem.cylinder.length, boundaries(report.problem))};
  const double uncertainty = finest.reference_eps * double_eps;
  found.push_back(
      check.reference_mesh ? fmt::format("Reference: our solver on {} points; its estimated error is {:.1e}",
                                         fmt::join(*check.reference_mesh, " x "), uncertainty)
      : finest.proven
          ? fmt::format("Reference: proven by Arb; the error above is right to within {:.1e}", uncertainty)
          : fmt::format("Reference: the formula, whose limit is only estimated where it has no value; to "
                        "about {:.1e}",
                        uncertainty));
  if (report.problem.remove_mean) {
    found.push_back(fmt::format("{:.15g} was taken from f", check.removed_mean));
  }
  if (finest.notes.up_to_constant) {
    found.emplace_back("u is judged up to a constant, since only slopes are given");
  }
  if (finest.coverage < 1) {
    found.push_back(fmt::format("Judged: only {:.0f}% of the cylinder", 100 * finest.coverage));
  }
  if (finest.error_eps > 0) {
    found.push_back(fmt::format(
        "The error is largest {}{}", whereabouts(check.region),
        check.mode ? fmt::format(", and in the mode m = {}, l = {}", check.mode->m, check.mode->l) : ""));
  }
  return found;
}

std::string shift_advice(const Hint& hint, io::Spelling spelling) {
  if (hint.mesh) {
    return fmt::format(
        "u fits the {} of the cells, and not the mesh that was stated. Pass {}, or shift your points.",
        name(*hint.mesh), spelled(spelling, "mesh", name(*hint.mesh)));
  }
  std::vector<std::string> shifts;
  for (std::size_t axis = 0; axis < coordinates.size(); ++axis) {
    if (hint.shift[axis] != 0) {
      shifts.push_back(fmt::format("{} in {}", hint.shift[axis] > 0 ? "higher" : "lower", coordinates[axis]));
    }
  }
  return fmt::format("u fits the solution at points half a cell {}. Check where your values lie.",
                     fmt::join(shifts, " and "));
}

std::string boundary_advice(const Hint& hint, const FieldReport& report) {
  const bool is_wall = hint.kind == verify::fields::HintKind::wall;
  const std::string_view place = is_wall                               ? "the wall"
                                 : has_caps(report.problem.cylinder.z) ? "the caps"
                                                                       : "the ends in z";
  if (hint.first_order) {
    return fmt::format(
        "u solves the equation, but the condition at {} is met only to first order, as when a value "
        "is set at the centre of a cell, or a slope is a one-sided difference.",
        place);
  }
  const bool is_open =
      is_wall ? !report.problem.cylinder.wall : report.problem.cylinder.z == AxialBoundary::free_space;
  return fmt::format(
      "u solves the equation, but with another condition at {}. Check yours, and state it with {}.{}", place,
      spelled(report.spelling, is_wall ? "outer" : "z"),
      is_open && report.problem.given == reference::Given::solution
          ? " Without a boundary there, the formula must be the solution that decays outside."
          : "");
}

std::string why_error_undecided(const FieldReport& report) {
  const verify::SolutionCheck& finest = report.check.finest();
  if (finest.zeros_pass) {
    return finest.limit_eps * double_eps >= 1 ? "A field of zeros would have passed too. Set a limit below 1."
                                              : "A field of zeros would have passed too. Give points, or a "
                                                "problem, at which the true u varies.";
  }
  if (!report.check.reference_mesh) return "The error is too near the limit to tell.";
  const std::optional<std::size_t> direction = report.check.least_resolved;
  return fmt::format(
      "The reference is itself uncertain by {:.1e}, too much to tell on which side of the limit the error "
      "lies. {}",
      finest.reference_eps * double_eps,
      direction ? fmt::format("It is least certain in {}. A formula for u, given by {}, needs no solve.",
                              coordinates.at(*direction), spelled(report.spelling, "solution"))
                : "Give f as a formula, or on a finer mesh.");
}

std::vector<std::string> order_advice(const FieldReport& report) {
  const FieldCheck& check = report.check;
  if (check.unevenly_refined) {
    return {
        "The directions are refined by different factors, and the order depends on which of them counts. "
        "Refine them alike."};
  }
  if (check.convergence.order_verdict == Verdict::undecided) {
    return {std::string(why_undecided(check.convergence.obstacle))};
  }
  if (check.convergence.order_verdict == Verdict::pass) return {};
  std::vector<std::string> found{fmt::format("The observed order {:.2f} is below {:g}.",
                                             check.convergence.observed_order.value_or(0),
                                             check.limits.min_order.value_or(0))};
  for (std::size_t axis = 0; axis < coordinates.size(); ++axis) {
    if (check.refined[axis] || report.finest().user.field.points.axes[axis].size() == 1) continue;
    found.push_back(fmt::format("The grids are not refined in {}, so any error from that direction stays.",
                                coordinates[axis]));
  }
  return found;
}

Table worst_points(const FieldReport& report) {
  const FieldCheck& check = report.check;
  const double limit = check.limits.judge_error && check.finest().norm == verify::Norm::max
                           ? check.finest().limit_eps * double_eps
                           : HUGE_VAL;
  Table table{"Worst points", {"place", "r", "theta", "z", "u", "reference", "error"}, 1};
  table.page_only = report.files.size() > 1;
  for (const verify::fields::PointError& worst : check.worst) {
    Table::Row row{{report.finest().place(worst.index)}, worst.error > limit};
    for (const double x : worst.point) row.cells.push_back(fmt::format("{:.6g}", x));
    row.cells.insert(row.cells.end(), {io::shortest(worst.u), io::shortest(worst.reference),
                                       fmt::format("{:.3g}", worst.error)});
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table by_region(const FieldCheck& check) {
  Table table{"The error by region", {"region", "largest error"}, 1};
  table.page_only = true;
  for (std::size_t region = 0; region < check.by_region.size(); ++region) {
    if (const std::optional<double> error = check.by_region[region]) {
      table.rows.push_back({{std::string(name(static_cast<Region>(region))), fmt::format("{:.3g}", *error)}});
    }
  }
  return table;
}

std::vector<Figure> planes(const FieldReport& report) {
  const FieldCheck& check = report.check;
  const auto caption = [&](const verify::fields::ErrorPlane& plane, std::string_view across) {
    const std::string meaning =
        "The colour is u less the reference, relative to " + scale_text(report) + ". ";
    if (!report.finest().user.has_angles && across == "theta") return meaning + "The field has no angles.";
    return meaning +
           (plane.at
                ? fmt::format("The plane {} = {:.4g} goes through the worst point.", across, *plane.at)
                : fmt::format("Each cell shows the worst of its points, at any {}. Grey cells have none.",
                              across));
  };
  return {{"The error in r and z", meridian_svg(check.meridian), caption(check.meridian, "theta")},
          {"The error in r and theta", section_svg(check.section), caption(check.section, "z")}};
}

}  // namespace
}  // namespace field_text

std::string scale_text(const FieldReport& report) {
  const verify::SolutionCheck& finest = report.check.finest();
  if (finest.norm == verify::Norm::l2) {
    return finest.notes.up_to_constant ? "the L2 norm of u about its mean" : "the L2 norm of u";
  }
  return finest.notes.up_to_constant ? "half the range of u" : "max|u|";
}

std::string advice(const verify::fields::Hint& hint, const FieldReport& report) {
  using enum verify::fields::HintKind;
  switch (hint.kind) {
    case factor:
      return fmt::format(
          "u is about {:.4g} times the solution. Check the factor in front of f, and your units.",
          hint.factor);
    case sign_of_source:
      return "u has the opposite sign. Here the Laplacian of u is f, not -f.";
    case wall:
    case cap:
      return field_text::boundary_advice(hint, report);
    case half_cell_shift:
      return field_text::shift_advice(hint, report.spelling);
    case swapped_axes: {
      std::vector<std::string_view> order;
      for (const std::size_t axis : hint.axes) {
        if (axis != verify::fields::along_theta || report.finest().user.has_angles) {
          order.push_back(field_text::coordinates.at(axis));
        }
      }
      return fmt::format("The axes are swapped: u fits if their order is ({}). It must be ({}).",
                         fmt::join(order, ", "), order.size() == 3 ? "r, theta, z" : "r, z");
    }
    case other_limit:
      return "The error does not fall as the grid is refined, so u converges to another function. Check the "
             "terms of the Laplacian, such as (1/r) du/dr.";
  }
  return {};
}

std::vector<std::string> advice(const FieldReport& report) {
  const verify::fields::FieldCheck& check = report.check;
  const verify::SolutionCheck& finest = check.finest();
  if (check.convergence.verdict == verify::Verdict::pass) return {};
  if (!std::isfinite(finest.error_eps)) {
    const verify::fields::PointError& first = check.worst.front();
    return {fmt::format(
        "{} has a value that is {}: u is {} at {}.", report.finest().name,
        check.not_finite > 0 ? fmt::format("not finite ({} in all)", check.not_finite) : "far too large",
        std::isnan(first.u)   ? "NaN"
        : std::isinf(first.u) ? "infinite"
                              : io::shortest(first.u),
        report.finest().place(first.index))};
  }
  std::vector<std::string> found = field_text::order_advice(report);
  for (const verify::fields::Hint& hint : check.hints) found.push_back(advice(hint, report));
  const bool order_decides = check.limits.min_order && (finest.zeros_pass || !check.limits.judge_error);
  if (finest.verdict == verify::Verdict::undecided && !order_decides) {
    found.push_back(field_text::why_error_undecided(report));
  }
  const double error = finest.error_eps * field_text::double_eps;
  if (finest.digits < 16 && error > 0 && error < std::pow(10.0, 2 - finest.digits) && finest.digits > 3) {
    found.push_back(
        fmt::format("u is printed with at most {} digits, too few to show an error below that; print 17.",
                    finest.digits));
  }
  if (!check.limits.min_order && finest.limit_eps == verify::default_solution_eps && check.hints.empty()) {
    found.push_back(fmt::format("This limit asks for every digit of a double. Set your own with {} or {}.",
                                spelled(report.spelling, "max-rel"), spelled(report.spelling, "min-order")));
  }
  return found;
}

std::vector<std::string> warnings(const FieldReport& report) {
  std::vector<std::string> found;
  for (std::size_t i = 0; i < report.files.size(); ++i) {
    const double coverage = report.check.checks[i].coverage;
    if (coverage == 1) continue;
    found.push_back(fmt::format("only {:.0f}% of the cylinder was judged, since {} has no points in the rest",
                                100 * coverage, report.files[i].name));
  }
  return found;
}

Document describe(const FieldReport& report) {
  Document document{.verdict = report.check.convergence.verdict,
                    .subject = report.finest().name,
                    .headline = field_text::headline(report),
                    .facts = field_text::facts(report),
                    .advice = advice(report),
                    .figures = field_text::planes(report)};
  if (report.files.size() > 1) {
    std::vector<GridName> names;
    names.reserve(report.files.size());
    for (const io::FieldFile& file : report.files) {
      names.push_back({file.name, file.user.field.values.size()});
    }
    add_convergence(document, report.check.convergence.grids, names, report.check.limits.min_order,
                    "spacing, as a fraction of the cylinder", scale_text(report));
  }
  document.tables.push_back(field_text::by_region(report.check));
  document.tables.push_back(field_text::worst_points(report));
  return document;
}

}  // namespace besselcert::report
