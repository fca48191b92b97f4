// Threads. Work is split so that no result depends on how many there are.
#pragma once

#include <besselcert/big_float.hpp>

#include <cstddef>
#include <functional>

namespace besselcert {

/// Runs `work`, with the library's loops inside it on this many threads. The default is every core.
void with_threads(int threads, const std::function<void()>& work);

[[nodiscard]] int thread_count();

namespace detail {

/// Calls body(0) to body(count − 1) at the caller's working precision. Loops may nest.
/// If several calls throw, the exception of the lowest index is the one rethrown.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

/// The same for a body that computes in T. A precision that is set at run time may be one for all threads.
template <typename T>
void parallel_for_scalar(std::size_t count, const std::function<void(std::size_t)>& body) {
  if constexpr (requires { typename ScalarTraits<T>::Scope; }) {
    for (std::size_t i = 0; i < count; ++i) body(i);
  } else {
    parallel_for(count, body);
  }
}

}  // namespace detail
}  // namespace besselcert
