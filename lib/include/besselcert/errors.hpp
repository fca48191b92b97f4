// Bad arguments raise std::invalid_argument or std::domain_error. These two cover the rest.
#pragma once

#include <stdexcept>

namespace besselcert {

/// The request is meaningful, but past a limit of <besselcert/limits.hpp> or too large for memory.
class LimitExceeded : public std::length_error {
 public:
  using std::length_error::length_error;
};

/// No answer could be established: an iteration reached its cap, or an enclosure stayed wide.
class Undecided : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {

inline void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

}  // namespace detail
}  // namespace besselcert
