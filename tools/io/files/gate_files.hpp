// Gate files and baselines, both TOML.
#pragma once

#include <besselcert/verify/finding.hpp>
#include <besselcert/verify/gate.hpp>

#include <map>
#include <string>
#include <vector>

#include "io/text/number.hpp"

namespace besselcert::io {

/// The value of a key as text, with one item for each element if it is an array.
struct Setting {
  std::size_t line = 0;
  std::vector<std::string> items;
  bool is_array = false;
};

/// One [[gate]] table. Which keys it may have depends on its kind, and is for the caller to say.
struct GateTable {
  std::size_t line = 0;
  std::map<std::string, Setting> settings;
};

struct GateFile {
  GateTable defaults;
  std::vector<GateTable> gates;
};

/// An item of the key `known` is a table, and is given as the text of an inline one.
[[nodiscard]] GateFile read_gate_file(const std::string& path);

/// Of text such as { orders = "0:3", x = "1e5:inf", reason = "overflows" }. Throws std::invalid_argument.
[[nodiscard]] verify::KnownRange parse_known_range(const std::string& text);

/// The inverse of to_string(Point). Throws std::invalid_argument or std::domain_error.
[[nodiscard]] reference::Point parse_point(std::string_view text, InputMode mode = InputMode::nearest_double);

[[nodiscard]] std::string toml_string(const std::string& text);

[[nodiscard]] verify::Baseline read_baseline(const std::string& path);
[[nodiscard]] std::string baseline_text(const verify::Baseline& baseline);

}  // namespace besselcert::io
