#include "io/text/formula_text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace besselcert::io {

std::string located(const reference::FormulaError& error, std::string_view text) {
  constexpr std::size_t context = 36;
  const std::size_t before = std::min(error.column() - 1, context);
  std::string shown(text.substr(std::min(error.column() - 1 - before, text.size()), 2 * context));
  std::ranges::replace_if(
      shown, [](char c) { return c < ' ' || c > '~'; }, '?');
  return fmt::format("{}\n  {}\n  {:>{}}", error.what(), shown, '^', before + 1);
}

Function with_numbers_as(InputMode mode, Function function) {
  if (mode.format && fits_in_double(*mode.format)) return function;
  return reference::detail::with_numbers_in(
      function, mode.format ? std::optional(layout_of(*mode.format).precision) : std::nullopt);
}

std::string function_and_order_cells(const reference::Point& point) {
  // A formula holds no quotation mark, and its name starts with no sign.
  const std::string_view quote = reference::detail::is_formula(point.function) ? "\"" : "";
  return fmt::format("{0}{1}{0},{2}", quote, name(point.function),
                     reference::detail::takes_order(point.function) ? point.order.to_string() : "");
}

}  // namespace besselcert::io
