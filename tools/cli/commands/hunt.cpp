#include <besselcert/verify/hunt.hpp>

#include "cli/console.hpp"
#include "cli/function_setting.hpp"
#include "cli/judging.hpp"
#include "io/gate_files.hpp"
#include "report/json.hpp"

namespace besselcert::cli {
namespace {

std::pair<double, double> parse_range(const std::string& text) {
  const std::vector<std::string_view> ends = io::split(text, ':');
  if (ends.size() != 2) throw std::invalid_argument(io::excerpt(text) + " is not a range A:B");
  return {io::finite_number(ends[0]).nearest, io::finite_number(ends[1]).nearest};
}

std::string as_gate(const verify::HuntOptions& options, const io::Process& process,
                    const verify::CheckResult& result) {
  std::vector<std::string> words;
  for (const std::string& word : process.arguments) words.push_back(io::toml_string(io::as_utf8(word)));
  std::string text = fmt::format(
      "As a gate:\n\n[[gate]]\nname = \"worst inputs of {0}\"\nfunction = \"{0}\"\ncommand = [{1}]\ntype = "
      "\"{2}\"\nmeasure = \"{3}\"\nmax_ulp = {4}\ncases = [\n",
      name(options.function), fmt::join(words, ", "), name(options.check.yardstick.type),
      name(options.check.yardstick.measure), options.check.max_ulp);
  for (const verify::Finding& finding : result.worst) {
    text += fmt::format("  \"{}\",\n", to_string(finding.row.point));
  }
  return text + "]";
}

verify::CheckResult search(const io::Process& process, const verify::HuntOptions& options) {
  Progress progress("calls", options.budget);
  const auto candidate = [&](std::span<const reference::Point> points) {
    std::vector<double> values;
    for (const io::Number& value : ask(process, points)) {
      values.push_back(value.rounded_to(options.check.yardstick.type));
    }
    progress.advance(points.size());
    return values;
  };
  return hunt(candidate, options);
}

Status run(const Arguments& given) {
  Arguments arguments = given;
  resolve_function(arguments, "orders");
  verify::HuntOptions options{
      .function = required(arguments.parse("function", io::parse_function), "FUNCTION"),
      .orders = arguments.list("orders"),
      .check = check_options(arguments, verify::Measure::envelope),
      .strategy = arguments.flag("random") ? verify::Strategy::random : verify::Strategy::guided};
  std::tie(options.x_low, options.x_high) = required(arguments.parse("x", parse_range), "--x");
  options.check.inputs = options.check.yardstick.type;
  options.budget = arguments.count("budget").value_or(options.budget);
  options.seed = arguments.count("seed").value_or(options.seed);
  const io::Process process = process_under_test(arguments);
  const verify::CheckResult result = search(process, options);
  report::Document document = report::describe_hunt(result, options.seed);
  document.advice.push_back(as_gate(options, process, result));
  return Reporter(arguments).deliver(document, report::hunt_to_json(result, options.seed));
}

}  // namespace

Command hunt_command() {
  return {.name = "hunt",
          .summary = "Search for the inputs on which the COMMAND after -- is least accurate",
          .example = "hunt J --orders 0:200 --x 0:1e4 -- python3 my_j.py",
          .options = Options{{"FUNCTION", "", "As for eval", Role::required},
                             {"--orders", "LIST", "Such as 0,16,64 or 0:64:8"},
                             {"--x", "A:B", "The range to search", Role::required},
                             {"--budget", "CALLS", "How many inputs to try (default 20000)"},
                             {"--seed", "S", "The same seed gives the same search (default 1)"},
                             {"--random", "", "Sample at random instead, for comparison", Role::flag}} +
                     judging_options(verify::Measure::envelope) + Options{timeout_option(), json_option()},
          .run = run,
          .takes_command = true};
}

}  // namespace besselcert::cli
