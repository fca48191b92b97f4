#include "jobs/values/function_setting.hpp"

#include "io/function_names.hpp"

namespace besselcert::cli {

void resolve_function(Arguments& arguments, const std::string& order_key) {
  const std::optional<io::NamedFunction> named = arguments.parse("function", io::named_function);
  if (!named) return;
  const std::string alias = arguments.text("function").value_or("");
  arguments.set("function", std::string(name(named->function)), alias);
  if (!named->order) return;
  const double order = *named->order;
  if (!arguments.has(order_key)) arguments.set(order_key, fmt::format("{}", order), alias);
  if (arguments.list(order_key) != std::vector{order}) {
    throw std::invalid_argument(
        fmt::format("{} is {} at order {} only", io::printable(alias), name(named->function), order));
  }
}

}  // namespace besselcert::cli
