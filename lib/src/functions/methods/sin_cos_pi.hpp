// sin πt and cos πt, each to its own relative accuracy, and exactly zero where it should be.
#pragma once

#include <besselcert/detail/scaled.hpp>

#include "functions/methods/gamma.hpp"

namespace besselcert::detail {

template <Real G>
struct SinCosPi {
  Scaled<G> sine;
  Scaled<G> cosine;
};

/// For |t| within the range of long.
template <Real G>
SinCosPi<G> sin_cos_pi(const G& t) {
  const SplitOrder<G> split(t);
  const auto sine = [sign = split.whole % 2 == 0 ? 1.0 : -1.0](const G& small) {
    // The product with π would lose the digits of a subnormal.
    if (binary_exponent(small) < -precision_bits<G>()) {
      return Scaled<G>::of(small) * Scaled<G>{pi<G>() * sign};
    }
    return Scaled<G>{sine_cosine(pi<G>() * small).sine * sign};
  };
  return {sine(split.fraction), sine(0.5 - abs(split.fraction))};
}

}  // namespace besselcert::detail
