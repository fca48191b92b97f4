// The other libraries, behind plain functions. This is the only place that includes them.
#pragma once

#include <besselcert/functions.hpp>

#include <span>

#include "comparison.hpp"

namespace besselcert::bench {

inline constexpr int digits = 50;

/// The values of J, Y, I or K that the function takes at each x: two for a derivative. Arb's precision is
/// raised, untimed, to where its ball has `bits` right.
[[nodiscard]] Work arb_values(Function function, double order, std::span<const BigFloat> x, int bits);
[[nodiscard]] Work mpfr_j_values(long order, std::span<const BigFloat> x);
[[nodiscard]] Work boost_j_values(int order, std::span<const BigFloat> x);
[[nodiscard]] Work boost_j_zeros(int order, unsigned count);

/// J, Y, I, K or a derivative in double with Boost's default policy; NaN where it throws.
[[nodiscard]] double boost_value(Function function, double order, double x);

[[nodiscard]] Work gsl_plan(double order, std::size_t modes);
[[nodiscard]] Work gsl_transform(double order, std::size_t modes);
[[nodiscard]] Work gsl_scaled_i_arrays(int last_order, std::span<const double> x);

[[nodiscard]] std::string openblas_kernel();
[[nodiscard]] Work openblas_product(int size, int vectors);

}  // namespace besselcert::bench
