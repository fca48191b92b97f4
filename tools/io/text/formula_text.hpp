// Formulas in messages and in tables.
#pragma once

#include <besselcert/reference/expressions.hpp>
#include <besselcert/reference/formula.hpp>

#include <string>
#include <string_view>

#include "io/text/number.hpp"

namespace besselcert::io {

/// The error, with the text around its column.
[[nodiscard]] std::string located(const reference::FormulaError& error, std::string_view text);

/// The function, with the numbers in its formula read as decimal or wide inputs are.
[[nodiscard]] Function with_numbers_as(InputMode mode, Function function);

/// The cells of a point's function and order in CSV, with the comma between them.
[[nodiscard]] std::string function_and_order_cells(const reference::Point& point);

}  // namespace besselcert::io
