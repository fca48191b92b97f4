// What reference/ knows of an added function, and its true values.
#pragma once

#include <besselcert/reference/enclosure.hpp>
#include <besselcert/reference/expressions.hpp>
#include <besselcert/reference/quick_values.hpp>

#include "expressions/evaluator.hpp"

namespace besselcert::reference::detail {

struct FormulaFunction final : besselcert::detail::AddedFunction {
  Program program;
  std::optional<int> number_bits;
  const NamedFormula* entry = nullptr;
};

[[nodiscard]] const FormulaFunction& formula_function(Function function);

/// The variables at a point, at the working precision.
[[nodiscard]] Scope scope_at(const Point& point);

/// value_kind() for inputs that are not NaN. Only evaluation shows whether a real formula has a value, so the
/// kind is never `not_real`.
[[nodiscard]] ValueKind formula_kind(const Point& point);

struct FormulaAccuracy {
  int bits = 0;                           ///< of each part
  std::optional<long> negligible_twos{};  ///< as in values_to_judge_by()
};

/// Raises the precision until the value is that accurate. Throws NoValue, or Undecided with the reason.
[[nodiscard]] ComplexBall enclose_formula(const Point& point, const FormulaAccuracy& accuracy);

/// For points of one function and x, at ascending orders a whole number apart: the values that one recurrence
/// in the order makes that accurate.
[[nodiscard]] std::vector<std::optional<ComplexBall>> enclose_over_orders(
    std::span<const Point* const> points, const FormulaAccuracy& accuracy);

[[nodiscard]] bool meets(ComplexBall& value, const FormulaAccuracy& accuracy);

/// quick_value(), with the Bessel functions in it from lib/.
[[nodiscard]] std::optional<QuickValue> quick_formula_value(const Point& point, int bits);

/// Each part, with the decades that MPFR could not hold taken out.
[[nodiscard]] std::array<Reduced, 2> reduced_parts(const ComplexBall& value);

}  // namespace besselcert::reference::detail
