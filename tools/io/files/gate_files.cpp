#include "io/files/gate_files.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <sstream>

#include "io/files/encoding.hpp"
#include "io/files/line_reader.hpp"
#include "io/text/formula_text.hpp"
#include "io/text/function_names.hpp"
#include "io/text/input_error.hpp"
#include "io/text/point_text.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

/// Of both kinds of file. A gate file may leave it out.
constexpr int gate_format_version = 1;

struct Document {
  std::string name;
  toml::table root;

  [[noreturn]] void fail(const toml::node& node, std::string_view cause) const {
    throw InputError(name, node.source().begin.line, cause);
  }
};

/// The place just after the TOML string that opens at `start`.
std::size_t end_of_toml_string(std::string_view text, std::size_t start) {
  const char quote = text[start];
  const std::string triple(3, quote);
  const bool is_multiline = text.substr(start).starts_with(triple);
  for (std::size_t i = start + (is_multiline ? 3 : 1); i < text.size(); ++i) {
    if (text[i] == '\\' && quote == '"') {
      ++i;
    } else if (!is_multiline && (text[i] == quote || text[i] == '\n')) {
      return i + 1;
    } else if (is_multiline && text.substr(i).starts_with(triple)) {
      return std::min(text.find_first_not_of(quote, i), text.size());  // its content may end in quotes
    }
  }
  return text.size();
}

/// The parser recurses once for each part of a dotted key and each bracket, and would overflow the stack.
void refuse_deep_nesting(std::string_view text, const std::string& file) {
  constexpr int most_levels = 16;
  int key_parts = 1;
  int brackets = 0;
  for (std::size_t i = 0; i < text.size();) {
    const char c = text[i];
    if (c == '.') ++key_parts;
    if (c == '=' || c == ',' || c == '\n') key_parts = 1;
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') brackets = std::max(brackets - 1, 0);
    if (std::max(key_parts, brackets) > most_levels) {
      const auto line = static_cast<std::size_t>(std::ranges::count(text.substr(0, i), '\n')) + 1;
      throw InputError(file, line, fmt::format("this is nested past the limit of {} levels", most_levels));
    }
    i = c == '"' || c == '\'' ? end_of_toml_string(text, i) : c == '#' ? text.find('\n', i) : i + 1;
  }
}

Document parse(const std::string& path) {
  constexpr std::size_t most_bytes = 1U << 26U;
  LineReader lines(as_text(InputFile(path)));
  std::string text;
  while (const std::optional<std::string> line = lines.next()) {
    // Names and paths must come out right, and nothing says which code page it is. A comment may be garbled.
    if (!lines.was_unicode() && !trimmed(*line).starts_with('#')) {
      throw InputError(lines.name(), lines.line(),
                       "this is not UTF-8, but a legacy code page such as Windows-1252; save the file in the "
                       "encoding UTF-8");
    }
    text += *line + "\n";
    if (text.size() > most_bytes) throw InputError(lines.name(), 0, "the file is past the limit of 64 MiB");
  }
  refuse_deep_nesting(text, lines.name());
  try {
    return {lines.name(), toml::parse(text)};
  } catch (const toml::parse_error& error) {
    throw InputError(lines.name(), error.source().begin.line, printable(error.description()));
  }
}

std::string item_text(const Document& document, const toml::node& node) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
  if (const auto* real = node.as_floating_point()) return shortest(real->get());
  if (const auto* flag = node.as_boolean()) return flag->get() ? "true" : "false";
  document.fail(node, "expected a string, a number, true or false");
}

/// The items of an array, or else the node alone.
std::vector<const toml::node*> items_of(const toml::node& node) {
  if (!node.is_array()) return {&node};
  std::vector<const toml::node*> items;
  for (const toml::node& item : *node.as_array()) items.push_back(&item);
  return items;
}

/// Numbers and ranges A:B, with commas between them.
std::vector<verify::Range> parse_ranges(std::string_view text) {
  std::vector<verify::Range> ranges;
  for (const std::string_view part : split(text, ',')) {
    const std::vector<std::string_view> ends = split(part, ':');
    const std::optional<Number> low = ends.empty() ? std::nullopt : parse_number(ends.front());
    const std::optional<Number> high = ends.empty() ? std::nullopt : parse_number(ends.back());
    if (ends.size() > 2 || !low || !high) {
      throw std::invalid_argument(excerpt(part) + " is not a number or a range A:B");
    }
    if (!(low->nearest <= high->nearest)) {
      throw std::invalid_argument("the range " + excerpt(part) + " must ascend");
    }
    ranges.push_back({low->nearest, high->nearest});
  }
  if (ranges.empty()) throw std::invalid_argument("a range is empty");
  return ranges;
}

