#include "cli/console.hpp"
#include "jobs/solutions/solution_judging.hpp"
#include "report/json.hpp"

namespace besselcert::cli {
namespace {

Status execute_check_solution(const Arguments& arguments) {
  Reporter reporter(arguments);
  const report::SolutionsReport result = check_solutions(
      arguments, arguments.files.size(), [&](std::size_t i) { return io::InputFile(arguments.files[i]); });
  for (const std::string& warning : warnings(result)) warn(warning);
  return reporter.deliver(describe(result), to_json(result));
}

}  // namespace

Command check_solution_command() {
  return {.name = "check-solution",
          .summary = "Judge your own solution of the modified Bessel equation",
          .example =
              "check-solution mine.csv --order 2 --kappa 3 --radius 1 --outer dirichlet --source 'r^2' "
              "--max-rel 1e-4",
          .options = Options{{"FILE", "", "Tables of r, f and u; with a formula, of r, u and perhaps du_dr",
                              Role::input_files}} +
                     solution_judging_options() + Options{json_option(), html_option()},
          .run = execute_check_solution};
}

}  // namespace besselcert::cli
