#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "report/describe.hpp"
#include "report/render/plot.hpp"

namespace besselcert::report {
namespace {

using verify::CaseResult;
using verify::Cause;
using verify::Verdict;

constexpr std::size_t failures_shown = 4;

std::string problem_label(const verify::Case& c) {
  return c.problem == reference::Problem::cylinder ? fmt::format("cylinder, {}", name(c.z))
                                                   : std::string(name(c.problem));
}

std::string case_label(const verify::Case& c) {
  std::string text = fmt::format("{}, {} on {} nodes, n = {}, kappa = {}", problem_label(c), name(c.method),
                                 name(c.nodes), c.order, c.kappa);
  if (c.problem == reference::Problem::paper) text += fmt::format(", beta = {}", c.beta);
  if (const auto& wall = c.walls.outer) {
    text += wall->beta == 0 ? ", Dirichlet" : wall->alpha == 0 ? ", Neumann" : ", Robin";
  }
  return text;
}

std::string discretisation_advice(const CaseResult& result) {
  const verify::Diagnosis& diagnosis = result.diagnosis;
  const verify::Case& c = result.tested;
  if (diagnosis.stage) {
    return fmt::format("the {} stage is wrong in MPFR too, so its formula is at fault; please report this",
                       name(*diagnosis.stage));
  }
  if (diagnosis.source_reaches_edge) {
    const bool never_vanishes =
        c.problem == reference::Problem::power || c.problem == reference::Problem::formula;
    return never_vanishes ? "f does not vanish at R, so the series converges slowly; use --method panel"
                          : fmt::format("f is cut off at R; raise --radius from {}", c.radius);
  }
  std::vector<std::string> flags;
  if (diagnosis.too_few_modes) flags.push_back(fmt::format("--modes from {}", c.modes));
  if (diagnosis.too_few_blocks) flags.push_back(fmt::format("--blocks from {}", c.blocks));
  if (flags.empty()) return "f looks resolved, so suspect a formula that both precisions share";
  return fmt::format("the problem is under-resolved; raise {}", fmt::join(flags, " and "));
}

std::string rounding_advice(const CaseResult& result) {
  if (const std::optional<verify::Stage> stage = result.diagnosis.stage) {
    return fmt::format("the {} stage differs from MPFR by {} {}; please report this", name(*stage),
                       figure(result.stage(*stage).value_or(0)), measured_in_ulps(*stage) ? "ULP" : "eps");
  }
  const std::string split = fmt::format("the solver's own rounding is {} eps, and rounding f costs {}",
                                        figure(result.rounding_eps), figure(result.input_eps));
  const bool beyond_default = result.rounding_eps > default_limit_eps(result.tested);
  return split + (beyond_default ? "; no single stage stands out; please report this"
                                 : "; if the limit is below the default, raise --max-eps");
}

std::vector<std::string> error_cells(const CaseResult& r) {
  return {figure(r.error_eps),
          fmt::format("{:g}{}", r.limit_eps - r.conditioning_eps, r.conditioning_eps > 0 ? "+input" : ""),
          figure(r.discretisation_eps),
          figure(r.input_eps),
          figure(r.rounding_eps),
          r.derivative_eps ? figure(*r.derivative_eps) : "-"};
}

void append(std::vector<std::string>& cells, const std::vector<std::string>& more) {
  cells.insert(cells.end(), more.begin(), more.end());
}

const std::vector<std::string>& error_columns() {
  static const std::vector<std::string> columns{"error", "limit",    "discretisation",
                                                "input", "rounding", "du/dr"};
  return columns;
}

/// Each figure's worst over some cases.
struct Worst {
  CaseResult figures;
  std::size_t cases = 0;
  double lowest_order = HUGE_VAL;
  double highest_order = 0;

