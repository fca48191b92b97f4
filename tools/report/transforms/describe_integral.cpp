#include "report/transforms/describe_integral.hpp"

#include <besselcert/reference/true_values.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "io/text/number.hpp"
#include "io/text/point_text.hpp"
#include "report/render/plot.hpp"

namespace besselcert::report {
namespace {

using reference::IntegralConvention;
using verify::IntegralCheck;
using verify::IntegralHint;

std::string_view integrand_text(IntegralConvention convention) {
  switch (convention) {
    case IntegralConvention::gsl:
    case IntegralConvention::hankel_jl:
      return "f(r) J(n, kr) r dr";
    case IntegralConvention::pyhank:
      return "2 pi f(r) J(n, kr) r dr";
    case IntegralConvention::scipy_fht:
      return "f(r) J(n, kr) k dr";
    case IntegralConvention::plain:
      return "f(r) J(n, kr) dr";
    case IntegralConvention::spherical:
      return "f(r) sph_j(n, kr) r^2 dr";
  }
  return {};
}

std::string integral_factor_text(std::complex<double> factor) {
  constexpr double pi = std::numbers::pi;
  const std::array<NamedFactor, 8> known{{{pi, "pi"},
                                          {2 * pi, "2 pi"},
                                          {4 * pi, "4 pi"},
                                          {2 * pi * pi, "2 pi^2"},
                                          {4 * pi * pi, "4 pi^2"},
                                          {std::sqrt(pi / 2), "sqrt(pi/2)"},
                                          {std::sqrt(2 * pi), "sqrt(2 pi)"},
                                          {std::pow(2 * pi, 1.5), "(2 pi)^1.5"}}};
  return factor_text(factor, known, 6);
}

std::string integral_cause(const IntegralHint& hint, const IntegralReport& report) {
  using enum IntegralHint::Kind;
  const std::string times = hint.factor == 1.0 ? "" : ", times " + integral_factor_text(hint.factor);
  const std::string pass = "; pass " + spelled(report.spelling, "convention", name(hint.convention));
  const bool is_spherical = report.problem.convention == IntegralConvention::spherical;
  switch (hint.kind) {
    case factor:
      return "the values are the true ones times " + integral_factor_text(hint.factor);
    case convention:
      return fmt::format("the values are in another convention, the integral of {}{}{}",
                         integrand_text(hint.convention), times, pass);
    case kernel:
      return fmt::format("the values have the {} for the {}{}{}",
                         is_spherical ? "cylindrical kernel J" : "spherical kernel j",
                         is_spherical ? "spherical j" : "cylindrical J", times,
                         hint.convention == report.problem.convention ? "" : pass);
    case power_of_k:
      return fmt::format("the values are the true ones times k^{:g}{}", hint.number, times);
    case order:
      return fmt::format("the values are those of order {:g}{}, not {}", hint.number, times,
                         report.problem.order.to_string());
    case frequency:
      return fmt::format(
          "the values are those at {}{}: a frequency was taken for a wavenumber, or the reverse",
          hint.number > 1 ? "2 pi k" : "k/(2 pi)", times);
    case shifted_grid:
      return fmt::format(
          "the grid is shifted by {:.4g} in ln k: the values are those at {:.7g} k. Look at the "
          "offset of the logarithmic grid",
          std::log(hint.number), hint.number);
    case range_end:
      return fmt::format(
          "the range of r is cut short: the values are those of an integral that ends at r = {:.4g}",
          hint.number);
    case range_start:
      return fmt::format(
          "the range of r is cut short: the values are those of an integral that starts at r = {:.4g}",
          hint.number);
    case discretisation:
      return "the sum is computed well, but is itself this far from the integral. Either more modes are "
             "needed to "
             "resolve f, or the column f does not hold this formula";
    case empty:
      if (report.check.rows.empty()) return "no row lies in the range of " + spelled(report.spelling, "k");
      return "values of 0 would have passed too, so nothing was judged. Either the transform is 0 at these "
             "k, or " +
             spelled(report.spelling, "max-rel") + " allows an error of 100%";
    case unproven:
      return fmt::format(
          "at k = {} the transform is 0, or too small to be enclosed as closely as the limit needs",
          io::shortest(hint.number));
  }
  return {};
}

Table worst_integral_rows(const IntegralReport& report) {
  constexpr std::size_t shown = 5;
  std::vector<const IntegralCheck::Row*> rows;
  rows.reserve(report.check.rows.size());
  for (const IntegralCheck::Row& row : report.check.rows) rows.push_back(&row);
  std::ranges::stable_sort(rows, std::greater<>(),
                           [](const IntegralCheck::Row* row) { return std::pair(row->verdict, row->error); });
  rows.resize(std::min(rows.size(), shown));
  Table table{"Worst rows", {"line", "k", "transform", "integral", "error"}, 1};
  for (const IntegralCheck::Row* row : rows) {
    std::string value = io::shortest(static_cast<double>(row->real));
    if (row->imag != 0) value = io::complex_text(value, io::shortest(static_cast<double>(row->imag)));
    // Only digits that are proven.
    const auto& [centre, radius] = row->truth;
    const double digits = std::min(17.0, std::log10(static_cast<double>(abs(centre) / radius)));
    const std::string truth =
        radius == 0 && centre == 0 ? "0"
        : digits >= 2              ? reference::decimal_text(centre, static_cast<int>(digits))
        : isfinite(radius) ? "within " + reference::decimal_text(2 * (abs(centre) + radius), 1) + " of 0"
                           : "unknown";
    table.rows.push_back({{std::to_string(report.lines[row->index]), row->k.to_string(), value, truth,
                           fmt::format("{:.3g}", row->error)},
                          row->verdict != verify::Verdict::pass});
  }
  return table;
}

/// Of a long table, the worst row of each stretch.
std::vector<const IntegralCheck::Row*> plotted_rows(const IntegralCheck& check) {
  constexpr std::size_t most = 1500;
  const std::size_t stride = 1 + check.rows.size() / most;
  std::vector<const IntegralCheck::Row*> rows;
  for (std::size_t first = 0; first < check.rows.size(); first += stride) {
    const auto some = std::span(check.rows).subspan(first, std::min(stride, check.rows.size() - first));
    rows.push_back(&*std::ranges::max_element(some, std::less<>(), &IntegralCheck::Row::error));
  }
  return rows;
}

std::vector<Figure> integral_figures(const IntegralCheck& check) {
  constexpr std::size_t dark = 5;
  const double floor = std::min(1e-18, check.limits.max_rel > 0 ? check.limits.max_rel / 100 : 1);
  const std::vector<Series> yours{{"yours, within the limit"}, {"yours, not", alarm_colour}};
  Plot values{.x_label = "k", .y_label = "F(k)", .series = yours, .y_scale = Scale::linear};
  values.series.push_back({"the integral", dark, Mark::curve});
  Plot sizes = values;
  sizes.y_label = "|F(k)|";
  sizes.y_scale = Scale::logarithmic;
  const auto peak = static_cast<double>(check.peak);
  sizes.floor = std::max(peak * floor, std::numeric_limits<double>::min());
  Plot errors{.x_label = "k",
              .y_label = check.limits.pointwise ? "error, relative to |F(k)|" : "error, relative to max|F|",
              .series = yours,
              .limit = check.limits.max_rel > 0 ? std::optional(check.limits.max_rel) : std::nullopt,
              .floor = floor};
  for (const IntegralCheck::Row* row : plotted_rows(check)) {
    const double k = row->k.nearest();
    const auto value = static_cast<double>(row->real);
    const auto truth = static_cast<double>(row->truth.value);
    const std::size_t side = row->verdict == verify::Verdict::pass ? 0 : 1;
    // A wild value must not flatten the curve.
    values.series[side].points.emplace_back(k, std::abs(value) > 10 * peak ? value * HUGE_VAL : value);
    values.series[2].points.emplace_back(k, truth);
    sizes.series[side].points.emplace_back(k, std::abs(value));
    sizes.series[2].points.emplace_back(k, std::abs(truth));
    errors.series[side].points.emplace_back(k, row->error);
  }
  return {{"Your transform over the true one", to_svg(values),
           "Values beyond ten times the true peak are drawn as triangles."},
          {"Their sizes", to_svg(sizes), fmt::format("Sizes below {:g} of the peak are drawn there.", floor)},
          {"Error along k", to_svg(errors),
           fmt::format("Errors below {:g} are drawn there, and infinite ones as triangles.", floor)}};
}

}  // namespace

std::string trusted_range(const IntegralCheck& check) {
  if (!check.trusted) return "No range of k can be trusted";
  const IntegralCheck::Run& run = *check.trusted;
  return fmt::format("Trusted: k from {:.6g} to {:.6g}, {} of {}{}", check.rows[run.first].k.nearest(),
                     check.rows[run.first + run.count - 1].k.nearest(), run.count,
                     counted(check.rows.size(), "row"),
                     run.is_negligible ? ", but F is so small there that values of 0 would pass too" : "");
}

std::vector<NamedHint> hints(const IntegralReport& report) {
  std::vector<NamedHint> found;
  found.reserve(report.check.hints.size());
  for (const IntegralHint& hint : report.check.hints) {
    found.push_back({std::string(name(hint.kind)), integral_cause(hint, report)});
  }
  // A cause in the sum is the more exact, and explains the same values.
  const bool sum_is_wrong =
      report.sum && report.sum->check.verdict != verify::Verdict::pass &&
      (report.judges_sum || (report.check.verdict == verify::Verdict::fail && found.empty()));
  if (sum_is_wrong) std::ranges::copy(hints(*report.sum), std::back_inserter(found));
  return found;
}

Document describe(const IntegralReport& report) {
  const IntegralCheck& check = report.check;
  const reference::IntegralProblem& problem = report.problem;
  Document document{.verdict = report.verdict(), .subject = report.file, .headline = "no row was judged"};
  if (!check.rows.empty()) {
    document.headline =
        fmt::format("the values are off the integral by {}{:.3g} of {}, against a limit of {:g}",
                    check.verdict == verify::Verdict::undecided ? "at most " : "", check.error_rel,
                    check.limits.pointwise ? "their own size" : "its largest value", check.limits.max_rel);
    document.tables.push_back(worst_integral_rows(report));
    document.figures = integral_figures(check);
  }
  document.facts.push_back(fmt::format("The integral of {} from 0 to {}, for n = {} and f = {}",
                                       integrand_text(problem.convention),
                                       problem.radius ? problem.radius->to_string() : "infinity",
                                       problem.order.to_string(), problem.formula.text()));
  document.facts.push_back(trusted_range(check));
  if (const std::size_t left_out = report.lines.size() - check.rows.size(); left_out > 0) {
    document.facts.push_back(fmt::format("Not judged: {} outside the range of k", counted(left_out, "row")));
  }
  if (report.sum && check.parts) {
    const verify::TransformCheck& sum = report.sum->check;
    document.facts.push_back(
        fmt::format("Rounding: the values are {} eps from the exact discrete sum", figure(sum.error_eps)));
    document.facts.push_back(
        fmt::format("Discretisation: that sum is {:.3g} of the largest value from the integral",
                    check.parts->discretisation));
    if (report.judges_sum) document.headline += ". Against the sum, " + describe(*report.sum).headline;
  }
  for (const NamedHint& hint : hints(report)) {
    document.advice.push_back(fmt::format("{}: {}.", hint.kind, hint.message));
  }
  document.footnote = "Measured against an enclosure of the integral, proven in Arb's ball arithmetic.";
  return document;
}

}  // namespace besselcert::report
