#include "jobs/options.hpp"

#include <besselcert/limits.hpp>

#include "io/text/point_text.hpp"

namespace besselcert::jobs {

using verify::FloatType;

Option json_option() { return {"--json", "", "Print one JSON object and nothing else", Role::flag}; }

Option html_option() {
  return {"--html", "FILE", "Write a report as one self-contained page", Role::output_file};
}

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

std::optional<FloatType> float_type(const Request& request, const std::string& key) {
  return request.choice<FloatType>(key, {verify::all_float_types.begin(), verify::all_float_types.end()});
}

Option inputs_option() {
  return {"--inputs", "TYPE|decimal",
          "An input means the nearest number of this type, or exactly what is written (default: the format "
          "in use, but double for float)"};
}

io::InputMode input_mode(const Request& request) {
  std::vector<io::InputMode> modes{io::InputMode::decimal};
  for (const FloatType type : verify::all_float_types) modes.push_back({type});
  const std::optional<FloatType> in_use = float_type(request, request.has("round") ? "round" : "type");
  return request.choice("inputs", modes)
      .value_or(in_use && in_use != FloatType::binary32 ? io::InputMode{in_use}
                                                        : io::InputMode::nearest_double);
}

Option column_option() {
  return {"--column", "ROLE=NAME", "Chooses columns by name or position, as in value=computed,x=2"};
}

io::ColumnChoices column_choices(const Request& request) {
  return request.parse("column", io::parse_column_choices).value_or(io::ColumnChoices());
}

Option prove_option() { return {"--prove", "", "Confirm each true value by an Arb enclosure", Role::flag}; }

reference::Proof proof(const Request& request) {
  return request.flag("prove") ? reference::Proof::arb : reference::Proof::none;
}

std::optional<int> digits(const Request& request) {
  return request.parse("digits", [](const std::string& text) {
    const auto count = static_cast<int>(std::min<std::size_t>(io::whole_number(text), max_digits + 1));
    reference::detail::check_digits(count);
    return count;
  });
}

std::optional<reference::Input> input(const Request& request, const std::string& key, io::InputMode mode) {
  return request.parse(key, [mode](const std::string& text) { return io::parse_input(text, mode); });
}

Options command_options() {
  return {{"COMMAND", "", "The program under test, after --", Role::command},
          {"--timeout", "SECONDS", "For each run of the command, or call of the function (default 60)"}};
}

io::Process process_under_test(const Request& request) {
  const double seconds = request.number("timeout").value_or(io::Process{}.timeout_seconds);
  if (seconds <= 0) throw std::invalid_argument("the time-out must be positive");
  return {request.words("command"), request.directory, seconds};
}

}  // namespace besselcert::jobs
