#include <besselcert/verify/hunt.hpp>

#include <cstdint>

#include "cli/console.hpp"
#include "io/gate_files.hpp"
#include "io/point_text.hpp"
#include "jobs/cluster.hpp"
#include "jobs/values/exhaustive_run.hpp"
#include "jobs/values/function_setting.hpp"
#include "jobs/values/judging.hpp"
#include "jobs/values/subject_options.hpp"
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

/// The keys of a gate that name the same code.
std::string code_keys(const Arguments& arguments) {
  const auto quoted = [](const std::string& text) { return io::toml_string(io::as_utf8(text)); };
  std::string keys;
  for (const char* key : {"library", "symbol", "signature"}) {
    if (const auto value = arguments.text(key)) keys += fmt::format("{} = {}\n", key, quoted(*value));
  }
  std::vector<std::string> words;
  std::ranges::transform(arguments.command, std::back_inserter(words), quoted);
  return words.empty() ? keys : fmt::format("command = [{}]\n", fmt::join(words, ", "));
}

std::string as_gate(const Arguments& arguments, const verify::CheckResult& result) {
  const verify::CheckOptions& options = result.options;
  std::string text = fmt::format(
      "As a gate:\n\n[[gate]]\nname = \"worst inputs of {0}\"\nfunction = \"{0}\"\n{1}type = "
      "\"{2}\"\nmeasure = \"{3}\"\nmax_ulp = {4}\ncases = [\n",
      arguments.text("function").value_or(""), code_keys(arguments), name(options.yardstick.type),
      name(options.yardstick.measure), options.max_ulp);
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

Status deliver(const Arguments& arguments, const verify::CheckResult& result,
               std::optional<std::uint64_t> seed) {
  report::Document document = report::describe_hunt(result, seed);
  if (std::optional<std::string> advice = advice_on_prototype(arguments, result)) {
    document.advice.push_back(std::move(*advice));
  }
  document.advice.push_back(as_gate(arguments, result));
  return Reporter(arguments).deliver(document, report::hunt_to_json(result, seed));
}

Status execute_hunt(const Arguments& given) {
  Arguments arguments = given;
  resolve_function(arguments, "orders");
  if (arguments.flag("exhaustive")) {
    const std::optional<verify::CheckResult> result =
        run_exhaustive(arguments, check_options(arguments, verify::Measure::envelope));
    return result ? deliver(arguments, *result, std::nullopt) : Status::done;
  }
  if (!cluster::is_root()) return Status::done;
  verify::HuntOptions options{
      .function = required(arguments.parse("function", io::parse_function), "FUNCTION"),
      .orders = arguments.list("orders"),
      .check = check_options(arguments, verify::Measure::envelope),
      .strategy = arguments.flag("random") ? verify::Strategy::random : verify::Strategy::guided};
  set_ranges(options, arguments);
  options.check.inputs = options.check.yardstick.type;
  options.y = arguments.list("y");
  options.budget = arguments.count("budget").value_or(options.budget);
  options.seed = arguments.count("seed").value_or(options.seed);
  return deliver(arguments, search(code_under_test(arguments, options.check), options), options.seed);
}

}  // namespace

Command hunt_command() {
  return {.name = "hunt",
          .summary = "Search for the inputs on which a library, or the COMMAND after --, is least accurate",
          .example = "hunt J --orders 0:200 --x 0:1e4 -- python3 my_j.py",
          .options =
              Options{{"FUNCTION", "", "As for eval", Role::required},
                      {"--orders", "LIST", "Such as 0,16,64 or 0:64:8"},
                      {"--x", "A:B", "The range to search, or the complex corners of a box", Role::required},
                      {"--x-imag", "C:D", "The range of the imaginary part, for a box"},
                      {"--y", "LIST", "The values of y to try, for a function that takes one"},
                      {"--budget", "CALLS", "How many inputs to try (default 20000)"},
                      {"--seed", "S", "The same seed gives the same search (default 1)"},
                      {"--random", "", "Sample at random instead, for comparison", Role::flag}} +
              judging_options(verify::Measure::envelope) + code_options() + Options{json_option()},
          .run = execute_hunt,
          .takes_command = true,
          .uses_cluster = true};
}

}  // namespace besselcert::cli
