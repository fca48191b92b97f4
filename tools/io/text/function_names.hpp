// The functions' names, as commands, files and other libraries spell them.
#pragma once

#include <besselcert/catalogue.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace besselcert::io {

struct NamedFunction {
  Function function;
  std::optional<double> order{};  ///< if the name fixes it, as j0 does; 0 if the function takes none
};

/// By its own name or an alias, with any qualifier such as "scipy.special." or "boost::math::". Case is
/// ignored, except in GSL's names, where it tells the spherical functions from the others.
[[nodiscard]] std::optional<NamedFunction> find_function(std::string_view text);

/// The same, or a formula. Throws std::invalid_argument with the name that the text misspells, or with all of
/// them, or with the column of an error in the formula.
[[nodiscard]] NamedFunction named_function(std::string_view text);

[[nodiscard]] inline Function parse_function(std::string_view text) { return named_function(text).function; }

/// Throws std::invalid_argument if the function needs a y and x cannot stand in for it, being an index.
void require_y_is_optional(Function function);

/// "J, J_zero, … or IK", or just those that `qualify`.
[[nodiscard]] std::string function_names(bool (*qualify)(Function) = nullptr);

}  // namespace besselcert::io
