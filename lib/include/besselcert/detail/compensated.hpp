// Values in about twice the precision of their type, for the steps of a solve in which f cancels.
#pragma once

#include <besselcert/detail/guard.hpp>

#include <vector>

namespace besselcert::detail {

/// Entry i stands for values[i] + remainders[i].
template <Scalar T>
struct Compensated {
  std::vector<T> values;
  std::vector<T> remainders;

  explicit Compensated(std::size_t size) : values(size), remainders(size) {}

  // Both need a GuardScope<T>.
  [[nodiscard]] BESSELCERT_INLINE Guard<T> get(std::size_t i) const {
    return Guard<T>(values[i]) + widen(remainders[i]);
  }
  BESSELCERT_INLINE void set(std::size_t i, const Guard<T>& x) {
    round_into(values[i], x);
    round_into(remainders[i], x - widen(values[i]));
  }
};

}  // namespace besselcert::detail
