// The functions' names, as commands and files spell them.
#pragma once

#include <besselcert/catalogue.hpp>

#include <string>

namespace besselcert::io {

/// "J, J_zero, … or IK", or just those that `qualify`.
[[nodiscard]] std::string function_names(bool (*qualify)(Function) = nullptr);

}  // namespace besselcert::io
