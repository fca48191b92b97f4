

#include <fmt/format.h>

#include "io/subject/subject.hpp"
#include "io/tables/point_reader.hpp"
#include "io/text/point_text.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

/// Binary inputs are written so that they read back exactly in `type`.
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

class CommandSubject final : public Subject {
 public:
  CommandSubject(Process process, const verify::CheckOptions& options)
      : process_(std::move(process)), type_(options.yardstick.type), printed_(options.printed) {}

  void evaluate(std::span<verify::CheckRow> rows) override {
    constexpr std::size_t bytes_allowed_per_value = 2048;
    std::string input;
    for (const verify::CheckRow& row : rows) input += line_for(row.point, type_);
    const Exchange exchange = run(process_, input, (rows.size() + 1) * bytes_allowed_per_value);
    const auto fail = [&](std::string_view trouble) {
      exchange.fail(fmt::format("{} {}", excerpt(process_.arguments.front()), trouble));
    };
    if (!exchange.trouble.empty()) fail(exchange.trouble);
    std::size_t count = 0;
    for (const std::string_view line : split(exchange.output, '\n')) {
      if (line.empty()) continue;
      const bool is_due = count < rows.size();
      const std::optional<ComplexNumber> value =
          parse_answer(line, is_due && value_kind(rows[count].point) == reference::ValueKind::complex);
      if (!value)
        fail(fmt::format("printed {} as value {}, which is not a number", excerpt(line), count + 1));
      if (value && is_due) set_value(rows[count], *value, type_, printed_);
      ++count;
    }
    if (count != rows.size()) {
      fail(fmt::format("printed too {} values: {} for {} inputs", count < rows.size() ? "few" : "many", count,
                       rows.size()));
    }
  }

 private:
  Process process_;
  verify::FloatType type_;
  bool printed_;
};

}  // namespace

std::shared_ptr<Subject> command_subject(Process process, const verify::CheckOptions& options) {
  return std::make_shared<CommandSubject>(std::move(process), options);
}

}  // namespace besselcert::io
