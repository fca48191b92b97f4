#include <besselcert/verify/hunt.hpp>

#include "io/files/gate_files.hpp"
#include "io/text/function_names.hpp"
#include "io/text/point_text.hpp"
#include "jobs/cluster.hpp"
#include "jobs/values/exhaustive_run.hpp"
#include "jobs/values/judging.hpp"
#include "jobs/values/point_source.hpp"
#include "report/json.hpp"

namespace besselcert::jobs {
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

verify::HuntOptions hunt_options(const Request& request, const verify::CheckOptions& check) {
  verify::HuntOptions options{
      .function = required(request.parse("function", io::parse_function), "FUNCTION"),
      .orders = request.list("orders"),
      .check = check,
      .strategy = request.flag("random") ? verify::Strategy::random : verify::Strategy::guided,
      .y = request.list("y")};
  const std::string x = required(request.text("x"), request.spelled("x"));
  request.about("x", [&] { set_range(options, x); });
  if (const std::optional<std::string> text = request.text("x-imag")) {
    request.about("x-imag", [&] {
      verify::HuntOptions imaginary;
      set_range(imaginary, *text);
      if (options.x_imag || imaginary.x_imag) {
        throw std::invalid_argument("give the imaginary parts once, as real numbers");
      }
      options.x_imag = {imaginary.x_low, imaginary.x_high};
    });
  }
  options.check.inputs = check.yardstick.type;
  options.budget = request.count("budget").value_or(options.budget);
  options.seed = request.count("seed").value_or(options.seed);
  return options;
}

/// The keys of a gate that name the same code.
std::string code_keys(const Request& request) {
  const auto quoted = [](const std::string& text) { return io::toml_string(io::as_utf8(text)); };
  std::string keys;
  for (const char* key : {"library", "symbol", "signature", "init"}) {
    if (const auto value = request.text(key)) keys += fmt::format("{} = {}\n", key, quoted(*value));
  }
  std::vector<std::string> words;
  std::ranges::transform(request.words("command"), std::back_inserter(words), quoted);
  if (!words.empty()) keys = fmt::format("command = [{}]\n", fmt::join(words, ", "));
  return request.flag("keep-going") ? keys + "keep_going = true\n" : keys;
}

std::string as_gate(const Request& request, const verify::CheckOptions& options,
                    std::span<const reference::Point> worst) {
  std::string text = fmt::format(
      "As a gate:\n\n[[gate]]\nname = \"worst inputs of {0}\"\nfunction = \"{0}\"\n{1}type = "
      "\"{2}\"\nmeasure = \"{3}\"\nmax_ulp = {4}\ncases = [\n",
      request.text("function").value_or(""), code_keys(request), name(options.yardstick.type),
      name(options.yardstick.measure), options.max_ulp);
  for (const reference::Point& point : worst) text += fmt::format("  \"{}\",\n", to_string(point));
  return text + "]";
}

Outcome search(const Request& request, const verify::HuntOptions& options, io::Subject& subject) {
  Progress progress(request.door, "calls", options.budget);
  const auto candidate = [&](std::span<verify::CheckRow> rows) {
    subject.evaluate(rows);
    progress.advance(rows.size());
  };
  const report::HuntReport report{with_extra_points(request, subject, verify::hunt_rows(candidate, options)),
                                  request.door.spelling, options.seed};
  return values_outcome(request, report.result, &subject, describe(report), to_json(report));
}

void validate_hunt(const Request& given) {
  Request request = given;
  resolve_function(request, "orders");
  const verify::CheckOptions options = check_options(request, verify::Measure::envelope);
  const std::shared_ptr<io::Subject> subject = subject_of(request, options);
  static_cast<void>(extra_points(request, options));
  if (request.flag("exhaustive")) return validate_exhaustive(request, options, *subject);
  static_cast<void>(hunt_options(request, options));
}

Outcome run_hunt(const Request& given) {
  Request request = given;
  resolve_function(request, "orders");
  const verify::CheckOptions options = check_options(request, verify::Measure::envelope);
  if (!request.flag("exhaustive") && !cluster::is_root()) return {};
  const std::shared_ptr<io::Subject> subject = subject_of(request, options);
  Outcome outcome = request.flag("exhaustive") ? run_exhaustive(request, options, *subject)
                                               : search(request, hunt_options(request, options), *subject);
  // No gate file can name code that lives in this process.
  if (outcome.report && !request.subject) {
    outcome.report->advice.push_back(as_gate(request, options, outcome.summary.measured.worst_inputs));
  }
  return outcome;
}

}  // namespace

Job hunt_job() {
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
              judging_options(verify::Measure::envelope) + subject_options() + Options{json_option()},
          .run = run_hunt,
          .validate = validate_hunt,
          .uses_cluster = true};
}

}  // namespace besselcert::jobs
