#include <besselcert/verify/hunt.hpp>

#include "io/text/function_names.hpp"
#include "io/text/point_text.hpp"
#include "jobs/cluster.hpp"
#include "jobs/values/exhaustive_run.hpp"
#include "jobs/values/hunted_gate.hpp"
#include "jobs/values/judging.hpp"
#include "jobs/values/point_source.hpp"
#include "jobs/values/rows_file.hpp"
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

verify::Range parse_order_range(const std::string& text) {
  const std::vector<std::string_view> ends = io::split(text, ':');
  if (ends.size() != 2) throw std::invalid_argument(io::excerpt(text) + " is not a range A:B");
  const verify::Range range{io::finite_number(ends[0]).nearest, io::finite_number(ends[1]).nearest};
  if (range.low > range.high) throw std::invalid_argument("the range " + io::excerpt(text) + " must ascend");
  return range;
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
  request.exclude("orders", "order-range");
  options.order_range = request.parse("order-range", parse_order_range);
  options.check.inputs = check.yardstick.type;
  options.budget = request.count("budget").value_or(options.budget);
  options.seed = request.count("seed").value_or(options.seed);
  return options;
}

report::HuntReport search(const Request& request, verify::HuntOptions options, io::Subject& subject) {
  RowsFile rows_file(request, options.check.yardstick.type);
  options.observer = std::bind_front(&RowsFile::write, &rows_file);
  Progress progress(request.door, "calls", options.budget);
  const auto candidate = [&](std::span<verify::CheckRow> rows) {
    subject.evaluate(rows);
    progress.advance(rows.size());
  };
  verify::CheckResult result =
      with_extra_points(request, subject, verify::hunt_rows(candidate, options), options.observer);
  rows_file.commit();
  return {std::move(result), request.door.spelling, options.seed};
}

void validate_hunt(const Request& given) {
  Request request = given;
  resolve_function(request, "orders");
  const verify::CheckOptions options = check_options(request, verify::Measure::envelope);
  const std::shared_ptr<io::Subject> subject = subject_of(request, options);
  static_cast<void>(extra_points(request, options));
  if (request.flag("exhaustive")) return validate_exhaustive(request, options, *subject);
  verify::detail::check_hunt_options(hunt_options(request, options));
}

Outcome run_hunt(const Request& given) {
  Request request = given;
  resolve_function(request, "orders");
  const verify::CheckOptions options = check_options(request, verify::Measure::envelope);
  if (!request.flag("exhaustive") && !cluster::is_root()) return {};
  const std::shared_ptr<io::Subject> subject = subject_of(request, options);
  if (request.subject && request.has("gate-out")) {
    throw std::invalid_argument(request.spelled("gate-out") +
                                " needs a library or a command, which a gate file can name");
  }
  std::optional<OptionalOutput> gate_file;
  const auto open_gate_file = [&] {
    gate_file.emplace(cluster::is_root() ? request.text("gate-out") : std::nullopt);
  };
  report::HuntReport report{{}, request.door.spelling};
  if (request.flag("exhaustive")) {
    cluster::together(open_gate_file);
    std::optional<verify::CheckResult> result = search_exhaustively(request, options, *subject);
    if (!result) return {};
    report.result = std::move(*result);
  } else {
    open_gate_file();
    report = search(request, hunt_options(request, options), *subject);
  }
  Outcome outcome = values_outcome(request, report.result, subject.get(), describe(report), to_json(report));
  if (request.subject || request.has("name")) return outcome;  // no gate can name it, or it is one already
  if (const std::optional<std::string> path = request.text("gate-out")) {
    gate_file.value().commit(hunted_gate(request, report.result, std::filesystem::path(*path).parent_path()) +
                             "\n");
  } else if (!report.result.worst.empty()) {
    outcome.report.value().advice.push_back("As a gate:\n\n" + hunted_gate(request, report.result));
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
                      {"--order-range", "A:B", "Instead, search the real orders from A to B"},
                      {"--x", "A:B", "The range to search, or the complex corners of a box", Role::required},
                      {"--x-imag", "C:D", "The range of the imaginary part, for a box"},
                      {"--y", "LIST", "The values of y to try, for a function that takes one"},
                      {"--budget", "CALLS", "How many inputs to try (default 20000)"},
                      {"--seed", "S", "The same seed gives the same search (default 1)"},
                      {"--random", "", "Sample at random instead, for comparison", Role::flag}} +
              judging_options(verify::Measure::envelope) + subject_options() +
              Options{RowsFile::option(),
                      {"--gate-out", "FILE", "Write a gate with a case for each region that fails",
                       Role::output_file},
                      json_option(),
                      html_option()},
          .run = run_hunt,
          .validate = validate_hunt,
          .uses_cluster = true};
}

}  // namespace besselcert::jobs
