// The functions that besselcert knows. Commands, help and sweeps read this table, and evaluate() builds
// each function from what its entry says.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

namespace besselcert {

enum class Function {
  j,
  j_zero,
  i,
  k,
  i_scaled,
  k_scaled,
  log_i,
  log_k,
  i_ratio,
  k_ratio,
  ik,
  y,
  j_prime,
  y_prime,
  i_prime,
  k_prime,
  sph_j,
  sph_y,
  sph_i,
  sph_k,
  sph_j_prime,
  sph_y_prime,
  sph_i_prime,
  sph_k_prime,
  y_zero,
  j_prime_zero,
  y_prime_zero,
  cross_zero,
  cross_prime_zero,
  j_scaled,
  y_scaled,
  i_ratio_complement,
  h1,
  h2,
  h1_scaled,
  h2_scaled
};

/// The functions that evaluate() computes: all but Hankel's, whose values are complex.
inline constexpr auto all_functions = [] {
  std::array<Function, static_cast<std::size_t>(Function::h1)> all{};
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = static_cast<Function>(i);
  return all;
}();

/// The solution of Bessel's equation, or of the modified one, that a function is made from.
enum class BesselKind { j, y, i, k, h1, h2 };

struct FunctionInfo {
  /// What is made of that solution. It decides the method and the symmetries.
  enum class Form { plain, scaled, logarithm, ratio, ratio_complement, product, zero, cross_zero };
  enum class Orders { nonnegative, nonnegative_or_whole, any };
  enum class Arguments {
    nonnegative,
    any,    ///< though at x < 0 the value may not be real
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
  bool derivative = false;
  bool spherical = false;
};

/// In the order of the enumerators.
[[nodiscard]] std::span<const FunctionInfo> catalogue();

[[nodiscard]] const FunctionInfo& function_info(Function function);

/// Whether the function has a second argument, y.
[[nodiscard]] bool takes_y(Function function);

/// Whether reference/ has values at a complex x. evaluate() takes real ones only.
[[nodiscard]] bool takes_complex(Function function);

/// Whether x is the index of a zero.
[[nodiscard]] bool takes_index(Function function);

/// Such as "J" or "I_ratio".
[[nodiscard]] std::string_view name(Function function);

/// The function of this name, in any case.
[[nodiscard]] std::optional<Function> function_named(std::string_view text);

namespace detail {

/// Whether a table has one entry for each function, in the order of the enumerators.
template <typename Table>
constexpr bool lists_every_function(const Table& table) {
  std::size_t next = 0;
  for (const auto& entry : table) {
    if (entry.function != static_cast<Function>(next++)) return false;
  }
  return next == static_cast<std::size_t>(Function::h2_scaled) + 1;
}

}  // namespace detail
}  // namespace besselcert
