// The homogeneous solutions I_ν(κr) and K_ν(κr), or r^ν and r^(−ν) for κ = 0, through quotients
// that cannot overflow.
#pragma once

#include <besselcert/detail/bessel.hpp>
#include <besselcert/detail/observer.hpp>

namespace besselcert::detail {

/// r·y′/y for the two solutions y, at x = κr (DLMF 10.29.2). All ratios that the solvers use come from here.
template <Real G>
class LogSlopes {
 public:
  LogSlopes(G order, int bits, RatioTap<G> tap = {})
      : order_(std::move(order)), bits_(bits), tap_(std::move(tap)) {}

  [[nodiscard]] G regular(const G& x) const {
    return x == 0 ? order_ : order_ + times_x(Function::i_ratio, x, i_ratio(order_, x, bits_));
  }
  [[nodiscard]] G decaying(const G& x) const {
    return x == 0 ? -order_ : order_ - times_x(Function::k_ratio, x, k_ratio(order_, x, bits_));
  }

 private:
  [[nodiscard]] G times_x(Function function, const G& x, const Scaled<G>& ratio) const {
    G product = (Scaled<G>::of(x) * ratio).value();
    if (tap_) tap_(function, x, product);
    return product;
  }

  G order_;
  int bits_;
  RatioTap<G> tap_;
};

/// P(r) = I_ν(κr<)·K_ν(κr>), where r< and r> are the lesser and the greater of r and R.
template <Real G>
class BoundaryFactor {
 public:
  BoundaryFactor(const G& order, const G& kappa, const G& radius, int bits, const RatioTap<G>& tap = {})
      : order_(order),
        kappa_(kappa),
        radius_(radius),
        bits_(bits),
        log_slopes_(order, bits, tap),
        logarithmic_(order == 0 && kappa == 0) {
    if (logarithmic_) {
      product_ = -log(radius);
      return;
    }
    const G x = kappa * radius;
    // The Wronskian (DLMF 10.28.2) gives the product from the two ratios alone.
    product_ = 1 / (log_slopes_.regular(x) - log_slopes_.decaying(x));
    if (kappa == 0) return;
    i_at_radius_ = scaled_i(order, x, bits).normalised();
    k_at_radius_ = Scaled<G>::of(product_) / i_at_radius_;
  }

  [[nodiscard]] const G& at_radius() const { return product_; }

  [[nodiscard]] G value(const G& r) const {
    if (logarithmic_) return r > radius_ ? -log(r) : product_;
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
    if (r > radius_) return value_at_r * log_slopes_.decaying(kappa_ * r) / r;
    if (r > 0) return value_at_r * log_slopes_.regular(kappa_ * r) / r;
    if (order_ != 1) return 0;
    if (kappa_ == 0) return product_ / radius_;
    return (half_of(kappa_) * k_at_radius_).times_exp(-kappa_ * radius_).value();
  }

 private:
  G order_;
  G kappa_;
  G radius_;
  int bits_;
  LogSlopes<G> log_slopes_;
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
