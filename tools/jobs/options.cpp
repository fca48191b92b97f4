#include "jobs/options.hpp"

#include "jobs/solutions/equation.hpp"

#include <besselcert/limits.hpp>

#include "io/point_text.hpp"

namespace besselcert::cli {

using verify::FloatType;
using verify::Measure;
using verify::Method;

Option output_option() {
  return {"--output", "FILE", "Write to this file, whole or not at all", Role::output_file};
}

std::string float_type_names() {
  std::vector<std::string_view> names;
  names.reserve(verify::all_float_types.size());
  for (const FloatType type : verify::all_float_types) names.push_back(name(type));
  return fmt::format("{} or {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

Option type_option(const std::string& help) { return {"--type", "TYPE", help + ": " + float_type_names()}; }

std::optional<FloatType> float_type(const Arguments& arguments, const std::string& key) {
  return arguments.choice<FloatType>(key, {verify::all_float_types.begin(), verify::all_float_types.end()});
}

Option inputs_option() {
  return {"--inputs", "TYPE|decimal",
          "An input means the nearest number of this type, or exactly what is written (default: the format "
          "in use, but double for float)"};
}

io::InputMode input_mode(const Arguments& arguments) {
  std::vector<io::InputMode> modes{io::InputMode::decimal};
  for (const FloatType type : verify::all_float_types) modes.push_back({type});
  const std::optional<FloatType> in_use = float_type(arguments, arguments.has("round") ? "round" : "type");
  return arguments.choice("inputs", modes)
      .value_or(in_use && in_use != FloatType::binary32 ? io::InputMode{in_use}
                                                        : io::InputMode::nearest_double);
}

Option column_option() {
  return {"--column", "ROLE=NAME", "Chooses columns by name or position, as in value=computed,x=2"};
}

io::ColumnChoices column_choices(const Arguments& arguments) {
  return arguments.parse("column", io::parse_column_choices).value_or(io::ColumnChoices());
}

Option prove_option() { return {"--prove", "", "Confirm each true value by an Arb enclosure", Role::flag}; }

reference::Proof proof(const Arguments& arguments) {
  return arguments.flag("prove") ? reference::Proof::arb : reference::Proof::none;
}

std::optional<int> digits(const Arguments& arguments) {
  return arguments.parse("digits", [](const std::string& text) {
    const auto count = static_cast<int>(std::min<std::size_t>(io::whole_number(text), max_digits + 1));
    reference::detail::check_digits(count);
    return count;
  });
}

std::optional<reference::Input> input(const Arguments& arguments, const std::string& key,
                                      io::InputMode mode) {
  return arguments.parse(key, [mode](const std::string& text) { return io::parse_input(text, mode); });
}

Options judging_options(Measure default_measure) {
  return {type_option("The format that the values are judged in (default double)"),
          {"--measure", "ulp|envelope|parts",
           fmt::format("envelope forgives relative error near a zero; parts judges those of a complex value "
                       "apart (default {})",
                       name(default_measure))},
          {"--max-ulp", "U", "The largest error that passes (default 4)"},
          prove_option()};
}

verify::CheckOptions check_options(const Arguments& arguments, Measure default_measure) {
  verify::CheckOptions options{
      .yardstick = {float_type(arguments).value_or(FloatType::binary64),
                    arguments.choice<Measure>("measure", {Measure::ulp, Measure::envelope, Measure::parts})
                        .value_or(default_measure),
                    proof(arguments)}};
  options.max_ulp = arguments.number("max-ulp").value_or(options.max_ulp);
  options.printed = arguments.flag("printed");
  if (arguments.has("inputs")) options.inputs = input_mode(arguments).format.value_or(FloatType::binary128);
  verify::detail::check_limit(options.max_ulp, "the limit in ULP");
  return options;
}

Options table_judging_options() {
  return {column_option(),
          {"--printed", "", "Allow each value half a unit of its last digit too, as for a published table",
           Role::flag},
          {"--skip-unsupported", "", "Leave out and count the rows that are past our limits", Role::flag}};
}

io::PointColumns point_columns(const Arguments& arguments) {
  const io::InputMode mode = input_mode(arguments);
  return {.function = arguments.parse("function", io::parse_function),
          .order = input(arguments, "order", mode),
          .inputs = mode,
          .as_printed = arguments.flag("printed"),
          .skip_unsupported = arguments.flag("skip-unsupported"),
          .choices = column_choices(arguments)};
}

Options certificate_options() {
  return Options{
             {"--problem", "NAME", "paper (default), gaussian, mode, power, wall, annulus or cylinder"},
             {"--orders", "LIST", "Such as 0,16,64 or 0:64:8"},
             {"--kappa", "LIST", "Axial wavenumbers"},
             {"--beta", "LIST", "Frequencies of the paper problem"},
             {"--radius", "R", "Where the source ends"},
             {"--modes", "M", "Of the Hankel transform"},
             {"--blocks", "N", "Of 16 Chebyshev points each"},
             {"--nodes", "dht|chebyshev",
              "Where f is given and u is measured (default chebyshev; dht beyond long double)"},
             {"--method", "hankel|panel",
              "The solver (default hankel, or panel for power, annulus and a formula)"},
             {"--derivative", "", "Certify du/dr too, as the standard suite does", Role::flag},
             {"--type", "TYPE", "float, double (default), long-double, float128 or mpfr50"},
             {"--digits", "D", "Of the MPFR runs (default 40, or more for a wide type; 22 for the cylinder)"},
             {"--max-eps", "E", "The largest error that passes (default 4 for hankel, 8 for panel)"}} +
         formula_options() + wall_options();
}

namespace {

verify::SolverType solver_type(const Arguments& arguments) {
  return arguments
      .choice<verify::SolverType>("type", {verify::all_solver_types.begin(), verify::all_solver_types.end()})
      .value_or(verify::SolverType::binary64);
}

}  // namespace

verify::CaseRequest case_request(const Arguments& arguments) {
  std::vector<reference::Problem> problems(reference::all_problems.begin(), reference::all_problems.end());
  problems.insert(problems.end(), {reference::Problem::wall, reference::Problem::annulus});
  std::optional<reference::FormulaProblem> formula = formula_and_walls(arguments);
  for (const Option& option : wall_options()) {
    if (!formula && arguments.has(option.key())) {
      throw std::invalid_argument(option.name + " is for --source or --solution");
    }
  }
  return {.problem = arguments.choice<reference::Problem>("problem", problems),
          .method = arguments.choice<Method>("method", {Method::hankel, Method::panel}),
          .nodes = arguments.choice<verify::Nodes>("nodes", {verify::Nodes::dht, verify::Nodes::chebyshev}),
          .orders = arguments.list("orders"),
          .kappas = arguments.list("kappa"),
          .betas = arguments.list("beta"),
          .radius = arguments.number("radius"),
          .modes = arguments.count("modes"),
          .blocks = arguments.count("blocks"),
          .derivative = arguments.flag("derivative"),
          .type = solver_type(arguments),
          .formula = std::move(formula)};
}

verify::CertifyOptions certify_options(const Arguments& arguments) {
  return {.digits = digits(arguments),
          .max_eps = arguments.number("max-eps"),
          .solver_type = solver_type(arguments),
          .formula = formula_and_walls(arguments)};
}

}  // namespace besselcert::cli
