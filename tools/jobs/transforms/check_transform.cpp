#include "cli/console.hpp"
#include "jobs/transforms/transform_input.hpp"

namespace besselcert::cli {
namespace {

Status execute_check_transform(const Arguments& arguments) {
  Reporter reporter(arguments);
  const report::TransformReport result = check_transform_file(arguments);
  return reporter.deliver(describe(result), to_json(result));
}

}  // namespace

Command check_transform_command() {
  return {.name = "check-transform",
          .summary = "Judge your own discrete Hankel transform",
          .example = "check-transform mine.csv --order 2 --radius 8",
          .options = Options{{"FILE", "", "A table of f and transform, and if you have them r and k",
                              Role::input_file}} +
                     transform_options() + transform_limit_options() + Options{json_option(), html_option()},
          .run = execute_check_transform};
}

}  // namespace besselcert::cli
