#include "io/code_under_test.hpp"

#include <besselcert/errors.hpp>

#include <fmt/format.h>

#include "io/text.hpp"

namespace besselcert::io {

std::vector<Number> ask(const Process& process, std::span<const reference::Point> points) {
  constexpr std::size_t bytes_allowed_per_value = 2048;
  std::string input;
  for (const reference::Point& point : points) {
    input += point.order.to_string() + " " + point.x.to_string() +
             (takes_y(point.function) ? " " + point.y.to_string() : "") + "\n";
  }
  const Exchange exchange = run(process, input, (points.size() + 1) * bytes_allowed_per_value);
  const auto fail = [&](std::string_view trouble) {
    const std::string errors = printable(trimmed(exchange.errors));
    throw Undecided(fmt::format("{} {}{}{}", excerpt(process.arguments.front()), trouble,
                                errors.empty() ? "" : "; its standard error ends:\n", errors));
  };
  if (!exchange.trouble.empty()) fail(exchange.trouble);
  std::vector<Number> values;
  for (const std::string_view line : split(exchange.output, '\n')) {
    if (line.empty()) continue;
    std::optional<Number> value = parse_number(line);
    if (!value || value->decimal_mark == ',') {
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
