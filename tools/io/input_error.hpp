#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string_view>

namespace besselcert::io {

/// Bad input, as "file:line: cause". Line 0 stands for the file as a whole.
class InputError : public std::invalid_argument {
 public:
  InputError(std::string_view file, std::size_t line, std::string_view cause)
      : std::invalid_argument(line > 0 ? fmt::format("{}:{}: {}", file, line, cause)
                                       : fmt::format("{}: {}", file, cause)) {}
};

/// Runs `work`, and turns a complaint about its arguments into one about this place in a file.
template <typename Work>
decltype(auto) at_line(std::string_view file, std::size_t line, Work work) {
  try {
    return work();
  } catch (const InputError&) {
    throw;
  } catch (const std::logic_error& error) {
    throw InputError(file, line, error.what());
  }
}

}  // namespace besselcert::io
