#include "gates/gates.hpp"
#include "gates/solution_gate.hpp"
#include "io/gate_files.hpp"
#include "io/spelling.hpp"
#include "jobs/transforms/transform_input.hpp"
#include "jobs/values/exhaustive_run.hpp"
#include "jobs/values/function_setting.hpp"
#include "jobs/values/judging.hpp"
#include "jobs/values/point_source.hpp"
#include "jobs/values/subject_options.hpp"

namespace besselcert::cli {
namespace {

/// Keys are the options' names, with underscores for their dashes.
std::string with_replaced(std::string text, char from, char to) {
  std::ranges::replace(text, from, to);
  return text;
}

GateKind kind_of(const io::GateTable& table) {
  const auto kind = table.settings.find("kind");
  const std::string text =
      kind == table.settings.end() ? "check" : fmt::format("{}", fmt::join(kind->second.items, ","));
  if (text == "check") return GateKind::check;
  if (text == "certify") return GateKind::certify;
  if (text == "check-solution") return GateKind::check_solution;
  if (text == "check-transform") return GateKind::check_transform;
  throw std::invalid_argument("the kind " + io::excerpt(text) +
                              " is not one of check, certify, check-solution, check-transform");
}

std::vector<std::string> allowed_keys(GateKind kind) {
  std::vector<std::string> keys{"name", "kind"};
  Options options = certificate_options();
  if (kind == GateKind::check) {
    keys.insert(keys.end(),
                {"function", "command", "file", "order", "orders", "x", "x_imag", "y", "points", "cases"});
    options = judging_options(verify::Measure::ulp) + table_judging_options() + code_options() +
              Options{inputs_option()};
  } else if (kind == GateKind::check_transform) {
    keys.emplace_back("file");
    options = transform_options() + transform_limit_options();
  } else if (kind == GateKind::check_solution) {
    options = solution_gate_options();
  }
  for (const Option& option : options) keys.push_back(with_replaced(option.key(), '-', '_'));
  return keys;
}

void apply(Gate& gate, const std::string& key, const io::Setting& setting, const std::string& place) {
  const std::string text = fmt::format("{}", fmt::join(setting.items, ","));
  if (key == "command") {
    if (!setting.is_array || setting.items.empty()) {
      throw std::invalid_argument(R"(the command must be a list of words, such as ["python3", "my.py"])");
    }
    gate.settings.command = setting.items;
  } else if (gate.kind == GateKind::check_solution && (key == "file" || key == "files")) {
    for (const std::string& item : setting.items) {
      gate.settings.files.push_back((gate.directory / item).string());
    }
  } else if (key != "cases") {
    gate.settings.set(with_replaced(key, '_', '-'),
                      key == "file" || key == "points" ? (gate.directory / text).string() : text,
                      place + ": " + key);
  }
}

/// Code under test is sent numbers of its own format, unless the gate says otherwise.
void read_inputs(Gate& gate, const std::string& path, const io::GateTable& table) {
  Arguments& settings = gate.settings;
  if (names_code(settings) && settings.has("type") && !settings.has("inputs")) {
    settings.set("inputs", std::string(name(float_type(settings).value())), gate.origin);
  }
  const auto cases = table.settings.find("cases");
  if (cases == table.settings.end()) return;
  for (const std::string& item : cases->second.items) {
    gate.cases.push_back(
        io::at_line(path, cases->second.line, [&] { return io::parse_point(item, input_mode(settings)); }));
  }
}

void validate_check(const Gate& gate) {
  const Arguments& settings = gate.settings;
  const bool has_grid = settings.has("orders") || settings.has("x") || settings.has("x-imag") ||
                        settings.has("y") || settings.has("points");
  const verify::CheckOptions options = check_options(settings, verify::Measure::ulp);
  const io::PointColumns columns = point_columns(settings);
  if (settings.has("file") == names_code(settings)) {
    throw std::invalid_argument(
        "a gate needs either 'command' or 'file', or 'library' in place of 'command'");
  }
  if (settings.has("file")) {
    if (has_grid || !gate.cases.empty()) {
      throw std::invalid_argument(
          "a gate with 'file' takes its inputs from there, so it cannot have orders, x, y, points or cases");
    }
    for (const char* key : {"symbol", "signature", "exhaustive"}) {
      if (settings.has(key)) {
        throw std::invalid_argument(fmt::format("'{}' is not for a gate with 'file'", key));
      }
    }
    return;
  }
  static_cast<void>(library_under_test(settings, options));
  if (columns.skip_unsupported) throw std::invalid_argument("'skip_unsupported' is for a gate with 'file'");
  const Function function = required(columns.function, "'function'");
  if (settings.flag("exhaustive")) {
    validate_exhaustive(settings, options);
  } else if (has_grid || gate.cases.empty()) {
    static_cast<void>(PointSource::open(settings, columns.inputs, PointSource::Use::judged));
  }
  for (const reference::Point& point : gate.cases) {
    if (point.function != function || point.order != columns.order.value_or(point.order)) {
      throw std::invalid_argument("the case " + to_string(point) + " is not of the gate's function");
    }
  }
}

void validate(const Gate& gate) {
  if (gate.kind == GateKind::check) validate_check(gate);
  if (gate.kind == GateKind::check_transform) {
    static_cast<void>(named_transform(gate.settings));
    static_cast<void>(required(gate.settings.text("file"), "'file'"));
    static_cast<void>(transform_limits(gate.settings));
  }
  if (gate.kind == GateKind::certify) {
    static_cast<void>(
        verify::detail::group_cases(make_cases(case_request(gate.settings)), certify_options(gate.settings)));
  }
  if (gate.kind == GateKind::check_solution) validate_solution_gate(gate);
}

Gate load_gate(const std::string& path, const io::GateTable& table) {
  const auto place = [&](std::size_t line) { return fmt::format("{}:{}", io::printable(path), line); };
  Gate gate;
  gate.kind = kind_of(table);
  gate.directory = std::filesystem::path(path).parent_path();
  if (gate.directory.empty()) gate.directory = ".";
  gate.origin = place(table.line);
  const std::vector<std::string> keys = allowed_keys(gate.kind);
  for (const auto& entry : table.settings) {
    const std::string& key = entry.first;
    io::at_line(path, entry.second.line, [&] {
      if (std::ranges::count(keys, key) > 0) return apply(gate, key, entry.second, place(entry.second.line));
      const std::string_view guess = io::closest(key, keys);
      throw std::invalid_argument(
          fmt::format("unknown key {}; {}", io::excerpt(key),
                      guess.empty() ? fmt::format("this kind of gate takes {}", fmt::join(keys, ", "))
                                    : fmt::format("did you mean '{}'?", guess)));
    });
  }
  gate.name = required(gate.settings.text("name"), "'name'");
  if (gate.kind == GateKind::check && names_code(gate.settings) && gate.settings.has("order")) {
    throw std::invalid_argument("a gate with 'command' or 'library' takes 'orders', not 'order'");
  }
  resolve_function(gate.settings, gate.settings.has("x") ? "orders" : "order");
  read_inputs(gate, path, table);
  validate(gate);
  return gate;
}

}  // namespace

std::vector<Gate> load_gates(const std::string& path) {
  const io::KeySpelling keys;
  std::vector<Gate> gates;
  for (const io::GateTable& table : io::read_gate_file(path)) {
    Gate gate = io::at_line(path, table.line, [&] { return load_gate(path, table); });
    if (std::ranges::count(gates, gate.name, &Gate::name) > 0) {
      throw io::InputError(path, table.line, "a second gate is named " + io::excerpt(gate.name));
    }
    gates.push_back(std::move(gate));
  }
  return gates;
}

}  // namespace besselcert::cli
