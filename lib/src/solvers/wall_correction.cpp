#include <besselcert/detail/wall_correction.hpp>
#include <besselcert/errors.hpp>

namespace besselcert::detail {
namespace {

/// (low/high)^order, for 0 < low ≤ high.
template <Real G>
G falling_power(const G& low, const G& high, const G& order) {
  return Scaled<G>{1, 0, order * (Scaled<G>::of(low) / Scaled<G>::of(high)).logarithm()}.value();
}

template <Real G>
G left_side(const Wall<G>& wall, const ValueSlope<G>& y) {
  return wall.alpha * y.value + wall.beta * y.slope;
}

template <Real G>
G size_of_terms(const Wall<G>& wall, const ValueSlope<G>& y) {
  return abs(wall.alpha * y.value) + abs(wall.beta * y.slope);
}

/// The same condition with coefficients near 1, so that products of them stay in range.
template <Real G>
void normalise(Wall<G>& wall) {
  require(isfinite(wall.alpha) && isfinite(wall.beta) && isfinite(wall.value),
          "a wall's numbers must be finite");
  require(wall.alpha != 0 || wall.beta != 0, "a wall needs alpha or beta to differ from 0");
  const long shift = -std::max(binary_exponent(wall.alpha), binary_exponent(wall.beta));
  wall = {times_two_to(wall.alpha, shift), times_two_to(wall.beta, shift), times_two_to(wall.value, shift)};
}

}  // namespace

template <Real G>
WallCorrection<G>::WallCorrection(const G& order, const G& kappa, const G& inner_radius, const G& radius,
                                  const Walls<G>& walls, int bits, int data_bits, const RatioTap<G>& tap)
    : order_(order),
      kappa_(kappa),
      inner_radius_(inner_radius),
      radius_(radius),
      walls_(walls),
      bits_(bits),
      log_slopes_(order, bits, tap) {
  require(!walls.inner || inner_radius > 0, "an inner wall needs an inner radius above 0");
  if (kappa > 0) i_at_radius_ = scaled_i<G>(order, kappa * radius, bits).normalised();
  if (kappa > 0 && walls.inner) k_at_inner_ = scaled_k<G>(order, kappa * inner_radius, bits).normalised();
  const auto fill = [&](Wall<G>& wall, const G& r, Amplitudes& row, Amplitudes& sizes) {
    normalise(wall);
    const ValueSlope<G> i = regular(r);
    const ValueSlope<G> k = walls.inner ? decaying(r) : ValueSlope<G>{0, 0};
    row = {left_side(wall, i), left_side(wall, k)};
    sizes = {size_of_terms(wall, i), size_of_terms(wall, k)};
  };
  Amplitudes outer_sizes = outer_row_;
  Amplitudes inner_sizes = inner_row_;
  if (walls_.outer) fill(*walls_.outer, radius, outer_row_, outer_sizes);
  if (walls_.inner) fill(*walls_.inner, inner_radius, inner_row_, inner_sizes);
  determinant_ = outer_row_.regular * inner_row_.decaying - outer_row_.decaying * inner_row_.regular;
  const G size = outer_sizes.regular * inner_sizes.decaying + outer_sizes.decaying * inner_sizes.regular;
  if (abs(determinant_) <= times_two_to(size, -data_bits)) throw NoUniqueSolution();
}

template <Real G>
auto WallCorrection<G>::fit(const ValueSlope<G>& at_inner, const ValueSlope<G>& at_outer) const
    -> Amplitudes {
  const G outer = walls_.outer ? walls_.outer->value - left_side(*walls_.outer, at_outer) : G(0);
  const G inner = walls_.inner ? walls_.inner->value - left_side(*walls_.inner, at_inner) : G(0);
  return {(outer * inner_row_.decaying - inner * outer_row_.decaying) / determinant_,
          (inner * outer_row_.regular - outer * inner_row_.regular) / determinant_};
}

template <Real G>
ValueSlope<G> WallCorrection<G>::operator()(const Amplitudes& amplitudes, const G& r) const {
  require(!walls_.outer || r <= radius_, "no r may lie beyond the outer wall");
  require(!walls_.inner || r >= inner_radius_, "no r may lie inside the inner wall");
  const ValueSlope<G> i = amplitudes.regular == 0 ? ValueSlope<G>{0, 0} : regular(r);
  const ValueSlope<G> k = amplitudes.decaying == 0 ? ValueSlope<G>{0, 0} : decaying(r);
  return {amplitudes.regular * i.value + amplitudes.decaying * k.value,
          amplitudes.regular * i.slope + amplitudes.decaying * k.slope};
}

template <Real G>
ValueSlope<G> WallCorrection<G>::regular(const G& r) const {
  const G x = kappa_ * r;
  const auto quotient = [&](const Scaled<G>& top) {
    return (top / i_at_radius_).times_exp(kappa_ * (r - radius_)).value();
  };
  if (r == 0 || (kappa_ > 0 && x == 0)) {
    if (order_ == 1) return {0, kappa_ == 0 ? 1 / radius_ : quotient(half_of(kappa_))};
    return {order_ == 0 ? quotient({}) : G(0), 0};
  }
  const G value = kappa_ == 0 ? falling_power(r, radius_, order_) : quotient(scaled_i(order_, x, bits_));
  return {value, value * log_slopes_.regular(x) / r};
}

template <Real G>
ValueSlope<G> WallCorrection<G>::decaying(const G& r) const {
  if (order_ == 0 && kappa_ == 0) return {log(r), 1 / r};
  const G x = kappa_ * r;
  const G value =
      kappa_ == 0
          ? falling_power(inner_radius_, r, order_)
          : (scaled_k(order_, x, bits_) / k_at_inner_).times_exp(kappa_ * (inner_radius_ - r)).value();
  return {value, value * log_slopes_.decaying(x) / r};
}

template class WallCorrection<double>;
template class WallCorrection<DoubleDouble>;
template class WallCorrection<BigFloat>;

}  // namespace besselcert::detail
