// Settings, such as --at, that take either a grid or the name of a table.
#pragma once

#include <filesystem>
#include <string>

#include "io/text/number.hpp"

namespace besselcert::jobs {

[[nodiscard]] inline bool names_a_file(const std::string& text) {
  std::error_code ignored;
  if (text == "-" || std::filesystem::exists(text, ignored)) return true;
  return !text.starts_with("lin:") && !text.starts_with("log:") &&
         !io::parse_number(text.substr(0, text.find_first_of(",:")));
}

}  // namespace besselcert::jobs
