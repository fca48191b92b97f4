// Functions that join the catalogue at run time: formulas, and names that are defined by one or by Arb alone.
// Each is a further value of Function. This library knows its name and arguments, and reference/ its values.
#pragma once

#include <besselcert/catalogue.hpp>

#include <memory>
#include <string>

namespace besselcert::detail {

struct AddedFunction {
  AddedFunction() = default;
  AddedFunction(const AddedFunction&) = delete;
  AddedFunction& operator=(const AddedFunction&) = delete;
  virtual ~AddedFunction() = default;

  std::string name;
  bool takes_order = true;
  bool takes_y = false;
  bool takes_complex = true;
  bool takes_index = false;
  /// add_function() fills it in. Its kind and form say nothing.
  FunctionInfo info{};
};

/// The function lasts as long as the process. Any thread may call this.
[[nodiscard]] Function add_function(std::unique_ptr<AddedFunction> added);

[[nodiscard]] constexpr bool is_added(Function function) { return function > Function::h2_scaled; }
[[nodiscard]] const AddedFunction& added_function(Function function);

/// A point of a function that takes no order has the order 0.
[[nodiscard]] inline bool takes_order(Function function) {
  return !is_added(function) || added_function(function).takes_order;
}

}  // namespace besselcert::detail
