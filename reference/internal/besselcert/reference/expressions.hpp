// Formulas in n, x and y as functions, and the names that are defined by a formula or by Arb alone. Each is a
// value of Function, so it serves in a Point like any other. Their true values are Arb's enclosures.
#pragma once

#include <besselcert/detail/added_functions.hpp>
#include <besselcert/reference/true_values.hpp>

#include <limits>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace besselcert::reference::detail {

using besselcert::detail::is_added;
using besselcert::detail::takes_order;

/// All that is known of a named function which has no numerics in lib/.
struct NamedFormula {
  enum class Arguments { complex, real, unit_interval, index };
  enum class Oscillates { never, at_negative_x, beyond_order, away_from_zero };

  std::string_view name;
  /// In n and x. Empty if the parser knows the name, and Arb gives its values.
  std::string_view formula{};
  /// As in FunctionInfo.
  std::string_view aliases{};
  bool takes_order = true;
  double least_order = -std::numeric_limits<double>::infinity();
  bool excludes_least_order = false;
  Arguments arguments = Arguments::complex;
  std::optional<double> at_zero{};      ///< where it is exact, and the formula would only tend to it
  std::optional<double> at_infinity{};  ///< the limit, if there is one at every order
  /// Where it oscillates, its envelope is the hypotenuse of it and this function.
  std::string_view companion{};
  Oscillates oscillates = Oscillates::never;
};

[[nodiscard]] std::span<const NamedFormula> named_formulas();

/// The entry of such a function. Null for any other.
[[nodiscard]] const NamedFormula* named_formula(Function function);

/// One of named_formulas(), or else a formula. The same text gives the same function. Its name() is the text
/// on one line, in brackets if it starts with a sign, which a spreadsheet would run. Throws FormulaError.
[[nodiscard]] Function function_from(std::string_view text);

[[nodiscard]] inline bool is_formula(Function function) {
  return is_added(function) && named_formula(function) == nullptr;
}

/// The same formula with its numbers rounded to so many bits, or as they are written if `bits` is empty.
/// Any other function is returned as it is.
[[nodiscard]] Function with_numbers_in(Function function, std::optional<int> bits);

/// Of any function. Empty if it has none, or that would be past the limit of work.
[[nodiscard]] std::optional<Function> derivative_in_x(Function function);

/// complex_true_values(), except that a formula with no real value at a real x gives NaN, and that a part of
/// one which may be 0, and is below 2^negligible_twos, gives 0.
[[nodiscard]] std::vector<ComplexValue> values_to_judge_by(std::span<const Point> points, int bits,
                                                           Proof proof, std::optional<long> negligible_twos);

/// J, Y, I or K within a formula, at an argument of the size factor·|x|^power.
struct Ingredient {
  Function function;
  double order;
  double factor;
  double power;
};

struct Ingredients {
  std::vector<Ingredient> functions{};
  std::vector<double> thresholds{};  ///< the x at which a `where` changes sides
};

/// Those of an added function at one order, as far as they have this form.
[[nodiscard]] Ingredients ingredients(Function function, double order);

}  // namespace besselcert::reference::detail
