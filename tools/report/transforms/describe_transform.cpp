#include "report/transforms/describe_transform.hpp"

#include <besselcert/reference/true_values.hpp>

#include <fmt/format.h>

#include <array>
#include <numbers>

#include "io/text/number.hpp"
#include "io/text/point_text.hpp"
#include "report/render/plot.hpp"

namespace besselcert::report {
namespace {

using verify::TransformHint;
using Kind = TransformHint::Kind;

std::string factor_text(std::complex<double> factor, const NamedTransform& transform) {
  const auto radius = static_cast<double>(transform.setting.radius);
  const std::array<NamedFactor, 3> known{
      {{2 * std::numbers::pi, "2 pi"}, {radius, "R"}, {radius * radius, "R^2"}}};
  return report::factor_text(factor, known, 9);
}

std::string inverse_advice(const TransformHint& hint, const NamedTransform& transform) {
  const reference::TransformSetting& setting = transform.setting;
  const bool forward = setting.direction == HankelDirection::forward;
  const bool same_scale =
      hint.convention == setting.convention ||
      (hint.convention == HankelConvention::gsl && setting.convention == HankelConvention::hankel_jl);
  return fmt::format(
             "the values are the {} transform{}; {} {}, with the names of the columns f and transform "
             "exchanged",
             forward ? "inverse" : "forward",
             same_scale ? "" : fmt::format(" in the convention {}", name(hint.convention)),
             forward ? "pass" : "leave out", spelled(transform.spelling, "inverse", "true")) +
         (!forward && hint.convention == HankelConvention::gsl
              ? ". GSL has no inverse: applying it twice multiplies by (R^2/S)^2"
              : "");
}

std::string cause(const TransformHint& hint, const NamedTransform& transform) {
  switch (hint.kind) {
    case Kind::convention:
      return fmt::format("the values are in another convention; pass {}",
                         spelled(transform.spelling, "convention", name(hint.convention)));
    case Kind::inverse:
      return inverse_advice(hint, transform);
    case Kind::factor:
      return "the values are the true ones times " + factor_text(hint.factor, transform);
    case Kind::order:
      return fmt::format("the {} those of order {:.9g}{}, not {}",
                         hint.remaining_eps ? "values are" : "nodes are", hint.number,
                         hint.factor == 1.0 ? "" : " times " + factor_text(hint.factor, transform),
                         transform.order_text);
    case Kind::skipped_zero:
      return fmt::format("zero {} of J was skipped, so that each later one is taken for the one before",
                         hint.index);
    case Kind::inaccurate_zeros:
      return fmt::format("the zeros of J are inaccurate: node {} is off by {:.1e} of its size", hint.index,
                         hint.number);
    case Kind::modes:
      if (hint.index + 1 == transform.modes) {
        return "the last radius is R, so S was taken as zero M of J; it has to be zero M + 1";
      }
      return fmt::format("there {} {}, but the radii are those of {} modes",
                         transform.modes == 1 ? "is" : "are", counted(transform.modes, "row"), hint.index);
    case Kind::radius:
      return fmt::format("the nodes are those of the radius {:.9g}, not {}", hint.number,
                         transform.radius_text);
    case Kind::frequency:
      return "k holds the frequency k/(2 pi), which only " +
             spelled(transform.spelling, "convention", "pyhank") + " allows";
    case Kind::short_nodes:
      return fmt::format("the nodes are printed with at most {} digits; print 17", hint.index);
    case Kind::short_values:
      return fmt::format("the values are printed with at most {} digits; print 17, of f too", hint.index);
    case Kind::single_precision:
      return "the values are floats, and the limit is in epsilons of double; raise " +
             spelled(transform.spelling, "max-eps");
    case Kind::rounding:
      return "an error of this size is what rounding the zeros and the arguments of J to double can cost; if "
             "that will do, raise " +
             spelled(transform.spelling, "max-eps");
    case Kind::nodes_missing:
      return "inaccurate zeros, such as GSL's, give errors of this size; add the columns r and k to find out";
    case Kind::empty:
      return "values of 0 would have passed too, so nothing was judged. Either the input is 0 as doubles, "
             "or " +
             spelled(transform.spelling, "max-eps") + " allows an error of 100%";
    case Kind::underflow:
      return "the true values lie below the normal range of double, which cannot hold them to the limit; "
             "scale the input up";
    case Kind::foreign_nodes:
      if (hint.is_uniform) {
        return "the grid is uniform, and these are not the nodes of this transform, which come from the "
               "zeros of J";
      }
      break;
  }
  return "these are not the nodes of this transform, nor of one with another order, radius or size";
}

Table worst_rows(const TransformReport& report) {
  const bool forward = report.transform.setting.direction == HankelDirection::forward;
  Table table{"Worst rows", {"line", forward ? "transform" : "f", "reference", "eps"}, 1};
  for (const verify::TransformCheck::Row& row : report.check.worst) {
    std::string value = io::shortest(row.value.real());
    std::string truth = reference::decimal_text(row.true_real, report.is_complex ? 17 : 20);
    if (report.is_complex) {
      value = io::complex_text(value, io::shortest(row.value.imag()));
      truth = io::complex_text(truth, reference::decimal_text(row.true_imag, 17));
    }
    table.rows.push_back({{std::to_string(report.lines[row.index]), value, truth, figure(row.eps)},
                          row.eps > report.check.limits.max_eps});
  }
  return table;
}

}  // namespace

std::string factor_text(std::complex<double> factor, std::span<const NamedFactor> known, int digits) {
  const double negligible = std::pow(10.0, 2 - digits) * std::abs(factor);
  if (std::abs(factor.imag()) > negligible) {
    return fmt::format("{0:.{2}g}{1:+.{2}g}i", std::abs(factor.real()) > negligible ? factor.real() : 0.0,
                       factor.imag(), digits);
  }
  for (const auto& [value, symbol] : known) {
    if (std::abs(value - 1) < 1e-3) continue;
    if (std::abs(factor.real() - value) <= negligible) {
      return fmt::format("{:.{}g} = {}", value, digits, symbol);
    }
    if (std::abs(factor.real() - 1 / value) <= negligible) {
      return fmt::format("{:.{}g} = 1/({})", 1 / value, digits, symbol);
    }
  }
  // A factor near 1 shows only in its last digits.
  return std::abs(factor.real() - 1) < 10 * negligible ? io::shortest(factor.real())
                                                       : fmt::format("{:.{}g}", factor.real(), digits);
}

std::string nodes_command(const NamedTransform& transform) {
  return fmt::format("`besselcert nodes --order {} --radius {} --modes {}` prints the radii",
                     transform.order_text, transform.radius_text, transform.modes);
}

std::string advice(const TransformHint& hint, const NamedTransform& transform) {
  std::string text = cause(hint, transform);
  if (hint.remaining_eps) {
    text += fmt::format(". Allowing for that leaves {} eps", figure(*hint.remaining_eps));
  }
  constexpr std::array of_nodes{Kind::order,  Kind::skipped_zero, Kind::inaccurate_zeros, Kind::modes,
                                Kind::radius, Kind::frequency,    Kind::foreign_nodes};
  if (std::ranges::find(of_nodes, hint.kind) == of_nodes.end()) return text;
  NamedTransform meant = transform;
  if (hint.kind == Kind::modes && hint.index + 1 != transform.modes) meant.modes = hint.index;
  return text + ". " + nodes_command(meant);
}

std::vector<NamedHint> hints(const TransformReport& report) {
  std::vector<NamedHint> found;
  found.reserve(report.check.hints.size());
  for (const TransformHint& hint : report.check.hints) {
    found.push_back({std::string(name(hint.kind)), advice(hint, report.transform)});
  }
  return found;
}

Document describe(const TransformReport& report) {
  const verify::TransformCheck& check = report.check;
  const reference::TransformSetting& setting = report.transform.setting;
  Document document{.verdict = check.verdict, .subject = report.file, .headline = {}};
  document.headline = fmt::format("the values are off by {} eps of the largest, against a limit of {:g}",
                                  figure(check.error_eps), check.limits.max_eps);
  if (check.nodes_ulp) {
    document.headline += fmt::format("; the nodes by {} ULP, against {:g}", figure(*check.nodes_ulp),
                                     check.limits.max_node_ulp);
  }
  document.facts.push_back(fmt::format("The {} transform of order {}, radius {} and {}, in the convention {}",
                                       setting.direction == HankelDirection::forward ? "forward" : "inverse",
                                       report.transform.order_text, report.transform.radius_text,
                                       counted(report.transform.modes, "mode"), name(setting.convention)));
  if (!check.nodes_ulp) document.facts.emplace_back("There is no column r or k, so the nodes are not judged");
  document.facts.push_back(
      fmt::format("Only the sum was judged; pass {} to find how far it is from the integral",
                  spelled(report.transform.spelling, "source", "FORMULA")));
  if (check.unresolved) {
    document.advice.push_back(fmt::format(
        "Warning: f is not resolved, so the sum may be far from the integral. In the last tenth of k, the "
        "transform still reaches {:.3g}% of its peak.",
        100 * *check.unresolved));
  }
  for (const NamedHint& hint : hints(report)) {
    document.advice.push_back(fmt::format("{}: {}.", hint.kind, hint.message));
  }
  document.tables.push_back(worst_rows(report));
  const std::string caption = "Errors below 0.01 are drawn there, and infinite ones as triangles.";
  document.figures.push_back(
      {"Error of the values",
       error_plot(check.by_row, check.limits.max_eps, "row", "error, in epsilons of the largest"), caption});
  if (check.nodes_ulp) {
    document.figures.push_back(
        {"Error of the nodes",
         error_plot(check.nodes_by_row, check.limits.max_node_ulp, "row", "error of r and k, in ULP"),
         caption});
  }
  document.footnote = "Measured against the same discrete sum in MPFR, spot-checked with Arb.";
  return document;
}

}  // namespace besselcert::report
