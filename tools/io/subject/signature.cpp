#include "io/subject/signature.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <vector>

#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

/// In the order of the enumerators.
constexpr std::array<std::string_view, 6> parameter_names{"x", "y", "n", "nu", "index", "out"};

}  // namespace

Signature parse_signature(std::string_view text) {
  const auto refusal = [&](std::string_view fault) {
    return std::invalid_argument(fmt::format("the signature {} {}", excerpt(text), fault));
  };
  Signature signature{.size = 0};
  for (const std::string_view word : split(text, ',')) {
    const bool by_reference = word.starts_with('&');
    const auto* const found = std::ranges::find(parameter_names, word.substr(by_reference ? 1 : 0));
    if (found == parameter_names.end()) {
      throw refusal(
          fmt::format("has {}, which is not one of {}", excerpt(word), fmt::join(parameter_names, ", ")));
    }
    const auto parameter = static_cast<Parameter>(found - parameter_names.begin());
    if (signature.has(parameter)) throw refusal(fmt::format("has {} twice", *found));
    if (parameter == Parameter::out && by_reference) throw refusal("has &out, but out is a pointer already");
    const auto is_second_of = [&](Parameter a, Parameter b) {
      return (parameter == a && signature.has(b)) || (parameter == b && signature.has(a));
    };
    if (is_second_of(Parameter::n, Parameter::nu)) throw refusal("has two orders, n and nu");
    if (is_second_of(Parameter::x, Parameter::index)) throw refusal("has both x and index, which replaces x");
    signature.slots.at(signature.size++) = {parameter, by_reference};
  }
  if (!signature.has(Parameter::x) && !signature.has(Parameter::index)) {
    throw refusal("needs x, or index for a zero, as in x, n,x, nu,x or nu,index");
  }
  return signature;
}

std::string to_string(const Signature& signature) {
  std::vector<std::string> words;
  for (const auto& [parameter, by_reference] : signature.arguments()) {
    words.push_back(fmt::format("{}{}", by_reference ? "&" : "",
                                parameter_names.at(static_cast<std::size_t>(parameter))));
  }
  return fmt::format("{}", fmt::join(words, ","));
}

std::string prototype(const Signature& signature, std::string_view symbol, std::string_view real_type) {
  std::vector<std::string> types;
  for (const auto& [parameter, by_reference] : signature.arguments()) {
    const std::string_view type = parameter == Parameter::n       ? "int"
                                  : parameter == Parameter::index ? "unsigned"
                                                                  : real_type;
    types.push_back(fmt::format("{}{}", type, by_reference || parameter == Parameter::out ? "*" : ""));
  }
  return fmt::format("{} {}({})", signature.has(Parameter::out) ? "void" : real_type, printable(symbol),
                     fmt::join(types, ", "));
}

}  // namespace besselcert::io
