#include <besselcert/detail/bessel.hpp>
#include <besselcert/detail/kinds.hpp>
#include <besselcert/detail/phase.hpp>
#include <besselcert/detail/taylor_patches.hpp>

#include <utility>

#include "kernels/fixed_point_taylor.hpp"

namespace besselcert::detail {
namespace {

template <Real G>
Patch<double> in_double(const Patch<G>& patch) {
  // No patch is so wide that later terms could matter.
  constexpr std::size_t most_terms = 28;
  Patch<double> rough{patch.centre, patch.width, {}};
  rough.coefficients.resize(std::min(patch.coefficients.size(), most_terms));
  for (std::size_t k = 0; k < rough.coefficients.size(); ++k) {
    rough.coefficients[k] = to_double(patch.coefficients[k]);
  }
  return rough;
}

/// Halley's method on a patch, kept near [0, end]: at a zero, J″ = −J′/x. The error that is left in the
/// slope is the square of the last step, which is below 2^−settled.
template <Real G>
Zero<G> polish(const Patch<G>& patch, G tau, double end, int settled) {
  constexpr int max_iterations = 40;
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    const ValueSlope<G> at = evaluate_patch(patch, tau);
    const G step = at.value / at.slope;
    const G bend = step / (tau + patch.centre / patch.width);
    tau -= step / (1 + times_two_to(bend, -1));
    if (binary_exponent(step) < -settled) return {std::move(tau), at.slope * (1 + bend)};
    tau = std::clamp<G>(tau, -end / 8, end * 9 / 8);
  }
  throw Undecided("the search for a zero of J did not converge");
}

}  // namespace

double patch_width(double order, double x) {
  // Keep well clear of the singular point, and let J grow by no more than e² within a patch.
  const double growth_rate = x < order ? std::sqrt((order - x) * (order + x)) / x : 0;
  return std::exp2(std::floor(std::log2(std::min({max_patch_width, x / 8, 2 / growth_rate}))));
}

template <Real G>
TaylorMarch<G>::TaylorMarch(G order, double from, int bits, BesselKind kind)
    : order_(std::move(order)), bits_(bits), kind_(kind) {
  patch_.width = patch_width(to_double(order_), from);
  patch_.centre = (std::floor(from / patch_.width) + 0.5) * patch_.width;
  expand(seed());
}

template <Real G>
ValueSlope<G> TaylorMarch<G>::seed() const {
  const G x = patch_.centre;
  return is_j_not_y(kind_) ? j_with_slope(order_, x, bits_) : y_with_slope(order_, x, bits_);
}

template <Real G>
void TaylorMarch<G>::expand(const ValueSlope<G>& at_centre) {
  const double h = patch_.width;
  patch_.coefficients.push_back(at_centre.value);
  patch_.coefficients.push_back(at_centre.slope * h);
  extend_patch(patch_, order_, {}, h < max_patch_width ? 1.5 : 1, bits_ + march_margin);
}

template <Real G>
Patch<G> TaylorMarch<G>::advance() {
  cap_.count();
  const double edge = patch_.end();
  const double doubled = 2 * patch_.width;
  const bool widen = doubled <= max_patch_width && std::fmod(edge, doubled) == 0 &&
                     doubled <= patch_width(to_double(order_), edge);
  const double width = widen ? doubled : patch_.width;
  Patch<G> previous = std::exchange(patch_, {edge + width / 2, width, {}});
  patch_.coefficients.reserve(previous.coefficients.size() + 8);
  if (!is_j_not_y(kind_) && previous.centre < to_double(order_)) {
    expand(seed());
    return previous;
  }
  ValueSlope<G> at_centre = evaluate_patch(previous, G(widen ? 1.5 : 1.0));
  at_centre.slope = at_centre.slope * (1 / previous.width);
  expand(at_centre);
  return previous;
}

template <Real G>
std::optional<Zero<G>> TaylorMarch<G>::zero_after(const Patch<G>& previous) const {
  const std::vector<G>& c = previous.coefficients;
  if ((c[0] < 0) == (patch_.coefficients[0] < 0)) return std::nullopt;
  const double end = (patch_.centre - previous.centre) / previous.width;
  const double secant = end * to_double(c[0] / (c[0] - patch_.coefficients[0]));
  const double rough = polish(in_double(previous), secant, end, 20).position;
  const Zero<G> zero = polish(previous, G(rough), end, (bits_ + march_margin) / 2);
  return Zero<G>{zero.position * previous.width + previous.centre, zero.slope * (1 / previous.width)};
}

template class TaylorMarch<double>;
template class TaylorMarch<DoubleDouble>;
template class TaylorMarch<BigFloat>;

}  // namespace besselcert::detail
