// The functions that besselcert knows. Commands, help and sweeps read this table, and evaluate() builds
// each function from what its entry says.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

namespace besselcert {

enum class Function { j, j_zero, i, k, i_scaled, k_scaled, log_i, log_k, i_ratio, k_ratio, ik };

/// The functions that evaluate() computes.
inline constexpr auto all_functions = [] {
  std::array<Function, static_cast<std::size_t>(Function::ik) + 1> all{};
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = static_cast<Function>(i);
  return all;
}();

/// The solution of Bessel's equation, or of the modified one, that a function is made from.
enum class BesselKind { j, i, k };

struct FunctionInfo {
  /// What is made of that solution. It decides the method and the symmetries.
  enum class Form { plain, scaled, logarithm, ratio, product, zero };
  enum class Orders { nonnegative, nonnegative_or_whole };
  enum class Arguments {
    nonnegative,
    real,   ///< x < 0 too, where the value is real
    index,  ///< 1, 2, 3, …
  };

  Function function;
  std::string_view name;
  BesselKind kind;
  Form form;
  Orders orders;
  Arguments arguments;
  /// Its names in other libraries, with spaces between them. "j0=0" is a name that fixes the order.
  std::string_view aliases{};
};

/// In the order of the enumerators.
[[nodiscard]] std::span<const FunctionInfo> catalogue();

[[nodiscard]] const FunctionInfo& function_info(Function function);

/// Whether the function has a second argument, y.
[[nodiscard]] bool takes_y(Function function);

/// Whether x is the index of a zero.
[[nodiscard]] bool takes_index(Function function);

/// Such as "J" or "I_ratio".
[[nodiscard]] std::string_view name(Function function);

/// The function of this name, in any case.
[[nodiscard]] std::optional<Function> function_named(std::string_view text);

}  // namespace besselcert