/// The values of a table as text, with commas between the items of an array.
std::map<std::string, std::string> known_keys(const Document& document, const toml::node& node) {
  if (!node.is_table()) {
    document.fail(node, R"(a known range is a table, such as { orders = "0:3", x = "1e5:inf" })");
  }
  std::map<std::string, std::string> keys;
  for (const auto& [key, value] : *node.as_table()) {
    std::vector<std::string> items;
    for (const toml::node* item : items_of(value)) items.push_back(item_text(document, *item));
    keys[std::string(key.str())] = fmt::format("{}", fmt::join(items, ","));
  }
  return keys;
}

verify::KnownRange known_range(const std::map<std::string, std::string>& keys) {
  using verify::KnownRange;
  const std::map<std::string, std::vector<verify::Range> KnownRange::*> coordinates{
      {"orders", &KnownRange::orders},
      {"x", &KnownRange::x},
      {"x_imag", &KnownRange::x_imag},
      {"y", &KnownRange::y}};
  KnownRange range;
  for (const auto& [key, text] : keys) {
    if (key == "reason") {
      range.reason = text;
    } else if (coordinates.contains(key)) {
      range.*coordinates.at(key) = parse_ranges(text);
    } else {
      throw std::invalid_argument("unknown key " + excerpt(key) +
                                  " in a known range; the keys are orders, x, x_imag, y and reason");
    }
  }
  if (keys.size() == keys.count("reason")) throw std::invalid_argument("a known range needs 'orders' or 'x'");
  return range;
}

/// It is checked here, where its own line is at hand.
std::string known_range_item(const Document& document, const toml::node& node) {
  const std::map<std::string, std::string> keys = known_keys(document, node);
  at_line(document.name, node.source().begin.line, [&] { static_cast<void>(known_range(keys)); });
  std::vector<std::string> pairs;
  pairs.reserve(keys.size());
  for (const auto& [key, text] : keys) pairs.push_back(key + " = " + toml_string(text));
  return fmt::format("{{ {} }}", fmt::join(pairs, ", "));
}

GateTable gate_table(const Document& document, const toml::table& table) {
  GateTable gate{table.source().begin.line, {}};
  for (const auto& [key, value] : table) {
    Setting& setting =
        gate.settings[std::string(key.str())] = {value.source().begin.line, {}, value.is_array()};
    for (const toml::node* item : items_of(value)) {
      setting.items.push_back(key == "known" ? known_range_item(document, *item)
                                             : item_text(document, *item));
    }
  }
  return gate;
}

std::vector<GateTable> gate_tables(const Document& document) {
  std::vector<GateTable> gates;
  for (const auto& [key, node] : document.root) {
    if (key == "format") {
      if (node.value<int>() != gate_format_version) {
        document.fail(node, "this format is unknown; it needs a later version of besselcert");
      }
      continue;
    }
    if (key != "gate") {
      document.fail(node, "unknown key " + excerpt(key.str()) + "; each gate starts with [[gate]]");
    }
    if (!node.is_array_of_tables()) document.fail(node, "each gate starts with [[gate]], in double brackets");
    for (const toml::node& table : *node.as_array()) gates.push_back(gate_table(document, *table.as_table()));
  }
  return gates;
}

verify::GateRecord parse_record(const std::string& file, const GateTable& table) {
  const auto single = [&](const std::string& key) {
    const auto found = table.settings.find(key);
    if (found == table.settings.end() || found->second.is_array) {
      throw std::invalid_argument("the record needs one '" + key + "'");
    }
    return found->second.items.front();
  };
  verify::GateRecord record{single("name"), single("quantity"), finite_number(single("error")).nearest};
  for (const auto& [key, setting] : table.settings) {
    if (key == "name" || key == "quantity" || key == "error") continue;
    if (key != "worst") throw InputError(file, setting.line, "unknown key " + excerpt(key));
    for (const std::string& item : setting.items) {
      record.worst_inputs.push_back(at_line(file, setting.line, [&] { return parse_point(item); }));
    }
  }
  return record;
}

/// So that it reads back the same without its gate's format.
reference::Point spelt_exactly(reference::Point point) {
  for (reference::Input* input :
       {&point.order, &point.x, &point.y, point.x_imag ? &*point.x_imag : &point.x}) {
    *input = input->is_double() ? input->nearest()
                                : reference::Input::exact(input->value(), input->decimal_text());
  }
  return point;
}

}  // namespace

