// Checks on the arguments that the transform and the solvers have in common.
#pragma once

#include <besselcert/detail/guard.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>

#include <span>
#include <stdexcept>
#include <string>

namespace besselcert::detail {

template <Scalar T>
void check_order(const T& order) {
  require(isfinite(order) && order >= 0, "the order must be a finite number of at least 0");
  require_order_within_limit(to_double(order));
}

/// u scales with the square of a length, which has to stay well inside the range of the type.
template <Scalar T>
void check_length(const T& length, const std::string& what) {
  if (!(isfinite(length) && length > 0)) {
    throw std::invalid_argument(what + " must be a finite, positive number");
  }
  const bool has_float_range = !isfinite(round_to<T>(1e300));
  if (std::abs(std::log10(to_double(length))) > (has_float_range ? 10 : 100)) {
    throw std::invalid_argument(what + " must lie between " +
                                (has_float_range ? "1e-10 and 1e10" : "1e-100 and 1e100"));
  }
}

template <Scalar T>
void check_kappa(const T& kappa, const T& radius) {
  require(isfinite(kappa) && kappa >= 0, "kappa must be a finite number of at least 0");
  require(kappa == 0 || std::isnormal(to_double(kappa) * to_double(radius)),
          "kappa times the radius must be 0 or within the normal range of double");
}

template <Scalar T>
void check_radii(std::span<const T> radii) {
  for (const T& r : radii) require(isfinite(r) && r >= 0, "every r must be a finite number of at least 0");
}

template <Scalar T>
void check_finite(std::span<const T> values) {
  for (const T& value : values) require(isfinite(value), "the source must be finite everywhere");
}

/// How many vectors of `length` lie end to end in `size` values.
inline std::size_t vector_count(std::size_t size, std::size_t length) {
  if (size == 0 || size % length != 0) {
    throw std::invalid_argument("expected " + std::to_string(length) + " values for each vector, but got " +
                                std::to_string(size));
  }
  return size / length;
}

inline void check_one_vector(std::size_t size, std::size_t length) {
  if (size != length) {
    throw std::invalid_argument("expected " + std::to_string(length) + " values, but got " +
                                std::to_string(size));
  }
}

}  // namespace besselcert::detail
