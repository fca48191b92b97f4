// True values in any scalar type, such as Boost's:
//
//   const auto j = true_value<mpfr_float_50>({Function::j, 2, x}, Proof::arb);
#pragma once

#include <besselcert/detail/default_modes.hpp>
#include <besselcert/reference/true_values.hpp>

#include <algorithm>
#include <stdexcept>

namespace besselcert::reference {

/// The true values, correctly rounded to T. Throws std::domain_error where one is not real.
template <Scalar T>
[[nodiscard]] std::vector<T> true_values_as(std::span<const Point> points, Proof proof = Proof::none) {
  const besselcert::detail::DefaultModes modes;
  for (const Point& point : points) {
    if (value_kind(point) != ValueKind::real) throw std::domain_error(to_string(point) + " is not real");
  }
  const int bits = precision_bits<T>();
  const auto nearest = [=](const BigFloat& x) {
    // This runs on other threads, where a precision that is chosen at run time may be another.
    if constexpr (std::same_as<T, BigFloat> || requires { typename ScalarTraits<T>::Scope; }) {
      if (mpfr_regular_p(x.get()) == 0) return x;
      const WorkingPrecision exact(std::max(bits, x.precision()));
      const long shift = bits - mpfr_get_exp(x.get());
      return ldexp(BigFloat::from(mpfr_rint, ldexp(x, shift).get()), -shift);
    } else {
      return BigFloat(round_to<T>(x));
    }
  };
  std::vector<T> values;
  values.reserve(points.size());
  for (const ComplexValue& value : rounded_by(points, bits, nearest, proof)) {
    values.push_back(round_to<T>(value.real));
  }
  return values;
}

template <Scalar T>
[[nodiscard]] T true_value(const Point& point, Proof proof = Proof::none) {
  return true_values_as<T>({&point, 1}, proof).front();
}

}  // namespace besselcert::reference
