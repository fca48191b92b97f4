// check, hunt and diff.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "io/text/point_text.hpp"
#include "report/describe.hpp"
#include "report/render/plot.hpp"
#include "report/values/describe_regions.hpp"
#include "report/values/evidence.hpp"
#include "report/values/value_text.hpp"

namespace besselcert::report {
namespace {

using verify::ValueHint;
using verify::Verdict;

std::string yardstick_text(const verify::CheckOptions& options) {
  const std::string printing = options.printed ? "half a unit of the last digit plus " : "";
  if (options.tolerance) return printing + "a tolerance of " + tolerance_text(options);
  return fmt::format("{}{:g} ULP of {}{}", printing, options.max_ulp, name(options.yardstick.type),
                     options.yardstick.measure == verify::Measure::ulp
                         ? ""
                         : fmt::format(", by the {} measure", name(options.yardstick.measure)));
}

std::string failure_kinds(const verify::CheckResult& result) {
  std::vector<std::string> kinds;
  kinds.reserve(result.failures.size());
  for (const auto& [failure, count] : result.failures) {
    kinds.push_back(fmt::format("{} {}", count, name(failure)));
  }
  return fmt::format("Failures: {}", fmt::join(kinds, ", "));
}

Table rows_table(std::span<const verify::Finding> findings, const verify::CheckResult& result,
                 const std::string& title, const std::string& counter) {
  Table table{title, {counter, "input", "value", "true value", "ULP", "failure"}, 2};
  const bool by_tolerance = result.options.tolerance.has_value();
  if (by_tolerance) table.columns.insert(table.columns.end() - 1, error_unit(result.options));
  for (const verify::Finding& finding : findings) {
    const reference::ComplexText value = value_text(finding.row, result.options.yardstick.type);
    const reference::ComplexText truth = truth_text(finding, result.options.yardstick.type, 3);
    const bool failed = finding.failure != verify::Failure::none;
    table.rows.push_back({{std::to_string(finding.row.line), to_string(finding.row.point),
                           io::complex_text(value.real, value.imag), io::complex_text(truth.real, truth.imag),
                           figure(finding.ulp), failed ? std::string(name(finding.failure)) : ""},
                          failed});
    std::vector<std::string>& cells = table.rows.back().cells;
    if (by_tolerance) cells.insert(cells.end() - 1, figure(finding.error));
  }
  return table;
}

void add_regions(Document& document, const verify::CheckResult& result) {
  for (std::size_t i = 0; i < result.failed_by_known_range.size(); ++i) {
    document.facts.push_back(fmt::format("Known: {} at {}",
                                         counted(result.failed_by_known_range[i], "failure"),
                                         known_range_text(result.options.known.at(i))));
  }
  for (std::size_t number = 0; const verify::Region& region : result.regions) {
    document.facts.push_back(fmt::format("Region {}{}: {} ({})", ++number, region.known ? ", known" : "",
                                         region_text(region, result), counted(region.count, "row")));
  }
}

void add_plots(Document& document, const verify::CheckResult& result) {
  const double limit = result.options.limit();
  const std::string unit = error_unit(result.options);
  std::vector<verify::ErrorPoint> shown = result.by_order_and_x;
  shown.insert(shown.end(), result.by_x.begin(), result.by_x.end());
  document.figures = {{"Error against x", error_plot(shown, limit, "x", "error, in " + unit),
                       "Crowded rows are thinned to their worst. Errors below 0.01 are drawn there, and "
                       "infinite ones as triangles."},
                      {"Error over order and x", error_map(result.by_order_and_x, limit, "x"),
                       "In " + unit + ". Each cell shows its worst row."}};
}

/// All that follows the first facts, whether the rows came from a table or a search.
void add_findings(Document& document, const verify::CheckResult& result, io::Spelling spelling,
                  const std::string& title, const std::string& counter) {
  if (result.failed > 0) document.facts.push_back(failure_kinds(result));
  for (const ValueHint hint : result.false_alarms) document.advice.push_back(advice(hint, result, spelling));
  if (result.rows == result.known_rows) {
    document.advice.emplace_back("Every row lies in a known range, so nothing was judged.");
  }
  add_evidence(document, result);
  add_regions(document, result);
  if (result.regions.size() > 1 || result.known_failed > 0) {
    std::vector<verify::Finding> worst;
    worst.reserve(result.regions.size());
    for (const verify::Region& region : result.regions) worst.push_back(region.worst);
    Table& table = document.tables.emplace_back(rows_table(worst, result, "Worst of each region", "region"));
    for (std::size_t i = 0; i < table.rows.size(); ++i) table.rows[i].cells.front() = std::to_string(i + 1);
  }
  document.tables.push_back(rows_table(
      result.worst, result, result.known_rows > 0 ? title + " outside the known ranges" : title, counter));
  document.tables.push_back(accuracy_table(result));
  if (result.options.plots) add_plots(document, result);
}

std::string known_failures_text(const verify::CheckResult& result) {
  return result.known_rows == 0 ? ""
                                : fmt::format(", besides {} in known ranges, of which {} failed",
                                              result.known_rows, result.known_failed);
}

std::string correct_digits(const verify::CheckResult& result) {
  const double digits = -std::log10(std::max(result.max_ulp, 0.5) * epsilon(result.options.yardstick.type));
  const bool lost_part = std::ranges::any_of(result.false_alarms, [](ValueHint hint) {
    return hint == ValueHint::lost_real_part || hint == ValueHint::lost_imaginary_part;
  });
  return digits >= 1 ? fmt::format("about {:.0f} digits {}", std::floor(digits),
                                   lost_part ? "of the modulus are right" : "are right throughout")
                     : "some values have no right digit";
}

/// How the usual tools print every digit of a number of this format.
std::string how_to_print(verify::FloatType type) {
  const int digits = round_trip_digits(type);
  return fmt::format("{} significant digits ({})", digits,
                     type == verify::FloatType::binary64
                         ? "%.17g; Fortran's ES25.16E3; R's format(x, digits = 17); MATLAB's save -ascii "
                           "-double; pandas' to_csv, not to_json"
                         : fmt::format("%.{}g", digits));
}

std::string printing_advice(ValueHint hint, const verify::CheckResult& result, io::Spelling spelling) {
  const verify::FloatType type = result.options.yardstick.type;
  const std::string_view rows = result.verdict != Verdict::fail ? "the failures"
                                : result.explained > 0          ? "the other rows over the limit"
                                                                : "many of the failures";
  if (hint == ValueHint::few_digits) {
    return fmt::format(
        "The values have too few digits to judge: their printing accounts for {}. Print them "
        "and the inputs with {}, or judge the digits that there are with {}.",
        rows, how_to_print(type), spelled(spelling, "printed", "true"));
  }
  return fmt::format(
      "Rounding the inputs for printing would be enough to cause {}. Print x with {}, "
      "or if it is exact as written, use {}.",
      rows,
      how_to_print(result.options.inputs.value_or(fits_in_double(type) ? verify::FloatType::binary64 : type)),
      spelled(spelling, "inputs", "decimal"));
}

}  // namespace

std::string advice(ValueHint hint, const verify::CheckResult& result, io::Spelling spelling) {
  const auto spelled = [spelling](std::string_view setting, std::string_view value = {}) {
    return io::spelled(spelling, setting, value);
  };
  const verify::FloatType type = result.options.yardstick.type;
  const std::string_view narrow = name(narrower_than(type));
  switch (hint) {
    case ValueHint::few_digits:
    case ValueHint::rounded_x:
      return printing_advice(hint, result, spelling);
    case ValueHint::float_results:
      return fmt::format("The values look like results in {}. To judge them as such, use {} {}.", narrow,
                         spelled("type", narrow), spelled("inputs", narrow));
    case ValueHint::float_inputs:
      return fmt::format(
          "The values fit the inputs rounded to {}. If that is what the code was given, use {}.", narrow,
          spelled("inputs", narrow));
    case ValueHint::order_above:
    case ValueHint::order_below:
      return fmt::format("The order looks off by one: the values fit order n {} 1.",
                         hint == ValueHint::order_above ? '+' : '-');
    case ValueHint::index_above:
    case ValueHint::index_below:
      return fmt::format(
          "The zero index looks off by one: the values fit index x {} 1. Here the first positive zero has "
          "index 1.",
          hint == ValueHint::index_above ? '+' : '-');
    case ValueHint::scaled:
      return "The values fit the scaled form: call the function I_scaled, K_scaled or the like.";
    case ValueHint::unscaled:
      return "The values fit the unscaled form: leave _scaled out of the function's name.";
    case ValueHint::inverted_ratio:
      return "The values fit the reciprocal: the ratios here have order n + 1 on top.";
    case ValueHint::opposite_sign:
      return "The values fit the opposite sign convention. The signs here are those of the DLMF.";
    case ValueHint::unsigned_order:
      return "The values fit the order without its minus sign: the reflection formula looks to be missing.";
    case ValueHint::spherical:
      return "The values fit the spherical function. Case is ignored, so j means J: call it sph_j, or the "
             "like.";
    case ValueHint::cylindrical:
      return "The values fit the cylinder function, at order n or n + 1/2: the spherical one is sqrt(pi/2x) "
             "times the latter.";
    case ValueHint::other_scaling:
      return "The values fit another scaling, such as x times a spherical function, sph_k without its pi/2, "
             "or another exponential factor. The definitions here are SciPy's.";
    case ValueHint::other_side_of_cut:
      return "The values fit the other side of the cut along the negative axis. The sign of a zero imaginary "
             "part chooses the side.";
    case ValueHint::swapped_hankel:
      return "The values fit the other Hankel function: H1 is J + iY, and H2 is J - iY.";
    case ValueHint::swapped_arguments:
      return fmt::format(
          "The values fit with x and the order swapped. R's besselJ(x, nu) and Excel's BESSELJ(x, n) take x "
          "first; here the order comes first. Name the columns in a header, or choose them with {}.",
          spelled("column", "x=NAME,order=NAME"));
    case ValueHint::null_for_infinity:
      return "Values are missing where the right result is infinite. JSON has no infinity, so pandas' "
             "to_json and JavaScript write it as null, which is read as NaN. With pandas, use to_csv.";
    case ValueHint::lost_real_part:
    case ValueHint::lost_imaginary_part:
      return fmt::format(
          "The {} part has no right digit in some rows that pass, because the error is measured against the "
          "modulus. {} judges each part on its own.",
          hint == ValueHint::lost_real_part ? "real" : "imaginary", spelled("measure", "parts"));
    case ValueHint::conditioning:
      return fmt::format(
          "Conditioning explains the failures: a change of x in its last bits moves the true value as far. "
          "{} allows for that.",
          spelled("measure", "condition"));
    case ValueHint::zero_crossing:
      break;
  }
  return fmt::format(
      "The failures lie near a zero, where relative error is large for any code. {} allows for that.",
      spelled("measure", "envelope"));
}

Document describe(const ValuesReport& report) {
  const verify::CheckResult& result = report.result;
  Document document{.verdict = result.verdict, .subject = report.source, .headline = {}};
  if (result.skipped > 0) {
    document.facts.push_back(fmt::format("Skipped as unsupported: {}", counted(result.skipped, "row")));
  }
  if (result.rows == 0) {
    document.headline = "no row was left to judge";
    return document;
  }
  const std::size_t judged = result.rows - result.known_rows;
  document.headline =
      result.failed == 0 ? fmt::format("{} within {}", counted(judged, "row"), yardstick_text(result.options))
                         : fmt::format("{} of {} over {}", result.failed, counted(judged, "row"),
                                       yardstick_text(result.options));
  if (result.explained > 0) {
    document.headline += fmt::format(", and {} more that short printing explains", result.explained);
  }
  document.headline += known_failures_text(result);
  if (judged == 0) {
    add_findings(document, result, report.spelling, "Worst rows", report.counter);
    return document;
  }
  document.facts.push_back(
      fmt::format("Error in ULP: maximum {}, median {}, RMS {}; {}", figure(result.max_ulp),
                  figure(result.median_ulp), figure(result.rms_ulp),
                  result.options.printed ? "that is beyond the printed digits" : correct_digits(result)));
  if (result.coarse > 0) {
    document.facts.push_back(
        fmt::format("Passed with fewer than three significant digits: {}", counted(result.coarse, "row")));
  }
  document.facts.push_back(fmt::format(
      "Correctly rounded: {} ({:.1f}%)", result.correctly_rounded,
      std::floor(1000 * static_cast<double>(result.correctly_rounded) / static_cast<double>(judged)) / 10));
  add_findings(document, result, report.spelling, "Worst rows", report.counter);
  return document;
}

Document describe(const HuntReport& report) {
  const auto& [result, spelling, seed] = report;
  const std::size_t judged = result.rows - result.known_rows;
  Document document{.verdict = result.verdict, .subject = "Hunt", .headline = {}};
  document.headline =
      fmt::format("the worst error in {} is {} {} {}{}", counted(judged, "call"), figure(result.max_error),
                  result.options.tolerance ? "times" : "ULP, against a limit of",
                  yardstick_text(result.options), known_failures_text(result));
  if (seed) {
    document.facts.push_back(fmt::format(
        "This is a lower bound: inputs that were not tried may be worse. The seed was {}.", *seed));
  } else if (judged > 0) {
    document.facts.push_back(fmt::format("Every input was tried, so the maximum is {:.6g} {}, at x = {:a}",
                                         result.max_error, error_unit(result.options),
                                         result.worst.at(0).row.point.x.nearest()));
    document.facts.push_back(fmt::format("Not correctly rounded: {}", judged - result.correctly_rounded));
  }
  add_findings(document, result, spelling, "Worst inputs", "call");
  return document;
}

Document describe(const verify::DiffResult& result, const std::string& file, const std::string& reference) {
  Document document{.verdict = result.verdict, .subject = file, .headline = {}, .facts = result.mismatches};
  document.headline = fmt::format("{} of {} of {} differ from {} by more than the tolerance{}", result.failed,
                                  counted(result.rows, "row"), file, reference,
                                  result.mismatches.empty() ? "" : ", and their shapes differ");
  if (result.verdict == Verdict::undecided) document.advice.emplace_back("No numbers were compared.");
  if (result.verdict == Verdict::pass && result.zeros_would_pass) {
    document.advice.emplace_back("A table of zeros would have passed too.");
  }
  Table columns{"Columns", {"column", "numbers", "failed", "max ULP", "max absolute", "max relative"}, 1};
  for (const verify::ColumnDiff& column : result.columns) {
    columns.rows.push_back(
        {{column.name, std::to_string(column.numbers), std::to_string(column.failed), figure(column.max_ulp),
          column.max_absolute.to_string(3), column.max_relative.to_string(3)},
         column.failed > 0});
  }
  Table worst{"Worst cells", {"line", "column", "value", "reference", "ULP"}, 2};
  const auto shortened = [](const std::string& text) {
    return text.size() > 44 ? text.substr(0, 28) + "..." + text.substr(text.size() - 12) : text;
  };
  for (const verify::CellDiff& cell : result.worst) {
    if (cell.ulp > 0) {
      worst.rows.push_back({{std::to_string(cell.line), cell.column, shortened(cell.value),
                             shortened(cell.reference), figure(cell.ulp)},
                            cell.failed});
    }
  }
  document.tables = {std::move(columns), std::move(worst)};
  return document;
}

}  // namespace besselcert::report
