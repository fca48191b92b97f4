// The names that a formula may call.
#pragma once

#include <besselcert/reference/expressions.hpp>

#include <string>

#include "formula/program.hpp"

namespace besselcert::reference::detail {

struct Callable {
  std::string_view name;
  /// The term that it makes, without operands, unless a formula defines it.
  Term term{};
  std::string_view formula{};
  bool takes_order = false;
  bool takes_y = false;
  const NamedFormula* entry = nullptr;
  std::string_view aliases{};
};

/// Null if there is none. Case counts, since y is a variable and Y a function.
[[nodiscard]] const Callable* find_callable(std::string_view name);

/// The callable of which `given` is another library's name, or else the nearest in spelling of all callables
/// and `others`.
[[nodiscard]] std::string_view nearest_name(std::string_view given, std::vector<std::string_view> others);

}  // namespace besselcert::reference::detail
