// The number types that a certificate can run the solvers in.
#pragma once

#include <array>
#include <string_view>

namespace besselcert::verify {

enum class SolverType {
  binary64,
  binary32,
  long_double,  ///< x87's, with a 64-bit significand
  float128,     ///< Boost's, over libquadmath
  mpfr50,       ///< Boost's mpfr_float_50
};

inline constexpr std::array all_solver_types{SolverType::binary32, SolverType::binary64,
                                             SolverType::long_double, SolverType::float128,
                                             SolverType::mpfr50};

/// "float", "double", "long-double", "float128" or "mpfr50".
[[nodiscard]] std::string_view name(SolverType type);

[[nodiscard]] int significand_bits(SolverType type);

/// Whether this host, and this build, can compute in the type.
[[nodiscard]] bool is_available(SolverType type);

}  // namespace besselcert::verify
