// The homogeneous solutions I_ν(κr) and K_ν(κr), or r^ν and r^(−ν) for κ = 0, through quotients
// that cannot overflow.
#pragma once

#include <besselcert/detail/bessel.hpp>

namespace besselcert::detail {

/// r·y′/y for the solution y that is regular at the axis (DLMF 10.29.2), with x = κr.
template <Real G>
G regular_log_slope(const G& order, const G& x, int bits) {
  return x == 0 ? order : order + (Scaled<G>::of(x) * i_ratio(order, x, bits)).value();
}

/// The same for the solution that decays.
template <Real G>
G decaying_log_slope(const G& order, const G& x, int bits) {
  return x == 0 ? -order : order - (Scaled<G>::of(x) * k_ratio(order, x, bits)).value();
}

/// P(r) = I_ν(κr<)·K_ν(κr>), where r< and r> are the lesser and the greater of r and R.
template <Real G>
class BoundaryFactor {
 public:
  BoundaryFactor(const G& order, const G& kappa, const G& radius, int bits)
      : order_(order), kappa_(kappa), radius_(radius), bits_(bits), logarithmic_(order == 0 && kappa == 0) {
    if (logarithmic_) return;
    const G x = kappa * radius;
    // The Wronskian (DLMF 10.28.2) gives the product from the two ratios alone.
    product_ = 1 / (regular_log_slope(order, x, bits) - decaying_log_slope(order, x, bits));
    if (kappa == 0) return;
    i_at_radius_ = scaled_i(order, x, bits).normalised();
    k_at_radius_ = Scaled<G>::of(product_) / i_at_radius_;
  }

  [[nodiscard]] G value(const G& r) const {
    if (logarithmic_) return -log(std::max(r, radius_));
    if (r == 0 && order_ > 0) return 0;
    const G x = kappa_ * r;
    if (x == 0 && order_ > 0) {
      const G distance = abs((Scaled<G>::of(r) / Scaled<G>::of(radius_)).logarithm());
      return Scaled<G>{product_, 0, -order_ * distance}.value();
    }
    const G decay = -kappa_ * abs(r - radius_);
    if (r > radius_) return (i_at_radius_ * scaled_k(order_, x, bits_)).times_exp(decay).value();
    return ((x == 0 ? Scaled<G>{} : scaled_i(order_, x, bits_)) * k_at_radius_).times_exp(decay).value();
  }

  /// P′(r), from below at r = R. On the axis it is taken as zero except at order 1.
  [[nodiscard]] G slope(const G& r, const G& value_at_r) const {
    if (logarithmic_) return r > radius_ ? -1 / r : G(0);
    if (r > radius_) return value_at_r * decaying_log_slope(order_, kappa_ * r, bits_) / r;
    if (r > 0) return value_at_r * regular_log_slope(order_, kappa_ * r, bits_) / r;
    if (order_ != 1) return 0;
    if (kappa_ == 0) return product_ / radius_;
    return (half_of(kappa_) * k_at_radius_).times_exp(-kappa_ * radius_).value();
  }

 private:
  G order_;
  G kappa_;
  G radius_;
  int bits_;
  bool logarithmic_;
  G product_ = 0;
  Scaled<G> i_at_radius_;
  Scaled<G> k_at_radius_;
};

/// For 0 < ν < 1, u goes like r^ν, whose slope at the axis is unbounded.
template <Scalar T>
bool slope_is_unbounded(const T& order, const T& r) {
  return r == 0 && order > 0 && order < 1;
}

}  // namespace besselcert::detail
