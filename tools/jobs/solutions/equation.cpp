#include "jobs/solutions/equation.hpp"

#include <besselcert/reference/parameters.hpp>

#include "io/text/formula_text.hpp"
#include "io/text/point_text.hpp"
#include "report/solutions/describe_solution.hpp"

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

reference::Formula::Numbers numbers_in(io::InputMode mode) {
  return mode.format ? reference::Formula::Numbers::nearest_double : reference::Formula::Numbers::decimal;
}

struct Constant {
  Input real;
  Input imag;

  Constant(Input x = 0, Input y = 0) : real(std::move(x)), imag(std::move(y)) {}
};

/// A real or complex number, or a formula without variables, which is rounded once.
Constant parse_constant(const std::string& text, io::InputMode mode) {
  const auto finite = [&](const io::Number& number) {
    Input input = number.as_input(mode);
    if (!input.is_finite()) throw std::invalid_argument(io::excerpt(text) + " is not finite");
    return input.sign() == 0 ? Input(0) : input;
  };
  // In a formula, 1/2j is 1/(2j).
  if (const auto number = io::parse_complex(text);
      number && !(number->imag && text.find('/') != std::string::npos)) {
    const io::ComplexNumber checked = io::parse_argument(text);
    return {finite(checked.real), checked.imag ? finite(*checked.imag) : Input(0)};
  }
  // More than the most digits that can be proven.
  constexpr int bits = 1024;
  reference::detail::ComplexConstant value;
  try {
    value = reference::detail::constant_value(reference::Formula(text, numbers_in(mode)), bits);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(
        fmt::format("{} is not a number or a constant: {}", io::excerpt(text), error.what()));
  }
  return {finite(io::Number::exactly(value.real)), finite(io::Number::exactly(value.imag))};
}

Constant kappa_of(const Request& request) {
  return required(
      request.parse("kappa", [&](const std::string& text) { return parse_constant(text, mode_of(request)); }),
      "kappa");
}

reference::Geometry geometry_of(const Request& request) {
  using enum reference::Geometry;
  return request.choice<reference::Geometry>("geometry", {cylindrical, spherical}).value_or(cylindrical);
}

std::optional<Wall<Constant>> parse_wall(const std::string& text, io::InputMode mode) {
  const std::vector<std::string> fields = fields_of(text);
  const std::string kind = io::lowercase(fields.front());
  const auto number = [&](std::size_t i) {
    return i < fields.size() ? parse_constant(fields[i], mode) : Constant();
  };
  if (kind == "open" && fields.size() == 1) return std::nullopt;
  if (kind == "dirichlet" && fields.size() <= 2) return Wall<Constant>::dirichlet(number(1));
  if (kind == "neumann" && fields.size() <= 2) return Wall<Constant>::neumann(number(1));
  if (kind != "robin" || fields.size() < 3 || fields.size() > 4) {
    throw std::invalid_argument(io::excerpt(text) +
                                " is not one of open, dirichlet[:V], neumann[:V], robin:ALPHA:BETA[:V]");
  }
  Wall<Constant> wall{number(1), number(2), number(3)};
  const auto is_zero = [](const Constant& z) { return z.real.nearest() == 0 && z.imag.nearest() == 0; };
  if (is_zero(wall.alpha) && is_zero(wall.beta)) {
    throw std::invalid_argument("a Robin wall needs ALPHA or BETA to differ from 0");
  }
  return wall;
}

/// The real parts, and the imaginary parts of those walls that have any.
std::pair<Walls<Input>, Walls<Input>> complex_walls(const Request& request) {
  const auto wall = [&](const std::string& key) {
    return request.parse(key, [&](const std::string& text) { return parse_wall(text, mode_of(request)); })
        .value_or(std::nullopt);
  };
  const Walls<Constant> both{wall("outer"), wall("inner")};
  Walls<Input> imag = both.transformed([](const Constant& z) { return z.imag; });
  for (std::optional<Wall<Input>>* end : {&imag.outer, &imag.inner}) {
    if (*end && (*end)->alpha.sign() == 0 && (*end)->beta.sign() == 0 && (*end)->value.sign() == 0) {
      end->reset();
    }
  }
  return {both.transformed([](const Constant& z) { return z.real; }), imag};
}

reference::Formula parse_formula(const std::string& text, io::InputMode mode) {
  try {
    return reference::Formula(text, numbers_in(mode));
  } catch (const reference::FormulaError& error) {
    throw std::invalid_argument(io::located(error, text));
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
    const Wall<BigFloat> imag = (solution.walls_imag.*end).value_or(Wall<BigFloat>{0, 0, 0});
    const BigFloat size = hypot(implied.value, imag.value) +
                          solution.u.peak * (hypot(implied.alpha, imag.alpha) +
                                             hypot(implied.beta, imag.beta) / problem.radius.nearest());
    const Constant written = parse_constant(fields.back(), mode_of(request));
    if (!(hypot(implied.value - written.real.value(), imag.value - written.imag.value()) <= 1e-14 * size)) {
      throw std::invalid_argument(fmt::format(
          "the solution gives V = {} at the {} wall, not {}; leave V out",
          report::complex_text(static_cast<double>(implied.value), static_cast<double>(imag.value)), key,
          fields.back()));
    }
  }
}

