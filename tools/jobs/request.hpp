// The settings of one command, from the command line or from a gate. A bad one throws an error that names it.
#pragma once

#include <fmt/format.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/grid.hpp"
#include "io/input_error.hpp"
#include "io/text.hpp"

namespace besselcert::cli {

class Arguments {
 public:
  /// `key` is the option's name without dashes. `label` says in a message where the value came from.
  void set(const std::string& key, std::string value, std::string label) {
    values_[key] = {std::move(value), std::move(label)};
  }

  /// Moves a setting that is present to another key.
  void rename(const std::string& from, const std::string& to, std::string label) {
    set(to, values_.extract(from).mapped().text, std::move(label));
  }

  [[nodiscard]] bool has(const std::string& key) const { return values_.contains(key); }
  [[nodiscard]] bool flag(const std::string& key) const;

  /// convert(text), or nothing if the setting is absent.
  template <typename Convert>
  [[nodiscard]] auto parse(const std::string& key, Convert convert) const
      -> std::optional<decltype(convert(key))> {
    const auto found = values_.find(key);
    if (found == values_.end()) return std::nullopt;
    return io::at_line(found->second.label, 0, [&] { return convert(found->second.text); });
  }

  [[nodiscard]] std::optional<std::string> text(const std::string& key) const;
  [[nodiscard]] std::optional<double> number(const std::string& key) const;
  [[nodiscard]] std::optional<std::size_t> count(const std::string& key) const;
  [[nodiscard]] std::optional<io::Grid> grid(const std::string& key, io::InputMode mode) const;
  /// Empty if the setting is absent.
  [[nodiscard]] std::vector<double> list(const std::string& key) const;

  /// The one of `choices` whose name() was given.
  template <typename Enum>
  [[nodiscard]] std::optional<Enum> choice(const std::string& key, const std::vector<Enum>& choices) const {
    return parse(key, [&](const std::string& given) {
      std::vector<std::string_view> names;
      for (const Enum candidate : choices) {
        if (name(candidate) == given) return candidate;
        names.push_back(name(candidate));
      }
      throw std::invalid_argument(
          fmt::format("{} is not one of {}", io::excerpt(given), fmt::join(names, ", ")));
    });
  }

  /// Of an option that takes several.
  std::vector<std::string> files;
  /// What followed "--".
  std::vector<std::string> command;
  /// The command line, without the options that cannot change the result.
  std::string command_line;

 private:
  struct Value {
    std::string text;
    std::string label;
  };
  std::map<std::string, Value> values_;
};

/// The value, or a complaint that `what` is required.
template <typename Value>
[[nodiscard]] Value required(std::optional<Value> value, std::string_view what) {
  if (!value) throw std::invalid_argument(std::string(what) + " is required");
  return std::move(*value);
}

}  // namespace besselcert::cli
