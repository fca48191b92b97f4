// Any function of the catalogue, in a guard type.
#pragma once

#include <besselcert/catalogue.hpp>
#include <besselcert/detail/guard.hpp>

namespace besselcert::detail {

/// Throws std::domain_error or LimitExceeded unless the function has a value there, real or not.
template <Real G>
void require_defined(Function function, const G& order, const G& x, const G& y);

/// Whether that value is real.
template <Real G>
[[nodiscard]] bool has_real_value(Function function, const G& order, const G& x);

/// Throws unless both hold.
template <Real G>
void require_domain(Function function, const G& order, const G& x, const G& y);

/// The value at a point of the domain, with a relative error of a few times 2^(−bits), however near a zero.
template <Real G>
[[nodiscard]] G evaluate_guarded(const FunctionInfo& f, const G& order, const G& x, const G& y, int bits);

template <Real G>
[[nodiscard]] G evaluate_guarded(Function function, const G& order, const G& x, const G& y, int bits) {
  return evaluate_guarded(function_info(function), order, x, y, bits);
}

template <Real G>
[[nodiscard]] bool is_integer(const G& x) {
  return floor(x) == x;
}

template <Real G>
[[nodiscard]] bool is_odd(const G& integer) {
  return std::fmod(to_double(integer), 2) != 0;
}

}  // namespace besselcert::detail