/// The formula and the inner radius.
std::optional<reference::FormulaProblem> given_formula(const Request& request) {
  request.exclude("source", "solution");
  const bool is_source = request.has("source");
  std::optional<reference::Formula> formula =
      request.parse(is_source ? "source" : "solution",
                    [&](const std::string& text) { return parse_formula(text, mode_of(request)); });
  if (!formula) return std::nullopt;
  return reference::FormulaProblem{.formula = std::move(*formula),
                                   .given = is_source ? reference::Given::source : reference::Given::solution,
                                   .inner_radius = real_constant(request, "inner-radius").value_or(0)};
}

}  // namespace

std::optional<Input> real_constant(const Request& request, const std::string& key) {
  return request.parse(key, [&](const std::string& text) {
    const Constant value = parse_constant(text, mode_of(request));
    if (value.imag.sign() != 0) throw std::invalid_argument(io::excerpt(text) + " is not a real number");
    return value.real;
  });
}

Options formula_options() {
  return {{"--source", "FORMULA", "f, such as 'r^n * exp(-r^2)'"},
          {"--solution", "FORMULA", "Or u, from which f and each V follow"}};
}

std::optional<reference::FormulaProblem> formula_and_walls(const Request& request) {
  std::optional<reference::FormulaProblem> problem = given_formula(request);
  if (!problem) return problem;
  if (problem->formula.can_be_complex()) {
    throw std::invalid_argument("only solve and check-solution take a complex formula; take its re or im");
  }
  problem->walls = walls(request);
  return problem;
}

std::optional<reference::FormulaProblem> formula_problem(const Request& request) {
  std::optional<reference::FormulaProblem> problem = given_formula(request);
  if (!problem) return problem;
  std::tie(problem->walls, problem->walls_imag) = complex_walls(request);
  problem->order = required(real_constant(request, "order"), "the order");
  const Constant kappa = kappa_of(request);
  problem->kappa = kappa.real;
  problem->kappa_imag = kappa.imag;
  problem->radius =
      required(real_constant(request, "radius"), "with a formula, " + request.spelled("radius"));
  problem->geometry = geometry_of(request);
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
  const auto [real, imag] = complex_walls(request);
  if (imag.any()) throw std::invalid_argument("only solve and check-solution take a complex wall");
  return real;
}

Options equation_options() {
  return Options{{"--order", "N", "The order of the equation", Role::required},
                 {"--kappa", "K", "Its wavenumber, such as 2*pi/4; with a formula also 3j or 2+2j",
                  Role::required},
                 {"--radius", "R", "Where the source ends (default: from the grid)"},
                 {"--geometry", "cylindrical|spherical", "Default: cylindrical"}} +
         wall_options();
}

verify::SampledOptions sampled_options(const Request& request) {
  const io::InputMode mode = mode_of(request);
  const Input order = required(real_constant(request, "order"), "the order");
  const auto [kappa, kappa_imag] = kappa_of(request);
  const std::optional<Input> radius = real_constant(request, "radius");
  const auto [real_walls, walls_imag] = complex_walls(request);
  const auto has_complex_factor = [](const std::optional<Wall<Input>>& imag) {
    return imag && (imag->alpha.sign() != 0 || imag->beta.sign() != 0);
  };
  if (kappa_imag.sign() != 0 || has_complex_factor(walls_imag.outer) ||
      has_complex_factor(walls_imag.inner)) {
    throw std::invalid_argument(fmt::format("a complex {} needs f as a formula, given by {}",
                                            kappa_imag.sign() != 0 ? "kappa" : "ALPHA or BETA",
                                            request.spelled("source")));
  }
  verify::SampledOptions options{
      .order = order.nearest(),
      .kappa = kappa.nearest(),
      .radius = radius ? std::optional(radius->nearest()) : std::nullopt,
      .sample_precision = std::max(epsilon(mode.format.value_or(verify::FloatType::binary64)), 0x1p-52),
      .inner_radius = real_constant(request, "inner-radius"),
      .walls = real_walls,
      .exact_order = order,
      .exact_kappa = kappa,
      .exact_radius = radius,
      .geometry = geometry_of(request),
      .walls_imag = walls_imag};
  if (options.kappa < 0) throw std::invalid_argument("kappa must be at least 0");
  static_cast<void>(reference::detail::nonnegative_order(options.order, options.geometry));
  if (options.inner_radius && options.inner_radius->nearest() < 0) {
    throw std::invalid_argument("the inner radius must be at least 0");
  }
  return options;
}

std::vector<std::string> inexact_flags(const Request& request) {
  std::vector<std::string> flags;
  for (const Option& option : equation_options()) {
    const auto is_inexact = [](const std::string& field) {
      const std::optional<io::ComplexNumber> number = io::parse_complex(field);
      if (!number) return field.find_first_of("*/(^") != std::string::npos || field == "pi";
      const auto is_rounded = [](const io::Number& part) { return part.in_full() != part.nearest; };
      return is_rounded(number->real) || (number->imag && is_rounded(*number->imag));
    };
    if (std::ranges::any_of(fields_of(request.text(option.key()).value_or("")), is_inexact)) {
      flags.push_back(request.spelled(option.key()));
    }
  }
  return flags;
}

}  // namespace besselcert::jobs
