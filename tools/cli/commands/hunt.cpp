#include <besselcert/verify/hunt.hpp>

#include "cli/code_under_test.hpp"
#include "cli/console.hpp"
#include "cli/function_setting.hpp"
#include "cli/judging.hpp"
#include "io/gate_files.hpp"
#include "io/point_text.hpp"
#include "report/json.hpp"

namespace besselcert::cli {
namespace {

/// A:B is a range of x, or if either is complex, opposite corners of a box.
void set_range(verify::HuntOptions& options, const std::string& text) {
  const std::vector<std::string_view> ends = io::split(text, ':');
  if (ends.size() != 2) throw std::invalid_argument(io::excerpt(text) + " is not a range A:B");
  const io::ComplexNumber low = io::parse_argument(ends[0]);
  const io::ComplexNumber high = io::parse_argument(ends[1]);
  const auto finite = [](const std::optional<io::Number>& part) {
    return part ? io::finite_number(part->text).nearest : 0;
  };
  options.x_low = finite(low.real);
  options.x_high = finite(high.real);
  if (!low.imag && !high.imag) return;
  options.x_imag = {std::min(finite(low.imag), finite(high.imag)),
                    std::max(finite(high.imag), finite(low.imag))};
}

void set_ranges(verify::HuntOptions& options, const Arguments& arguments) {
  static_cast<void>(arguments.parse("x", [&](const std::string& text) {
    set_range(options, text);
    return true;
  }));
  static_cast<void>(arguments.parse("x-imag", [&](const std::string& text) {
    verify::HuntOptions imaginary;
    set_range(imaginary, text);
    if (options.x_imag || imaginary.x_imag) {
      throw std::invalid_argument("give the imaginary parts once, as real numbers");
    }
    options.x_imag = {imaginary.x_low, imaginary.x_high};
    return true;
  }));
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

verify::CheckResult search(const CodeUnderTest& code, const verify::HuntOptions& options) {
  Progress progress("calls", options.budget);
  return verify::hunt_rows(
      [&](std::span<verify::CheckRow> rows) {
        code(rows);
        progress.advance(rows.size());
      },
      options);
}

Status run(const Arguments& given) {
  Arguments arguments = given;
  resolve_function(arguments, "orders");
  verify::HuntOptions options{
      .function = required(arguments.parse("function", io::parse_function), "FUNCTION"),
      .orders = arguments.list("orders"),
      .check = check_options(arguments, verify::Measure::envelope),
      .strategy = arguments.flag("random") ? verify::Strategy::random : verify::Strategy::guided};
  set_ranges(options, arguments);
  options.check.inputs = options.check.yardstick.type;
  options.budget = arguments.count("budget").value_or(options.budget);
  options.seed = arguments.count("seed").value_or(options.seed);
  const io::Process process = process_under_test(arguments);
  const verify::CheckResult result = search(code_under_test(arguments, options.check), options);
  report::Document document = report::describe_hunt(result, options.seed);
  document.advice.push_back(as_gate(options, process, result));
  return Reporter(arguments).deliver(document, report::hunt_to_json(result, options.seed));
}

}  // namespace

Command hunt_command() {
  return {.name = "hunt",
          .summary = "Search for the inputs on which the COMMAND after -- is least accurate",
          .example = "hunt J --orders 0:200 --x 0:1e4 -- python3 my_j.py",
          .options =
              Options{{"FUNCTION", "", "As for eval", Role::required},
                      {"--orders", "LIST", "Such as 0,16,64 or 0:64:8"},
                      {"--x", "A:B", "The range to search, or the complex corners of a box", Role::required},
                      {"--x-imag", "C:D", "The range of the imaginary part, for a box"},
                      {"--budget", "CALLS", "How many inputs to try (default 20000)"},
                      {"--seed", "S", "The same seed gives the same search (default 1)"},
                      {"--random", "", "Sample at random instead, for comparison", Role::flag}} +
              judging_options(verify::Measure::envelope) + Options{timeout_option(), json_option()},
          .run = run,
          .takes_command = true};
}

}  // namespace besselcert::cli
