#pragma once

#include <string>
#include <utility>
#include <vector>

namespace besselcert::report {

/// Our version, the libraries' and the compiler's, and the vector target in use.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> build_provenance();

}  // namespace besselcert::report
