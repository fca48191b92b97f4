#include "io/function_names.hpp"

namespace besselcert::io {

std::string function_names(bool (*qualify)(Function)) {
  std::string text;
  for (const FunctionInfo& entry : catalogue()) {
    if (qualify != nullptr && !qualify(entry.function)) continue;
    if (!text.empty()) text += ", ";
    text += entry.name;
  }
  const std::size_t last = text.rfind(',');
  return last == std::string::npos ? text : text.replace(last, 1, " or");
}

}  // namespace besselcert::io
