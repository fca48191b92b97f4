#include <besselcert/errors.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/subject/subject.hpp"
#include "io/tables/point_reader.hpp"
#include "io/text/formula_text.hpp"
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
  return fmt::format("{}{}{}\n",
                     reference::detail::takes_order(point.function) ? text(point.order) + " " : "",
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

/// An interpreter takes some tens of milliseconds to start, so these take a few seconds.
constexpr std::size_t command_deaths_before_strides = 200;

class CommandSubject final : public Subject {
 public:
  CommandSubject(Process process, const verify::CheckOptions& options, bool keep_going,
                 const Audience& audience)
      : process_(std::move(process)),
        type_(options.yardstick.type),
        printed_(options.printed),
        keep_going_(keep_going),
        deaths_({keep_going, process_.timeout_seconds, command_deaths_before_strides, audience}) {}

  void evaluate(std::span<verify::CheckRow> rows) override {
    deaths_.run(rows, [this](std::span<verify::CheckRow> some) { return first_death(some); });
  }

 private:
  /// A run that ended before its time.
  struct Breakdown {
    Exchange exchange;
    std::size_t lines = 0;  ///< that it had printed
  };

  [[nodiscard]] std::string report(const Exchange& exchange, std::string_view where) const {
    return exchange.report(
        fmt::format("{} {}{}", excerpt(process_.arguments.front()), exchange.trouble, where));
  }

  /// Values are taken only from a run that ends well: a dying one may print anything.
  std::optional<Breakdown> run_once(std::span<verify::CheckRow> rows) const {
    constexpr std::size_t bytes_allowed_per_value = 2048;
    std::string input;
    for (const verify::CheckRow& row : rows) input += line_for(row.point, type_);
    Exchange exchange = run(process_, input, (rows.size() + 1) * bytes_allowed_per_value);
    const auto fail = [&](std::string_view trouble) {
      exchange.fail(fmt::format("{} {}", excerpt(process_.arguments.front()), trouble));
    };
    if (exchange.trouble == too_much_output) fail(exchange.trouble);
    std::vector<std::string_view> lines = split(exchange.output, '\n');
    std::erase(lines, "");
    const std::size_t count = lines.size();
    if (!exchange.trouble.empty()) return Breakdown{std::move(exchange), count};
    for (std::size_t i = 0; i < count; ++i) {
      const bool is_due = i < rows.size();
      const std::optional<ComplexNumber> value =
          parse_answer(lines[i], is_due && value_kind(rows[i].point) == reference::ValueKind::complex);
      if (!value) {
        fail(fmt::format("printed {} as value {}, which is not a number", excerpt(lines[i]), i + 1));
      }
      if (value && is_due) set_value(rows[i], *value, type_, printed_);
    }
    if (count == rows.size()) return std::nullopt;
    exchange.trouble = fmt::format("printed too {} values: {} for {} inputs",
                                   count < rows.size() ? "few" : "many", count, rows.size());
    if (count > rows.size()) fail(exchange.trouble);
    return Breakdown{std::move(exchange), count};
  }

  /// Bisects to the first row on which the command dies when it is given that row alone.
  std::optional<Death> first_death(std::span<verify::CheckRow> rows) const {
    std::optional<Breakdown> whole = run_once(rows);
    if (!whole) return std::nullopt;
    // Each step of a bisection would take another time-out.
    if (whole->exchange.timed_out && !keep_going_ && rows.size() > 1) {
      throw Undecided(report(whole->exchange, ""));
    }
    // The rows before `low` have their values, and one from there to `high` is at fault.
    std::size_t low = 0;
    std::size_t high = rows.size();
    std::optional<Breakdown> alone = rows.size() == 1 ? whole : std::nullopt;
    // A command that flushes its output died on the row after its last line.
    const std::size_t suspect = std::min(whole->lines, high - 1);
    while (!alone && low < high) {
      const std::size_t cut = low < suspect && suspect < high ? suspect
                              : low == suspect                ? low + 1
                                                              : low + (high - low + 1) / 2;
      std::optional<Breakdown> part = run_once(rows.subspan(low, cut - low));
      if (part && cut - low == 1) alone = part;
      (part ? high : low) = cut;
    }
    if (!alone) {
      throw Undecided(
          report(whole->exchange,
                 fmt::format(", given {} inputs together, but no one of them is the cause", rows.size())));
    }
    return Death{low, report(alone->exchange, ", at " + to_string(rows[low].point)),
                 alone->exchange.timed_out};
  }

  Process process_;
  verify::FloatType type_;
  bool printed_;
  bool keep_going_;
  DeathPolicy deaths_;
};

}  // namespace

std::shared_ptr<Subject> command_subject(Process process, const verify::CheckOptions& options,
                                         bool keep_going, const Audience& audience) {
  return std::make_shared<CommandSubject>(std::move(process), options, keep_going, audience);
}

}  // namespace besselcert::io
