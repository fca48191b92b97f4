#include "cli/equation.hpp"

namespace besselcert::cli {
namespace {

using reference::Input;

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

std::optional<Wall<Input>> wall(const Arguments& arguments, const std::string& key, io::InputMode mode) {
  return arguments.parse(key, [mode](const std::string& text) { return parse_wall(text, mode); })
      .value_or(std::nullopt);
}

}  // namespace

Options wall_options() {
  return {{"--inner-radius", "A", "Where the domain starts, for an annulus or a shell"},
          {"--outer", "WALL", "At R: open (default), dirichlet[:V], neumann[:V] or robin:ALPHA:BETA[:V]"},
          {"--inner", "WALL", "The same at A"}};
}

Walls<Input> walls(const Arguments& arguments) {
  return {wall(arguments, "outer", input_mode(arguments)), wall(arguments, "inner", input_mode(arguments))};
}

Options equation_options() {
  return Options{{"--order", "N", "The order of the equation", Role::required},
                 {"--kappa", "K", "Its axial wavenumber", Role::required},
                 {"--radius", "R", "Where the source ends (default: from the grid)"}} +
         wall_options();
}

verify::SampledOptions sampled_options(const Arguments& arguments) {
  const io::InputMode mode = input_mode(arguments);
  const Input order = required(input(arguments, "order", mode), "the order");
  const Input kappa = required(input(arguments, "kappa", mode), "kappa");
  const std::optional<Input> radius = input(arguments, "radius", mode);
  const verify::SampledOptions options{
      .order = order.nearest(),
      .kappa = kappa.nearest(),
      .radius = radius ? std::optional(radius->nearest()) : std::nullopt,
      .sample_precision = std::max(epsilon(mode.format.value_or(verify::FloatType::binary64)), 0x1p-52),
      .inner_radius = input(arguments, "inner-radius", mode),
      .walls = walls(arguments),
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

std::vector<std::string> inexact_flags(const Arguments& arguments) {
  std::vector<std::string> flags;
  for (const Option& option : equation_options()) {
    const auto is_inexact = [](const std::string& field) {
      const std::optional<io::Number> number = io::parse_number(field);
      return number && !number->as_input(io::InputMode::decimal).is_double();
    };
    if (std::ranges::any_of(fields_of(arguments.text(option.key()).value_or("")), is_inexact)) {
      flags.push_back(option.name);
    }
  }
  return flags;
}

}  // namespace besselcert::cli
