#include <cmath>

#include "cli/console.hpp"
#include "cli/settings.hpp"
#include "io/radial_reader.hpp"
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
  note(fmt::format("used {}; the estimated error is {:.1e} of max|u|", report::summary(solution.notes),
                   std::max(solution.notes.uncertainty, options.sample_precision)));
  for (const std::string& warning : report::warnings(solution.notes, options.sample_precision)) warn(warning);
  std::string rows = options.derivative ? "r,u,du_dr\n" : "r,u\n";
  for (std::size_t i = 0; i < r.size(); ++i) {
    const bool is_double = r[i] == table.r[i].nearest;
    rows += (is_double ? io::shortest(table.r[i].nearest) : table.r[i].text) + "," + text(solution.u[i]) +
            (options.derivative ? "," + text(solution.derivative[i]) : "") + "\n";
  }
  return rows;
}

std::string solve_to_digits(const io::RadialTable& table, verify::SampledOptions options, int digits) {
  constexpr int double_digits = 17;
  const WorkingPrecision precision(digits_to_bits(std::max(digits, double_digits)) + 32);
  const auto as_written = [](const std::vector<io::Number>& numbers) {
    // A column with long numbers is decimal throughout, its short ones too.
    const bool decimal = most_digits(numbers) > io::longest_print;
    std::vector<BigFloat> values;
    values.reserve(numbers.size());
    for (const io::Number& number : numbers) {
      values.push_back(decimal ? BigFloat(number.text) : BigFloat(number.nearest));
    }
    return std::pair(std::move(values), decimal);
  };
  const auto [f, decimal] = as_written(table.f);
  if (decimal) options.sample_precision = std::pow(10.0, 1 - std::min({digits, most_digits(table.f), 300}));
  return solve_rows(table, as_written(table.r).first, f, options,
                    [digits](const BigFloat& u) { return reference::decimal_text(u, digits); });
}

Status run(const Arguments& arguments) {
  verify::SampledOptions options = sampled_options(arguments);
  options.method =
      arguments.choice<verify::Method>("method", {verify::Method::hankel, verify::Method::panel});
  options.modes = arguments.count("modes");
  options.derivative = arguments.flag("derivative");
  const std::optional<int> count = digits(arguments);
  io::OutputFile output(arguments.text("output"));
  const io::RadialTable table =
      io::read_radial_table(required(arguments.text("file"), "FILE"), io::RadialColumns::source);
  output.write(
      count ? solve_to_digits(table, options, *count)
            : solve_rows(table, nearest_doubles(table.r), nearest_doubles(table.f), options, io::shortest));
  output.commit();
  return Status::done;
}

}  // namespace

Command solve_command() {
  return {.name = "solve",
          .summary = "Solve the modified Bessel equation for a sampled source",
          .example = "solve source.csv --order 64 --kappa 16 -o solution.csv",
          .options = Options{{"FILE", "", "A table of r and f, on any increasing grid", Role::input_file}} +
                     equation_options() +
                     Options{{"--method", "hankel|panel", "Default: the one that suits f"},
                             {"--modes", "M", "Of the hankel solver (default: as many as f needs)"},
                             {"--derivative", "", "Add the column du_dr", Role::flag},
                             {"--digits", "D", "Solve in MPFR instead of double"},
                             output_option()},
          .run = run};
}

}  // namespace besselcert::cli
