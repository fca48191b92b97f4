#include <cmath>

#include "io/tables/radial_reader.hpp"
#include "jobs/solutions/equation.hpp"
#include "jobs/solutions/formula_solving.hpp"
#include "report/solutions/describe_solution.hpp"

namespace besselcert::jobs {
namespace {

/// Solves, says how it went, and returns the columns, with the numbers written by `text`.
template <Scalar T, typename Text>
std::vector<Column> solve_rows(const Request& request, const io::RadialTable& table, io::InputMode r_mode,
                               io::InputMode f_mode, const verify::SampledOptions& options, Text text) {
  const std::vector<T> r = io::values_of<T>(table.r, r_mode);
  const verify::SampledSolution<T> solution = io::at_line(table.name, 0, [&] {
    return verify::solve_sampled<T>(r, io::values_of<T>(table.f, f_mode),
                                    io::values_of<T>(table.f_imag, f_mode), options);
  });
  const auto is_finite = [](const T& u) { return isfinite(BigFloat(u)); };
  if (!std::ranges::all_of(solution.u, is_finite) || !std::ranges::all_of(solution.imag.u, is_finite)) {
    throw io::InputError(table.name, 0, "the solution overflows a double; scale f down, or pass --digits");
  }
  const verify::SolveNotes& notes = solution.notes;
  request.note(fmt::format("used {}; the estimated error is {:.1e} of max|u|", report::summary(notes),
                           notes.uncertainty + notes.rounding + options.sample_precision));
  for (const std::string& assumption : report::assumptions(notes, options.sample_precision)) {
    request.note(assumption);
  }
  if (notes.up_to_constant) request.note(report::choice_of_constant);
  for (const std::string& warning : report::warnings(notes, options.sample_precision)) request.warn(warning);
  const auto radius = [&](std::size_t i) {
    const auto nearest = static_cast<double>(r[i]);
    return r[i] == nearest ? io::shortest(nearest) : table.r[i].text;
  };
  std::vector<Column> columns{column_of("r", table.file_order, radius)};
  const auto add = [&](std::string name, const std::vector<T>& values) {
    if (values.empty()) return;
    columns.push_back(
        column_of(std::move(name), table.file_order, [&](std::size_t i) { return text(values[i]); }));
  };
  add("u", solution.u);
  add("u_imag", solution.imag.u);
  if (!options.derivative) return columns;
  add("du_dr", solution.derivative);
  add("du_dr_imag", solution.imag.derivative);
  return columns;
}

/// Unless --inputs says otherwise, a column with long numbers is decimal throughout, its short ones too.
io::InputMode column_mode(const Request& request, int digits) {
  const bool is_long = digits > io::longest_print;
  return is_long && !request.has("inputs") ? io::InputMode::decimal : input_mode(request);
}

std::vector<Column> solve_in_double(const Request& request, const io::RadialTable& table,
                                    const verify::SampledOptions& options) {
  const io::InputMode mode = input_mode(request);
  if (mode == io::InputMode::decimal) {
    throw std::invalid_argument("--inputs decimal needs --digits: a double cannot hold such an input");
  }
  if (column_mode(request, most_digits(table.f, table.f_imag)) == io::InputMode::decimal) {
    request.note("f has more digits than a double holds, and is rounded to one; --digits would keep them");
  }
  return solve_rows<double>(request, table, mode, mode, options, io::shortest);
}

std::vector<Column> solve_to_digits(const Request& request, const io::RadialTable& table,
                                    verify::SampledOptions options, int digits) {
  constexpr int double_digits = 17;
  const WorkingPrecision precision(digits_to_bits(std::max(digits, double_digits)) + 32);
  const io::InputMode r_mode = column_mode(request, most_digits(table.r));
  const int f_digits = most_digits(table.f, table.f_imag);
  const io::InputMode f_mode = column_mode(request, f_digits);
  if (f_mode == io::InputMode::decimal) {
    // Short decimals are exact, and long ones were rounded from something longer.
    const int written = f_digits < double_digits - 2 ? digits : f_digits;
    options.sample_precision = std::pow(10.0, 1 - std::min({digits, written, 300}));
  }
  if (!request.has("inputs") && (r_mode == io::InputMode::decimal || f_mode == io::InputMode::decimal)) {
    std::vector<std::string> rounded = inexact_flags(request);
    const auto is_rounded = [](const io::Number& x) { return x.in_full() != x.nearest; };
    if (r_mode != io::InputMode::decimal && std::ranges::any_of(table.r, is_rounded)) {
      rounded.emplace_back("r");
    }
    if (f_mode != io::InputMode::decimal && std::ranges::any_of(table.f, is_rounded)) {
      rounded.emplace_back("f");
    }
    if (!rounded.empty()) {
      request.warn(
          fmt::format("a column of long numbers is read as exact decimals, but {} as the nearest double; "
                      "--inputs decimal takes every number as written",
                      fmt::join(rounded, ", ")));
    }
  }
  return solve_rows<BigFloat>(request, table, r_mode, f_mode, options,
                              [digits](const BigFloat& u) { return reference::decimal_text(u, digits); });
}

std::vector<Column> solve_samples(const Request& request) {
  verify::SampledOptions options = sampled_options(request);
  options.method = request.choice<verify::Method>("method", {verify::Method::hankel, verify::Method::panel});
  options.modes = request.count("modes");
  options.derivative = request.flag("derivative");
  const std::optional<int> count = digits(request);
  const io::RadialTable table = io::read_radial_table(request.open(required(request.text("file"), "FILE")),
                                                      io::RadialColumns::source, column_choices(request));
  return count ? solve_to_digits(request, table, options, *count) : solve_in_double(request, table, options);
}

Outcome run_solve(const Request& request) {
  const std::optional<reference::FormulaProblem> problem = formula_problem(request);
  if (problem.has_value() == request.has("file")) {
    throw std::invalid_argument("give either FILE, or a formula with --source or --solution");
  }
  if (!problem && request.has("at")) {
    throw std::invalid_argument("--at is for a formula; FILE gives its own r");
  }
  return {.columns = problem ? solve_formula(*problem, request) : solve_samples(request)};
}

}  // namespace

Job solve_job() {
  return {.name = "solve",
          .summary = "Solve the modified Bessel equation for a sampled source, or for a formula with a proof",
          .example = "solve source.csv --order 64 --kappa 16 -o solution.csv",
          .options =
              Options{{"FILE", "", "A table of r and f, on any grid", Role::optional_input_file}} +
              equation_options() + formula_options() +
              Options{{"--at", "GRID|FILE", "With a formula: the radii, or a table with the column r",
                       Role::input_file},
                      {"--method", "hankel|panel", "Default: the one that suits f"},
                      {"--modes", "M", "Of the hankel solver (default: as many as f needs)"},
                      {"--derivative", "", "Add the column du_dr", Role::flag},
                      {"--digits", "D", "Solve in MPFR instead of double; with a formula, prove this many"},
                      inputs_option(),
                      column_option(),
                      output_option()},
          .run = run_solve};
}

}  // namespace besselcert::jobs
