#include "jobs/transforms/integral.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>

#include <cmath>
#include <numbers>

#include "jobs/digit_columns.hpp"
#include "jobs/grid_or_file.hpp"
#include "jobs/solutions/equation.hpp"
#include "jobs/transforms/transform_input.hpp"
#include "report/transforms/describe_integral.hpp"

namespace besselcert::jobs {
namespace {

using reference::Input;
using reference::IntegralConvention;

reference::IntegralProblem integral_problem(const Request& request) {
  if (request.flag("inverse")) {
    throw std::invalid_argument(
        fmt::format("{} is for the discrete sum; for an inverse integral, write r for k in {}",
                    request.spelled("inverse"), request.spelled("source")));
  }
  const io::InputMode mode = input_mode(request);
  const auto& conventions = reference::all_integral_conventions;
  reference::IntegralProblem problem{
      required(formula_and_walls(request), request.spelled("source")).formula,
      required(input(request, "order", mode), request.spelled("order")), input(request, "radius", mode),
      request.choice<IntegralConvention>("convention", {conventions.begin(), conventions.end()})
          .value_or(IntegralConvention::gsl)};
  if (problem.radius == Input(HUGE_VAL)) problem.radius.reset();
  check_parameters(problem);
  return problem;
}

/// The library does not know how this door spells the radius.
template <std::invocable Work>
auto advising_on_radius(const Request& request, Work work) {
  try {
    return work();
  } catch (const reference::UnboundedTail& error) {
    throw Undecided(
        fmt::format("{}; pass {} to end the integral", error.what(), request.spelled("radius", "R")));
  }
}

std::vector<Input> wavenumbers_of(const Request& request, const io::TransformTable& table) {
  const io::InputMode mode = input_mode(request);
  std::vector<Input> k;
  for (std::size_t i = 0; i < table.k.size(); ++i) {
    k.push_back(io::at_line(table.name, table.lines[i], [&] { return table.k[i].as_input(mode); }));
    if (k.back().sign() < 0 || !std::isfinite(k.back().nearest())) {
      throw io::InputError(table.name, table.lines[i], "k must be finite and at least 0");
    }
  }
  return k;
}

reference::Wavenumbers wanted_wavenumbers(const Request& request) {
  const std::string at = required(request.text("at"), "with a formula, " + request.spelled("at"));
  if (request.holds(at) || names_a_file(at)) {
    std::vector<Input> k =
        wavenumbers_of(request, io::read_wavenumbers(request.open(at), column_choices(request)));
    const std::size_t count = k.size();
    return {count, [k = std::move(k)](std::size_t i) { return k[i]; }};
  }
  const io::Grid grid = required(request.grid("at", input_mode(request)), request.spelled("at"));
  if (!grid.is_real()) throw std::invalid_argument(request.spelled("at") + " takes real numbers");
  constexpr std::size_t max_wavenumbers = 100'000'000;
  detail::require_at_most(grid.size(), max_wavenumbers, "the number of wavenumbers");
  return {grid.size(), [grid](std::size_t i) { return grid[i]; }};
}

std::vector<std::string> integral_texts(const Request& request, const reference::IntegralValues& batch,
                                        std::optional<int> count) {
  std::vector<BigFloat> values;
  values.reserve(batch.values.size());
  for (const reference::Estimate& x : batch.values) values.push_back(x.value);
  if (count) return to_digits_of(batch.peak, *count + 1, values, BelowLastPlace::nearest);
  if (batch.peak > 0 && batch.peak < std::numeric_limits<double>::min()) {
    throw std::invalid_argument("the result underflows a double; pass " + request.spelled("digits"));
  }
  return column_of("", values, [](const BigFloat& x) { return io::shortest(finite_double(x)); }).cells;
}

verify::IntegralLimits integral_limits(const Request& request) {
  verify::IntegralLimits limits{request.number("max-rel").value_or(verify::default_integral_rel),
                                request.flag("pointwise")};
  verify::detail::check_limit(limits.max_rel, "the relative limit");
  const auto range = request.parse("k", [](const std::string& text) {
    const std::size_t colon = text.find_first_of(":,");
    const std::optional<io::Number> low = io::parse_number(text.substr(0, colon));
    const std::optional<io::Number> high = io::parse_number(text.substr(colon + 1));
    if (colon == std::string::npos || !low || !high ||
        !(low->nearest >= 0 && low->nearest <= high->nearest) ||
        text.find_first_of(":,", colon + 1) != std::string::npos) {
      throw std::invalid_argument(io::excerpt(text) + " is not a range A:B with 0 <= A <= B");
    }
    return std::pair(low->nearest, high->nearest);
  });
  if (range) std::tie(limits.least_k, limits.greatest_k) = *range;
  return limits;
}

/// The discrete transform, if the table has its input, and no k or those of its nodes.
std::optional<TransformInput> as_discrete_transform(const Request& request,
                                                    const reference::IntegralProblem& problem,
                                                    const io::TransformTable& table, std::vector<Input>& k) {
  const auto is_same = [&](HankelConvention discrete) { return name(discrete) == name(problem.convention); };
  if (table.f.real.empty() || table.lines.size() > max_modes || !problem.radius ||
      std::ranges::none_of(all_hankel_conventions, is_same)) {
    return std::nullopt;
  }
  const report::NamedTransform transform = named_transform(request);
  const std::vector<BigFloat> nodes = transform_nodes(transform.setting, table.lines.size()).k;
  const auto are_nodes = [&](double scale) {
    return std::ranges::equal(k, nodes, [&](const Input& given, const BigFloat& node) {
      return std::abs(scale * given.nearest() / static_cast<double>(node) - 1) < 1e-5;
    });
  };
  const bool are_frequencies =
      problem.convention == IntegralConvention::pyhank && are_nodes(2 * std::numbers::pi);
  if (!k.empty() && !are_nodes(1) && !are_frequencies) return std::nullopt;
  // The sum approximates the integral at its true nodes, however they were printed.
  k.clear();
  for (const BigFloat& node : nodes) k.push_back(Input::exact(node, io::shortest(static_cast<double>(node))));
  return transform_input(request, transform, table);
}

report::IntegralReport check_integral_file(const Request& request) {
  // Enough for values with all the digits that can be proven.
  const WorkingPrecision precision(digits_to_bits(reference::max_integral_digits) + 64);
  report::IntegralReport result{.problem = integral_problem(request), .spelling = request.door.spelling};
  const io::TransformTable table = read_transform_file(request, io::TransformColumns::integral);
  std::vector<Input> k = wavenumbers_of(request, table);
  const char* const needs =
      "the columns f and transform of a discrete transform, with its radius and convention";
  if (const std::optional<TransformInput> discrete =
          as_discrete_transform(request, result.problem, table, k)) {
    result.sum = judge_sum(*discrete, transform_limits(request));
  } else if (k.empty()) {
    throw io::InputError(table.name, 0,
                         fmt::format("there is no column 'k'; without it, the file needs {}", needs));
  } else if (!table.f.real.empty()) {
    request.note(table.name +
                 ": the column f is not used, since these are not the nodes of the discrete transform");
  }
  for (const char* key : {"max-eps", "max-ulp", "modes"}) {
    if (result.sum || !request.has(key)) continue;
    throw std::invalid_argument(fmt::format("{} needs {}; for the integral, the limit is {}",
                                            request.spelled(key), needs, request.spelled("max-rel")));
  }
  result.judges_sum = request.has("max-eps") || request.has("max-ulp");
  result.file = table.name;
  result.lines = table.lines;
  result.check = advising_on_radius(request, [&] {
    return verify::check_integral(result.problem, k, written_signal(table.transform),
                                  integral_limits(request),
                                  result.sum ? &result.sum->check.true_values : nullptr);
  });
  return result;
}

}  // namespace

Outcome transform_formula(const Request& request, bool wants_npy, OptionalOutput& output) {
  request.exclude("source", "modes");
  const reference::IntegralProblem problem = integral_problem(request);
  const std::optional<int> count = digits(request);
  if (count > reference::max_integral_digits) {
    throw LimitExceeded(
        fmt::format("a proven integral is limited to {} digits", reference::max_integral_digits));
  }
  // One digit more leaves room for the rounding of what is printed.
  const reference::IntegralOptions options{.digits =
                                               count ? *count + 1 : reference::IntegralOptions().digits};
  const reference::Wavenumbers k = wanted_wavenumbers(request);

  Outcome outcome;
  if (wants_npy) outcome.array = Array{{k.count, 2}, {}};
  if (!wants_npy && request.door.keeps_results) outcome.columns = {{"k"}, {"transform"}};
  Progress progress(request.door, "wavenumbers", k.count);
  std::size_t done = 0;
  const auto take = [&](const reference::IntegralValues& batch) {
    std::string text = done == 0 ? "k,transform\n" : "";
    for (std::string& cell : integral_texts(request, batch, count)) {
      const Input at = k.at(done++);
      if (outcome.array) {
        outcome.array->values.insert(outcome.array->values.end(),
                                     {at.nearest(), io::finite_number(cell).nearest});
      } else if (outcome.columns.empty()) {
        text += at.to_string() + "," + cell + "\n";
      } else {
        outcome.columns[0].cells.push_back(at.to_string());
        outcome.columns[1].cells.push_back(std::move(cell));
      }
    }
    if (!outcome.array && outcome.columns.empty()) {
      output.wanted() ? output.write(text) : request.door.stream(text);
    }
    progress.advance(batch.values.size());
  };
  advising_on_radius(request, [&] { prove_integral(problem, k, options, take); });
  request.note(fmt::format("the transform is proven to within 1e-{} of its largest value at these k{}",
                           count.value_or(options.digits), count ? "" : ", and then rounded to double"));
  return outcome;
}

void validate_check_integral(const Request& request) {
  static_cast<void>(integral_problem(request));
  static_cast<void>(integral_limits(request));
}

Outcome run_check_integral(const Request& request) {
  const report::IntegralReport result = check_integral_file(request);
  const verify::IntegralLimits& limits = result.check.limits;
  std::string message =
      result.verdict() == verify::Verdict::pass ? "" : report::trusted_range(result.check) + ".";
  for (const report::NamedHint& hint : hints(result)) message += " Hint: " + hint.message + ".";
  return {describe(result),
          to_json(result),
          {.measured = {{},
                        limits.pointwise ? "a Hankel integral, pointwise" : "a Hankel integral",
                        result.check.error_rel},
           .verdict = result.verdict(),
           .budget = limits.max_rel,
           .unit = limits.pointwise ? "of |F|" : "of max|F|",
           .message = std::move(message)}};
}

}  // namespace besselcert::jobs
