#include "io/function_names.hpp"

#include <functional>
#include <map>
#include <stdexcept>

#include "io/text.hpp"

namespace besselcert::io {
namespace {

struct Names {
  std::map<std::string, NamedFunction, std::less<>> by_key;
  std::vector<std::string> spellings;  ///< our own first
};

std::string key_of(std::string_view name) {
  return name.starts_with("gsl_") ? std::string(name) : lowercase(name);
}

Names collect_names() {
  Names names;
  const auto add = [&](std::string_view spelling, NamedFunction meaning) {
    names.by_key.emplace(key_of(spelling), meaning);
    names.spellings.emplace_back(spelling);
  };
  for (const FunctionInfo& entry : catalogue()) add(entry.name, {entry.function});
  for (const FunctionInfo& entry : catalogue()) {
    if (entry.aliases.empty()) continue;
    for (const std::string_view alias : split(entry.aliases, ' ')) {
      const std::size_t equals = alias.find('=');
      NamedFunction meaning{entry.function};
      if (equals != std::string_view::npos) meaning.order = std::stod(std::string(alias.substr(equals + 1)));
      add(alias.substr(0, equals), meaning);
    }
  }
  return names;
}

const Names& names() {
  static const Names all = collect_names();
  return all;
}

std::string_view unqualified(std::string_view text) {
  const std::size_t mark = text.find_last_of(".:`");
  const bool is_qualifier =
      mark != std::string_view::npos &&
      lowercase(text.substr(0, mark)).find_first_not_of("abcdefghijklmnopqrstuvwxyz_.:") == std::string::npos;
  return is_qualifier ? text.substr(mark + 1) : text;
}

}  // namespace

std::optional<NamedFunction> find_function(std::string_view text) {
  const auto found = names().by_key.find(key_of(unqualified(text)));
  return found == names().by_key.end() ? std::nullopt : std::optional(found->second);
}

NamedFunction named_function(std::string_view text) {
  if (const std::optional<NamedFunction> found = find_function(text)) return *found;
  const std::string_view guess = closest(unqualified(text), names().spellings);
  throw std::invalid_argument(
      excerpt(text) + " is not a function; " +
      (guess.empty() ? "it may be " + function_names() : "did you mean " + excerpt(guess) + "?"));
}

void require_y_is_optional(Function function) {
  if (!takes_y(function) || !takes_index(function)) return;
  throw std::invalid_argument(std::string(name(function)) + " needs a y: the ratio of the radii");
}

std::string function_names(bool (*qualify)(Function)) {
  std::string text;
  for (const FunctionInfo& entry : catalogue()) {
    if (qualify != nullptr && !qualify(entry.function)) continue;
    if (!text.empty()) text += ", ";
    text += entry.name;
  }
  const std::size_t last = text.rfind(',');
  return last == std::string::npos ? text : text.replace(last, 1, " or");
}

}  // namespace besselcert::io
