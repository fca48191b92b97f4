#include "jobs/solutions/solution_judging.hpp"

#include "io/radial_reader.hpp"
#include "io/spelling.hpp"
#include "jobs/solutions/equation.hpp"

namespace besselcert::cli {
namespace {

verify::detail::SolutionLimits solution_limits(const Arguments& arguments) {
  return {arguments.number("max-eps"), arguments.number("max-rel"), arguments.number("min-order")};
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
  if (arguments.has("max-eps") && arguments.has("max-rel")) {
    throw std::invalid_argument(io::spelled("max-eps") + " and " + io::spelled("max-rel") +
                                " exclude each other");
  }
  verify::detail::check_limits(solution_limits(arguments), solutions);
}

report::SolutionsReport check_solutions(const Arguments& arguments, std::size_t count,
                                        const std::function<io::InputFile(std::size_t)>& open) {
  validate_solution_settings(arguments, count);
  report::SolutionsReport result{
      .problem = formula_problem(arguments), .limits = {}, .relative = arguments.has("max-rel")};
  std::vector<verify::detail::GridSolution> solutions;
  for (std::size_t i = 0; i < count; ++i) {
    const io::RadialTable table = io::read_radial_table(
        open(i), result.problem ? io::RadialColumns::solution : io::RadialColumns::source_and_solution,
        column_choices(arguments));
    solutions.push_back({nearest_doubles(table.r), nearest_doubles(table.f), nearest_doubles(table.u),
                         nearest_doubles(table.derivative), most_digits(table.u)});
    result.files.push_back({table.name, {}, table.lines});
  }
  using verify::detail::StatedProblem;
  const StatedProblem problem = result.problem ? StatedProblem(*result.problem) : sampled_options(arguments);
  try {
    const verify::detail::SolverCheck judged = check_solver(problem, solutions, solution_limits(arguments));
    for (std::size_t i = 0; i < count; ++i) result.files[i].check = judged.checks[i];
    result.limits = judged.limits;
    result.convergence = judged.convergence;
  } catch (const verify::detail::BadSolution& error) {
    throw io::InputError(result.files[error.index()].file, 0, error.what());
  }
  return result;
}

}  // namespace besselcert::cli
