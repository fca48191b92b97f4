// Taylor patches of J, Y, I, K or a spherical form. Each marches in the direction in which it grows: J and I
// outward, Y and K inward. The widths are those of taylor_patches.hpp.
#pragma once

#include <besselcert/detail/evaluation.hpp>
#include <besselcert/detail/iteration_cap.hpp>
#include <besselcert/detail/kinds.hpp>
#include <besselcert/detail/phase.hpp>
#include <besselcert/detail/taylor_patches.hpp>

#include "kernels/fixed_point_taylor.hpp"

namespace besselcert::detail {

/// Without coefficients.
template <Real G>
std::vector<Patch<G>> lay_out_patches(double order, double from, double to) {
  std::vector<Patch<G>> patches;
  double width = patch_width(order, from);
  double edge = std::floor(from / width) * width;
  for (IterationCap cap("the layout of patches", max_patches); edge <= to; cap.count()) {
    if (std::fmod(edge, 2 * width) == 0 && 2 * width <= patch_width(order, edge)) width *= 2;
    patches.push_back({edge + width / 2, width, {}});
    edge += width;
  }
  return patches;
}

/// In ascending order. They hold the function itself even if `f` is its derivative. `order` is the n + 1/2
/// of a spherical function.
template <Real G>
std::vector<Patch<G>> family_patches(FunctionInfo f, const G& order, double from, double to, int bits) {
  std::vector<Patch<G>> patches = lay_out_patches<G>(to_double(order), from, to);
  const bool inward = !is_regular(f.kind);
  const EquationForm form{.modified = pair_of(f.kind) == KindPair::i_and_k, .spherical = f.spherical};
  if (inward) std::ranges::reverse(patches);

  const auto seed = [&](bool derivative) {
    f.derivative = derivative;
    const G x = patches.front().centre;
    return evaluate_guarded<G>(f, f.spherical ? order - 0.5 : order, x, x, bits + int{harmless_loss});
  };
  ValueSlope<G> at{seed(false), seed(true)};
  for (std::size_t k = 0; k < patches.size(); ++k) {
    Patch<G>& patch = patches[k];
    const double h = patch.width;
    const double next = k + 1 < patches.size() ? (patches[k + 1].centre - patch.centre) / h : 0.5;
    patch.coefficients = {at.value, at.slope * h};
    extend_patch(patch, order, form, std::abs(next), bits + march_margin);
    at = evaluate_patch(patch, G(next));
    at.slope = at.slope * (1 / h);
  }
  if (inward) std::ranges::reverse(patches);
  return patches;
}

}  // namespace besselcert::detail
