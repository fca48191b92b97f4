#include "io/code_under_test.hpp"

#include <besselcert/errors.hpp>

#include <fmt/format.h>

#include "io/point_text.hpp"
#include "io/text.hpp"

namespace besselcert::io {
namespace {

std::string line_for(const reference::Point& point, verify::FloatType type) {
  // The shortest digits of a double would read back as another number in a wider format.
  const auto text = [type](const reference::Input& input) {
    return fits_in_double(type) || !input.is_binary() ? input.to_string()
                                                      : round_trip_text(type, input.value());
  };
  return fmt::format("{} {}{}\n", text(point.order),
                     complex_text(text(point.x), point.x_imag ? text(*point.x_imag) : ""),
                     takes_y(point.function) ? " " + text(point.y) : "");
}

/// Where a complex value is due, two numbers are its parts.
std::optional<ComplexNumber> parse_answer(std::string_view line, bool may_be_complex) {
  std::optional<ComplexNumber> value = parse_complex(line);
  const std::size_t gap = line.find_first_of(" \t,");
  if (may_be_complex && gap != std::string_view::npos && (!value || value->real.decimal_mark == ',')) {
    value = parse_complex(fmt::format("({},{})", line.substr(0, gap), line.substr(gap + 1)));
  }
  return value && value->real.decimal_mark != ',' ? value : std::nullopt;
}

}  // namespace

std::vector<ComplexNumber> ask(const Process& process, std::span<const reference::Point> points,
                               verify::FloatType type) {
  constexpr std::size_t bytes_allowed_per_value = 2048;
  std::string input;
  for (const reference::Point& point : points) input += line_for(point, type);
  const Exchange exchange = run(process, input, (points.size() + 1) * bytes_allowed_per_value);
  const auto fail = [&](std::string_view trouble) {
    const std::string errors = printable(trimmed(exchange.errors));
    throw Undecided(fmt::format("{} {}{}{}", excerpt(process.arguments.front()), trouble,
                                errors.empty() ? "" : "; its standard error ends:\n", errors));
  };
  if (!exchange.trouble.empty()) fail(exchange.trouble);
  std::vector<ComplexNumber> values;
  for (const std::string_view line : split(exchange.output, '\n')) {
    if (line.empty()) continue;
    const bool complex =
        values.size() < points.size() && value_kind(points[values.size()]) == reference::ValueKind::complex;
    std::optional<ComplexNumber> value = parse_answer(line, complex);
    if (!value) {
      fail(fmt::format("printed {} as value {}, which is not a number", excerpt(line), values.size() + 1));
    }
    values.push_back(std::move(value).value());
  }
  if (values.size() != points.size()) {
    fail(fmt::format("printed too {} values: {} for {} inputs",
                     values.size() < points.size() ? "few" : "many", values.size(), points.size()));
  }
  return values;
}

}  // namespace besselcert::io
