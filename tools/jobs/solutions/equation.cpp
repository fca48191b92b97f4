#include "jobs/solutions/equation.hpp"

namespace besselcert::jobs {
namespace {

using reference::Input;

/// A --type names the solver under test here, and does not change what the numbers mean.
io::InputMode mode_of(const Request& request) {
  return request.has("inputs") ? input_mode(request) : io::InputMode::nearest_double;
}

std::vector<std::string> fields_of(const std::string& text) {
  std::vector<std::string> fields(1);
  for (const char c : text) {
    if (c == ':') {
      fields.emplace_back();
    } else {
      fields.back() += c;
    }
  }
  return fields;
}

std::optional<Wall<Input>> parse_wall(const std::string& text, io::InputMode mode) {
  const std::vector<std::string> fields = fields_of(io::lowercase(text));
  const std::string& kind = fields.front();
  const auto number = [&](std::size_t i) {
    return i < fields.size() ? io::finite_number(fields[i]).as_input(mode) : Input(0);
  };
  if (kind == "open" && fields.size() == 1) return std::nullopt;
  if (kind == "dirichlet" && fields.size() <= 2) return Wall<Input>::dirichlet(number(1));
  if (kind == "neumann" && fields.size() <= 2) return Wall<Input>::neumann(number(1));
  if (kind != "robin" || fields.size() < 3 || fields.size() > 4) {
    throw std::invalid_argument(io::excerpt(text) +
                                " is not one of open, dirichlet[:V], neumann[:V], robin:ALPHA:BETA[:V]");
  }
  if (number(1).nearest() == 0 && number(2).nearest() == 0) {
    throw std::invalid_argument("a Robin wall needs ALPHA or BETA to differ from 0");
  }
  return Wall<Input>{number(1), number(2), number(3)};
}

std::optional<Wall<Input>> wall(const Request& request, const std::string& key, io::InputMode mode) {
  return request.parse(key, [mode](const std::string& text) { return parse_wall(text, mode); })
      .value_or(std::nullopt);
}

/// An error shows the text around its column.
reference::Formula parse_formula(const std::string& text, io::InputMode mode) {
  using reference::Formula;
  try {
    return Formula(text, mode.format ? Formula::Numbers::nearest_double : Formula::Numbers::decimal);
  } catch (const reference::FormulaError& error) {
    constexpr std::size_t context = 36;
    const std::size_t before = std::min(error.column() - 1, context);
    std::string shown = text.substr(error.column() - 1 - before, 2 * context);
    std::ranges::replace_if(
        shown, [](char c) { return c < ' ' || c > '~'; }, '?');
    throw std::invalid_argument(fmt::format("{}\n  {}\n  {:>{}}", error.what(), shown, '^', before + 1));
  }
}

/// A solution fixes each V, so one that is also written out must agree.
void check_written_values(const Request& request, const reference::FormulaProblem& problem) {
  for (const auto& [key, end] :
       {std::pair{"outer", &Walls<BigFloat>::outer}, {"inner", &Walls<BigFloat>::inner}}) {
    const std::vector<std::string> fields = fields_of(request.text(key).value_or(""));
    if (fields.size() % 2 == 1) continue;
    const reference::ProvenSolution solution = prove_solution(problem, std::span<const Input>(), {});
    const Wall<BigFloat> implied = (solution.walls.*end).value();
    const BigFloat size =
        abs(implied.value) +
        solution.u.peak * (abs(implied.alpha) + abs(implied.beta) / problem.radius.nearest());
    if (!(abs(implied.value - io::finite_number(fields.back()).nearest) <= 1e-14 * size)) {
      throw std::invalid_argument(fmt::format("the solution gives V = {} at the {} wall, not {}; leave V out",
                                              static_cast<double>(implied.value), key, fields.back()));
    }
  }
}

}  // namespace

Options formula_options() {
  return {{"--source", "FORMULA", "f, such as 'r^n * exp(-r^2)'"},
          {"--solution", "FORMULA", "Or u, from which f and each V follow"}};
}

std::optional<reference::FormulaProblem> formula_and_walls(const Request& request) {
  request.exclude("source", "solution");
  const io::InputMode mode = mode_of(request);
  const bool is_source = request.has("source");
  std::optional<reference::Formula> formula =
      request.parse(is_source ? "source" : "solution",
                    [mode](const std::string& text) { return parse_formula(text, mode); });
  if (!formula) return std::nullopt;
  return reference::FormulaProblem{.formula = std::move(*formula),
                                   .given = is_source ? reference::Given::source : reference::Given::solution,
                                   .inner_radius = input(request, "inner-radius", mode).value_or(0),
                                   .walls = walls(request)};
}

std::optional<reference::FormulaProblem> formula_problem(const Request& request) {
  std::optional<reference::FormulaProblem> problem = formula_and_walls(request);
  if (!problem) return problem;
  const io::InputMode mode = mode_of(request);
  problem->order = required(input(request, "order", mode), "the order");
  problem->kappa = required(input(request, "kappa", mode), "kappa");
  problem->radius = required(input(request, "radius", mode), "with a formula, " + request.spelled("radius"));
  check_parameters(*problem);
  if (problem->given == reference::Given::solution) check_written_values(request, *problem);
  return problem;
}

Options wall_options() {
  return {{"--inner-radius", "A", "Where the domain starts, for an annulus or a shell"},
          {"--outer", "WALL", "At R: open (default), dirichlet[:V], neumann[:V] or robin:ALPHA:BETA[:V]"},
          {"--inner", "WALL", "The same at A"}};
}

Walls<Input> walls(const Request& request) {
  return {wall(request, "outer", mode_of(request)), wall(request, "inner", mode_of(request))};
}

Options equation_options() {
  return Options{{"--order", "N", "The order of the equation", Role::required},
                 {"--kappa", "K", "Its axial wavenumber", Role::required},
                 {"--radius", "R", "Where the source ends (default: from the grid)"}} +
         wall_options();
}

verify::SampledOptions sampled_options(const Request& request) {
  const io::InputMode mode = mode_of(request);
  const Input order = required(input(request, "order", mode), "the order");
  const Input kappa = required(input(request, "kappa", mode), "kappa");
  const std::optional<Input> radius = input(request, "radius", mode);
  verify::SampledOptions options{
      .order = order.nearest(),
      .kappa = kappa.nearest(),
      .radius = radius ? std::optional(radius->nearest()) : std::nullopt,
      .sample_precision = std::max(epsilon(mode.format.value_or(verify::FloatType::binary64)), 0x1p-52),
      .inner_radius = input(request, "inner-radius", mode),
      .walls = walls(request),
      .exact_order = order,
      .exact_kappa = kappa,
      .exact_radius = radius};
  if (options.order < 0 || options.kappa < 0) {
    throw std::invalid_argument("the order and kappa must be at least 0");
  }
  if (options.inner_radius && options.inner_radius->nearest() < 0) {
    throw std::invalid_argument("the inner radius must be at least 0");
  }
  return options;
}

std::vector<std::string> inexact_flags(const Request& request) {
  std::vector<std::string> flags;
  for (const Option& option : equation_options()) {
    const auto is_inexact = [](const std::string& field) {
      const std::optional<io::Number> number = io::parse_number(field);
      return number && !number->as_input(io::InputMode::decimal).is_double();
    };
    if (std::ranges::any_of(fields_of(request.text(option.key()).value_or("")), is_inexact)) {
      flags.push_back(request.spelled(option.key()));
    }
  }
  return flags;
}

}  // namespace besselcert::jobs
