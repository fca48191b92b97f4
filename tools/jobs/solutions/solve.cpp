#include <cmath>

#include "cli/console.hpp"
#include "io/radial_reader.hpp"
#include "jobs/solutions/equation.hpp"
#include "jobs/solutions/formula_solving.hpp"
#include "report/describe.hpp"

namespace besselcert::cli {
namespace {

/// Solves, says how it went, and returns the table's rows with the numbers written by `text`.
template <Scalar T, typename Text>
std::string solve_rows(const io::RadialTable& table, const std::vector<T>& r, const std::vector<T>& f,
                       const verify::SampledOptions& options, Text text) {
  const verify::SampledSolution<T> solution =
      io::at_line(table.name, 0, [&] { return verify::solve_sampled<T>(r, f, options); });
  if (!std::ranges::all_of(solution.u, [](const T& u) { return isfinite(BigFloat(u)); })) {
    throw io::InputError(table.name, 0, "the solution overflows a double; scale f down, or pass --digits");
  }
  const verify::SolveNotes& notes = solution.notes;
  note(fmt::format("used {}; the estimated error is {:.1e} of max|u|", report::summary(notes),
                   notes.uncertainty + notes.rounding + options.sample_precision));
  for (const std::string& assumption : report::assumptions(notes, options.sample_precision)) note(assumption);
  for (const std::string& warning : report::warnings(notes, options.sample_precision)) warn(warning);
  std::string rows = options.derivative ? "r,u,du_dr\n" : "r,u\n";
  for (const std::size_t i : table.file_order) {
    const auto nearest = static_cast<double>(r[i]);
    rows += (r[i] == nearest ? io::shortest(nearest) : table.r[i].text) + "," + text(solution.u[i]) +
            (options.derivative ? "," + text(solution.derivative[i]) : "") + "\n";
  }
  return rows;
}

/// Unless --inputs says otherwise, a column with long numbers is decimal throughout, its short ones too.
io::InputMode column_mode(const Arguments& arguments, const std::vector<io::Number>& column) {
  const bool is_long = most_digits(column) > io::longest_print;
  return is_long && !arguments.has("inputs") ? io::InputMode::decimal : input_mode(arguments);
}

std::string solve_in_double(const Arguments& arguments, const io::RadialTable& table,
                            const verify::SampledOptions& options) {
  const io::InputMode mode = input_mode(arguments);
  if (mode == io::InputMode::decimal) {
    throw std::invalid_argument("--inputs decimal needs --digits: a double cannot hold such an input");
  }
  if (column_mode(arguments, table.f) == io::InputMode::decimal) {
    note("f has more digits than a double holds, and is rounded to one; --digits would keep them");
  }
  return solve_rows(table, io::values_of<double>(table.r, mode), io::values_of<double>(table.f, mode),
                    options, io::shortest);
}

std::string solve_to_digits(const Arguments& arguments, const io::RadialTable& table,
                            verify::SampledOptions options, int digits) {
  constexpr int double_digits = 17;
  const WorkingPrecision precision(digits_to_bits(std::max(digits, double_digits)) + 32);
  const io::InputMode r_mode = column_mode(arguments, table.r);
  const io::InputMode f_mode = column_mode(arguments, table.f);
  if (f_mode == io::InputMode::decimal) {
    // Short decimals are exact, and long ones were rounded from something longer.
    const int written = most_digits(table.f) < double_digits - 2 ? digits : most_digits(table.f);
    options.sample_precision = std::pow(10.0, 1 - std::min({digits, written, 300}));
  }
  if (!arguments.has("inputs") && (r_mode == io::InputMode::decimal || f_mode == io::InputMode::decimal)) {
    std::vector<std::string> rounded = inexact_flags(arguments);
    const auto is_rounded = [](const io::Number& x) { return x.in_full() != x.nearest; };
    if (r_mode != io::InputMode::decimal && std::ranges::any_of(table.r, is_rounded)) {
      rounded.emplace_back("r");
    }
    if (f_mode != io::InputMode::decimal && std::ranges::any_of(table.f, is_rounded)) {
      rounded.emplace_back("f");
    }
    if (!rounded.empty()) {
      warn(
          fmt::format("a column of long numbers is read as exact decimals, but {} as the nearest double; "
                      "--inputs decimal takes every number as written",
                      fmt::join(rounded, ", ")));
    }
  }
  return solve_rows(table, io::values_of<BigFloat>(table.r, r_mode), io::values_of<BigFloat>(table.f, f_mode),
                    options, [digits](const BigFloat& u) { return reference::decimal_text(u, digits); });
}

std::string solve_samples(const Arguments& arguments) {
  verify::SampledOptions options = sampled_options(arguments);
  options.method =
      arguments.choice<verify::Method>("method", {verify::Method::hankel, verify::Method::panel});
  options.modes = arguments.count("modes");
  options.derivative = arguments.flag("derivative");
  const std::optional<int> count = digits(arguments);
  const io::RadialTable table = io::read_radial_table(io::InputFile(required(arguments.text("file"), "FILE")),
                                                      io::RadialColumns::source, column_choices(arguments));
  return count ? solve_to_digits(arguments, table, options, *count)
               : solve_in_double(arguments, table, options);
}

Status execute_solve(const Arguments& arguments) {
  const std::optional<reference::FormulaProblem> problem = formula_problem(arguments);
  if (problem.has_value() == arguments.has("file")) {
    throw std::invalid_argument("give either FILE, or a formula with --source or --solution");
  }
  if (!problem && arguments.has("at")) {
    throw std::invalid_argument("--at is for a formula; FILE gives its own r");
  }
  io::OutputFile output(arguments.text("output"));
  output.write(problem ? solve_formula(*problem, arguments) : solve_samples(arguments));
  output.commit();
  return Status::done;
}

}  // namespace

Command solve_command() {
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
          .run = execute_solve};
}

}  // namespace besselcert::cli
