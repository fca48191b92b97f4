#include "cli/solution_judging.hpp"

#include "cli/equation.hpp"
#include "io/radial_reader.hpp"
#include "io/spelling.hpp"

namespace besselcert::cli {
namespace {

double limit_in_eps(const Arguments& arguments) {
  if (arguments.has("max-eps") && arguments.has("max-rel")) {
    throw std::invalid_argument(io::spelled("max-eps") + " and " + io::spelled("max-rel") +
                                " exclude each other");
  }
  const std::optional<double> relative = arguments.number("max-rel");
  const double limit = relative ? *relative / std::numeric_limits<double>::epsilon()
                                : arguments.number("max-eps").value_or(verify::default_solution_eps);
  verify::detail::check_limit(limit, relative ? "the relative limit" : "the limit in eps");
  return limit;
}

verify::ConvergenceLimits convergence_limits(const Arguments& arguments) {
  const std::optional<double> min_order = arguments.number("min-order");
  if (min_order && *min_order <= 0) {
    throw std::invalid_argument(io::spelled("min-order") + " must be positive");
  }
  return {!min_order || arguments.has("max-eps") || arguments.has("max-rel"), min_order};
}

}  // namespace

Options solution_judging_options() {
  return equation_options() + formula_options() +
         Options{
             {"--max-eps", "E",
              fmt::format("The largest error that passes, in epsilons of max|u| (default {})",
                          verify::default_solution_eps)},
             {"--max-rel", "E", "Or as a fraction of max|u|; with several files, either is for the finest"},
             {"--min-order", "P", "The least order of convergence that passes; alone, it is the only limit"},
             column_option()};
}

void validate_solution_settings(const Arguments& arguments, std::size_t solutions) {
  static_cast<void>(sampled_options(arguments));
  static_cast<void>(formula_problem(arguments));
  static_cast<void>(limit_in_eps(arguments));
  if (convergence_limits(arguments).min_order && solutions < 2) {
    throw std::invalid_argument(io::spelled("min-order") + " needs solutions on two grids or more");
  }
}

report::SolutionsReport check_solutions(const Arguments& arguments, std::size_t count,
                                        const std::function<io::InputFile(std::size_t)>& open) {
  validate_solution_settings(arguments, count);
  const std::optional<reference::FormulaProblem> problem = formula_problem(arguments);
  const double limit = limit_in_eps(arguments);
  report::SolutionsReport result{
      .problem = problem, .limits = convergence_limits(arguments), .relative = arguments.has("max-rel")};
  std::vector<verify::SolutionCheck> checks;
  for (std::size_t i = 0; i < count; ++i) {
    const io::RadialTable table = io::read_radial_table(
        open(i), problem ? io::RadialColumns::solution : io::RadialColumns::source_and_solution,
        column_choices(arguments));
    const std::vector<double> r = nearest_doubles(table.r);
    const std::vector<double> u = nearest_doubles(table.u);
    checks.push_back(io::at_line(table.name, 0, [&] {
      return problem ? verify::check_solution(*problem, {r, u, nearest_doubles(table.derivative)}, limit)
                     : check_solution(r, nearest_doubles(table.f), u, sampled_options(arguments), limit);
    }));
    result.files.push_back({table.name, checks.back(), table.lines, most_digits(table.u)});
  }
  result.convergence = judge_convergence(checks, result.limits);
  return result;
}

}  // namespace besselcert::cli