  void add(const CaseResult& r) {
    if (cases++ == 0) figures = r;
    figures.verdict = worse(figures.verdict, r.verdict);
    for (const auto member : {&CaseResult::error_eps, &CaseResult::discretisation_eps, &CaseResult::input_eps,
                              &CaseResult::rounding_eps, &CaseResult::solver_eps}) {
      figures.*member = std::max(figures.*member, r.*member);
    }
    figures.derivative_eps = std::max(figures.derivative_eps, r.derivative_eps);
    for (const verify::Stage stage : verify::all_stages) {
      figures.stage(stage) = std::max(figures.stage(stage), r.stage(stage));
    }
    lowest_order = std::min(lowest_order, r.tested.order);
    highest_order = std::max(highest_order, r.tested.order);
  }
};

Table summary_table(std::span<const CaseResult> cases) {
  std::map<std::tuple<verify::Method, reference::Problem, verify::Nodes, AxialBoundary, bool>, Worst> groups;
  for (const CaseResult& r : cases) {
    groups[{r.tested.method, r.tested.problem, r.tested.nodes, r.tested.z, r.conditioning_eps > 0}].add(r);
  }
  Table table{"Worst errors, in epsilons of max|u|", {"problem", "method", "nodes", "orders", "cases"}, 4};
  append(table.columns, error_columns());
  for (const auto& [key, worst] : groups) {
    const verify::Case& c = worst.figures.tested;
    const std::string orders = worst.lowest_order == worst.highest_order
                                   ? fmt::format("{}", c.order)
                                   : fmt::format("{}..{}", worst.lowest_order, worst.highest_order);
    Table::Row row{{problem_label(c), std::string(name(c.method)), std::string(name(c.nodes)), orders,
                    std::to_string(worst.cases)},
                   worst.figures.verdict != Verdict::pass};
    append(row.cells, error_cells(worst.figures));
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table case_table(std::span<const CaseResult> cases) {
  Table table{.title = "Every case",
              .columns = {"case", "problem", "method", "nodes", "n", "kappa", "beta", "R", "M", "N"},
              .text_columns = 4,
              .page_only = true};
  append(table.columns, error_columns());
  for (const CaseResult& r : cases) {
    const verify::Case& c = r.tested;
    Table::Row row{{std::to_string(table.rows.size() + 1), problem_label(c), std::string(name(c.method)),
                    std::string(name(c.nodes))},
                   r.verdict != Verdict::pass};
    for (const double number :
         {c.order, c.kappa, c.beta, c.radius, static_cast<double>(c.modes), static_cast<double>(c.blocks)}) {
      row.cells.push_back(fmt::format("{:g}", number));
    }
    append(row.cells, error_cells(r));
    table.rows.push_back(std::move(row));
  }
  return table;
}

std::vector<Figure> figures(std::span<const CaseResult> cases) {
  constexpr double floor = 1e-3;
  Plot causes{"case",
              "error, in epsilons",
              {{"rounding", 0}, {"input", 2}, {"discretisation", 1}},
              Scale::categorical,
              {},
              floor};
  Plot stages{"case", "difference from MPFR", {}, Scale::categorical, {}, floor};
  for (const verify::Stage stage : verify::all_stages) {
    stages.series.push_back({std::string(name(stage)), stages.series.size()});
  }
  std::vector<verify::ErrorPoint> shares;
  for (const CaseResult& r : cases) {
    const auto number = static_cast<double>(shares.size() + 1);
    const std::array errors{r.rounding_eps, r.input_eps, r.discretisation_eps};
    for (std::size_t i = 0; i < errors.size(); ++i) {
      causes.series[i].points.emplace_back(number, errors.at(i));
    }
    for (std::size_t i = 0; i < r.stages.size(); ++i) {
      if (const std::optional<double>& difference = r.stages.at(i)) {
        stages.series[i].points.emplace_back(number, *difference);
      }
    }
    shares.push_back({r.tested.order, r.tested.kappa, r.error_eps});
  }
  const double limit = std::ranges::min(cases, {}, &CaseResult::limit_eps).limit_eps;
  causes.limit = limit;
  return {{"Error by cause", to_svg(causes),
           "Cases are numbered as in the last table. The line is the strictest limit, and anything below "
           "0.001 is drawn there."},
          {"Error by stage", to_svg(stages),
           "Zeros, ratios and products are in ULP, entry by entry. The others are in epsilons of the largest "
           "entry."},
          {"Error over order and kappa", error_map(shares, limit, "kappa"),
           "In epsilons. Where cases coincide, the worst is shown."}};
}

}  // namespace

std::string advice(const CaseResult& result) {
  switch (result.diagnosis.cause) {
    case Cause::discretisation:
      return "discretisation: " + discretisation_advice(result);
    case Cause::input:
      return fmt::format(
          "input: the problem's conditioning makes the rounding of f cost {} eps, and the solver adds {}; "
          "raise --max-eps, or leave it out to judge the solver alone",
          figure(result.input_eps), figure(result.solver_eps));
    case Cause::rounding:
      return "rounding: " + rounding_advice(result);
    case Cause::range:
      return "range: f or u lies outside the normal range of the type, so the solver cannot be judged; scale "
             "the problem";
    case Cause::empty:
      return result.limit_eps > default_limit_eps(result.tested)
                 ? fmt::format("empty: with a limit of {} eps, u = 0 would have passed too",
                               figure(result.limit_eps))
                 : "empty: the true u is 0 at every node, so nothing was judged";
    case Cause::none:
      break;
  }
  return "";
}

Document describe(const Certificate& certificate) {
  const std::span<const CaseResult> cases = certificate.cases;
  Worst worst;
  std::vector<const CaseResult*> failures;
  for (const CaseResult& r : cases) {
    worst.add(r);
    if (r.verdict != Verdict::pass) failures.push_back(&r);
  }
  Document document{.verdict = overall(cases),
                    .subject = fmt::format("Certificate of the solvers in {}", name(certificate.type)),
                    .headline = {}};
  document.headline = fmt::format("{} of {} in {} within their limits; the worst error is {} eps",
                                  cases.size() - failures.size(), counted(cases.size(), "case"),
                                  name(certificate.type), figure(worst.figures.error_eps));
  if (const auto ill = std::ranges::count_if(
          cases,
          [](const CaseResult& r) { return r.conditioning_eps > 0 && r.diagnosis.cause != Cause::range; });
      ill > 0) {
    document.headline += fmt::format(", or {} without the rounding of f", figure(worst.figures.solver_eps));
    document.facts.push_back(
        fmt::format("Conditioning: in {} f cancels in u, and rounding f costs any solver up to {} eps",
                    counted(static_cast<std::size_t>(ill), "case"), figure(worst.figures.input_eps)));
  }
  std::vector<std::string> stages;
  for (const verify::Stage stage : verify::all_stages) {
    if (const auto& difference = worst.figures.stage(stage)) {
      stages.push_back(
          fmt::format("{} {} {}", name(stage), figure(*difference), measured_in_ulps(stage) ? "ULP" : "eps"));
    }
  }
  if (!stages.empty()) document.facts.push_back(fmt::format("Stages: {}", fmt::join(stages, ", ")));
  document.tables = {summary_table(cases), case_table(cases)};
  document.figures = figures(cases);

  std::ranges::stable_sort(failures, std::greater<>(), &CaseResult::error_eps);
  for (const CaseResult* r : std::span(failures).first(std::min(failures.size(), failures_shown))) {
    const bool only_derivative =
        r->error_eps <= r->limit_eps && r->derivative_eps > verify::derivative_allowance * r->limit_eps;
    document.advice.push_back(
        fmt::format("{}: {}{} eps\n  {}", case_label(r->tested), only_derivative ? "du/dr " : "",
                    figure(only_derivative ? r->derivative_eps.value_or(0) : r->error_eps), advice(*r)));
  }
  if (failures.size() > failures_shown) {
    document.advice.push_back(fmt::format("{} more did not pass; --json and --html list them all.",
                                          failures.size() - failures_shown));
  }
  document.footnote =
      fmt::format("Measured against Arb and {}-digit MPFR on these cases; not a proof for all inputs.",
                  certificate.digits);
  return document;
}

}  // namespace besselcert::report
