#pragma once

#include <string_view>

namespace besselcert {

[[nodiscard]] std::string_view version();

/// The instruction set that the double kernels use on this machine, such as "AVX2".
[[nodiscard]] std::string_view vector_target();

}  // namespace besselcert
