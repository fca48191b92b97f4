// A view into a solve. The certificate measures its stages through it, and tests plant faults there.
#pragma once

#include <besselcert/catalogue.hpp>
#include <besselcert/detail/guard.hpp>

#include <functional>
#include <span>

namespace besselcert::detail {

/// Sees, and may change, x times `i_ratio` or `k_ratio` at x. It is called from several threads.
template <Real G>
using RatioTap = std::function<void(Function ratio, const G& x, G& times_x)>;

enum class Step { boundary_factors, samples, coefficients };

/// Either member may be empty.
template <Scalar T>
struct Observer {
  RatioTap<Guard<T>> ratio{};
  /// Sees, and may change, what a step of the Hankel solver hands to the next.
  std::function<void(Step, std::span<T>)> step{};
};

}  // namespace besselcert::detail