reference::Point parse_point(std::string_view text, InputMode mode) {
  const std::size_t open = text.rfind('(');
  if (open == std::string_view::npos || !text.ends_with(')')) {
    throw std::invalid_argument(excerpt(text) + " is not of the form J(order, x)");
  }
  const std::string_view head = text.substr(0, open);
  const bool in_brackets = head.starts_with('[') && head.ends_with(']');  // as a formula is
  const auto [function, fixed_order] =
      named_function(trimmed(in_brackets ? head.substr(1, head.size() - 2) : head));
  std::vector<std::string_view> inputs = split(text.substr(open + 1, text.size() - open - 2), ',');
  const std::string order = fmt::format("{}", fixed_order.value_or(0));
  if (fixed_order) inputs.insert(inputs.begin(), order);
  if (inputs.size() != (takes_y(function) ? 3 : 2)) {
    throw std::invalid_argument(excerpt(text) + " has the wrong number of inputs");
  }
  // A baseline writes in hexadecimal what no double holds.
  const auto mode_of = [mode](std::string_view number) {
    return number.find("0x") == std::string_view::npos || mode != InputMode::nearest_double
               ? mode
               : InputMode::decimal;
  };
  reference::Point point{with_numbers_as(mode, function), parse_input(inputs[0], mode_of(inputs[0]))};
  const ComplexNumber x = parse_argument(inputs[1]);
  set_argument(point, x.real.as_input(mode_of(x.real.text)),
               x.imag ? std::optional(x.imag->as_input(mode_of(x.imag->text))) : std::nullopt);
  if (takes_y(function)) point.y = parse_input(inputs[2], mode_of(inputs[2]));
  static_cast<void>(value_kind(point));
  return point;
}

std::string toml_string(const std::string& text) {
  std::ostringstream stream;
  stream << toml::toml_formatter(toml::value(text), toml::format_flags::allow_unicode_strings);
  return stream.str();
}

GateFile read_gate_file(const std::string& path) {
  Document document = parse(path);
  GateFile file;
  if (const toml::node* defaults = document.root.get("defaults")) {
    if (!defaults->is_table()) {
      document.fail(*defaults, "the defaults start with [defaults], in single brackets");
    }
    file.defaults = gate_table(document, *defaults->as_table());
    document.root.erase("defaults");
  }
  file.gates = gate_tables(document);
  if (file.gates.empty()) throw InputError(document.name, 0, "there is no [[gate]]");
  return file;
}

verify::KnownRange parse_known_range(const std::string& text) {
  Document document{excerpt(text), {}};
  refuse_deep_nesting(text, document.name);
  try {
    document.root = toml::parse("range = " + text);
  } catch (const toml::parse_error&) {
    document.root.clear();
  }
  const toml::node* range = document.root.get("range");
  if (range == nullptr || !range->is_table() || document.root.size() != 1) {
    throw std::invalid_argument(document.name + R"( is not of the form { orders = "0:3", x = "1e5:inf" })");
  }
  return known_range(known_keys(document, *range));
}

verify::Baseline read_baseline(const std::string& path) {
  const Document document = parse(path);
  if (!document.root.contains("format")) {
    throw InputError(document.name, 0, "this is not a baseline: it has no 'format'");
  }
  std::vector<verify::GateRecord> records;
  for (const GateTable& table : gate_tables(document)) {
    verify::GateRecord record =
        at_line(document.name, table.line, [&] { return parse_record(document.name, table); });
    if (std::ranges::count(records, record.name, &verify::GateRecord::name) > 0) {
      throw InputError(document.name, table.line, "a second record is named " + excerpt(record.name));
    }
    records.push_back(std::move(record));
  }
  return verify::Baseline(std::move(records));
}

std::string baseline_text(const verify::Baseline& baseline) {
  std::string text = fmt::format("# An accuracy baseline, kept by besselcert gate --update.\nformat = {}\n",
                                 gate_format_version);
  for (const verify::GateRecord& record : baseline.records()) {
    text += fmt::format("\n[[gate]]\nname = {}\nquantity = {}\nerror = {}\n", toml_string(record.name),
                        toml_string(record.quantity), shortest(record.error));
    if (record.worst_inputs.empty()) continue;
    text += "worst = [\n";
    for (const reference::Point& point : record.worst_inputs) {
      text += fmt::format("  \"{}\",\n", to_string(spelt_exactly(point)));
    }
    text += "]\n";
  }
  return text;
}

}  // namespace besselcert::io
