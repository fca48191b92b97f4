#include "cli/console.hpp"
#include "cli/judging.hpp"
#include "report/json.hpp"

namespace besselcert::cli {
namespace {

Status run(const Arguments& arguments) {
  Reporter reporter(arguments);
  const report::SolutionReport result = check_solution_file(arguments);
  return reporter.deliver(describe(result), to_json(result));
}

}  // namespace

Command check_solution_command() {
  return {.name = "check-solution",
          .summary = "Judge your own solution of the modified Bessel equation",
          .example = "check-solution mine.csv --order 64 --kappa 16",
          .options = Options{{"FILE", "", "A table of r, f and u", Role::input_file}} + equation_options() +
                     Options{max_eps_option(), column_option(), json_option(), html_option()},
          .run = run};
}

}  // namespace besselcert::cli
