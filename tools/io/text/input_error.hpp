#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <string_view>

namespace besselcert::io {

/// Bad input, as "file:line: cause". Line 0 stands for the file as a whole.
class InputError : public std::invalid_argument {
 public:
  InputError(std::string_view file, std::size_t line, std::string_view cause)
      : std::invalid_argument(line > 0 ? fmt::format("{}:{}: {}", file, line, cause)
                                       : fmt::format("{}: {}", file, cause)),
        file_size_(file.size()),
        line_(line),
        cause_size_(cause.size()) {}

  [[nodiscard]] std::string_view file() const { return {what(), file_size_}; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] std::string_view cause() const {
    const std::string_view all = what();
    return all.substr(all.size() - std::min(cause_size_, all.size()));
  }

 private:
  std::size_t file_size_;
  std::size_t line_;
  std::size_t cause_size_;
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
