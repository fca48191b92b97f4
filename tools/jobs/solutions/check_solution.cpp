#include <besselcert/verify/solutions.hpp>

#include <cmath>
#include <utility>

#include "io/tables/radial_reader.hpp"
#include "jobs/solutions/equation.hpp"
#include "jobs/solutions/solver_output.hpp"
#include "report/json.hpp"
#include "report/solutions/describe_solution.hpp"

namespace besselcert::jobs {
namespace {

void validate_check_solution(const Request& request) {
  if (!formula_problem(request)) {
    static_cast<void>(sampled_options(request));
    if (request.flag("cell-averages")) {
      throw std::invalid_argument(fmt::format("{} needs a formula, given by {} or {}",
                                              request.spelled("cell-averages"), request.spelled("source"),
                                              request.spelled("solution")));
    }
  }
  verify::detail::check_limits(solution_limits(request), solution_tables(request).size());
}

verify::GateResult summary_of(const report::SolutionsReport& judged) {
  const verify::SolutionCheck& check = judged.finest().check;
  const bool relative = judged.relative || !judged.limits.judge_error;
  const double unit = relative ? std::numeric_limits<double>::epsilon() : 1;
  std::vector<std::string> sentences = advice(judged);
  for (const std::string& warning : warnings(judged)) sentences.push_back("Warning: " + warning + ".");
  return {.measured = {{},
                       std::string(relative ? "a solution, relative to its peak" : "a solution in double") +
                           (check.norm == verify::Norm::l2 ? ", in the L2 norm" : ""),
                       unit * verify::detail::largest_error_eps(check)},
          .verdict = judged.convergence.verdict,
          .budget = judged.limits.judge_error ? unit * check.limit_eps : HUGE_VAL,
          .unit = relative ? "of " + report::scale_text(check) : "eps",
          .message = fmt::format("{}", fmt::join(sentences, " ")),
          .observed_order = judged.convergence.observed_order};
}

Outcome run_check_solution(const Request& request) {
  validate_check_solution(request);
  report::SolutionsReport result{.problem = formula_problem(request),
                                 .limits = {},
                                 .relative = request.has("max-rel"),
                                 .spelling = request.door.spelling};
  std::vector<verify::detail::GridSolution> solutions;
  for (const auto& open : solution_tables(request)) {
    const io::RadialTable table = io::read_radial_table(
        open(), result.problem ? io::RadialColumns::solution : io::RadialColumns::source_and_solution,
        column_choices(request));
    solutions.push_back({nearest_doubles(table.r), nearest_doubles(table.f), nearest_doubles(table.u),
                         nearest_doubles(table.derivative), most_digits(table.u, table.u_imag),
                         nearest_doubles(table.f_imag), nearest_doubles(table.u_imag),
                         nearest_doubles(table.derivative_imag), request.flag("cell-averages")});
    result.files.push_back({table.name, {}, table.lines});
  }
  using verify::detail::StatedProblem;
  const StatedProblem problem = result.problem ? StatedProblem(*result.problem) : sampled_options(request);
  try {
    const verify::detail::SolverCheck judged = check_solver(problem, solutions, solution_limits(request));
    for (std::size_t i = 0; i < solutions.size(); ++i) result.files[i].check = judged.checks[i];
    result.limits = judged.limits;
    result.convergence = judged.convergence;
  } catch (const verify::detail::BadSolution& error) {
    throw io::InputError(result.files[error.index()].file, 0, error.what());
  }
  for (const std::string& warning : warnings(result)) request.warn(warning);
  return {describe(result), to_json(result), summary_of(result)};
}

}  // namespace

Job check_solution_job() {
  return {
      .name = "check-solution",
      .summary = "Judge your own solution of the modified Bessel equation",
      .example =
          "check-solution mine.csv --order 2 --kappa 3 --radius 1 --outer dirichlet --source 'r^2' "
          "--max-rel 1e-4",
      .options =
          Options{{"FILE", "", "Tables of r, f and u; with a formula, of r, u and perhaps du_dr",
                   Role::input_files}} +
          equation_options() + formula_options() +
          Options{
              {"--max-eps", "E",
               fmt::format("The largest error that passes, in epsilons of max|u| (default {})",
                           verify::default_solution_eps)},
              {"--max-rel", "E", "Or as a fraction of max|u|; with several files, either is for the finest"},
              {"--min-order", "P", "The least order of convergence that passes; alone, it is the only limit"},
              {"--norm", "max|l2",
               "Of the error and of u: the maximum (default), or the mean square by volume"},
              {"--cell-averages", "", "Each u is the average over the volume of a cell whose midpoint is r",
               Role::flag},
              column_option(),
              {"--sizes", "LIST", "In place of files, run the COMMAND after -- with each as its last word"}} +
          command_options() + Options{json_option(), html_option()},
      .run = run_check_solution,
      .validate = validate_check_solution};
}

}  // namespace besselcert::jobs
