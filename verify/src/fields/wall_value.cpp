#include "fields/wall_value.hpp"

#include <besselcert/functions.hpp>
#include <besselcert/parallel.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace besselcert::verify::fields {
namespace {

/// The harmonic function that is 0 on both caps and meets the wall:
///
///   Σ over odd l of  4V/(πl) · I₀(kr) / (αI₀(kR) + βk·I₁(kR)) · sin kz,   k = πl/L.
///
/// Its terms fall like exp(−k(R − r)), and so only slowly near the wall.
class CappedSeries {
 public:
  CappedSeries(const Cylinder& cylinder, const Wall<double>& wall, double nearest_r, std::size_t most_terms)
      : cylinder_(cylinder), wall_(wall), most_terms_(most_terms), weights_(terms_at(nearest_r)) {
    besselcert::detail::parallel_for(weights_.size(), [&](std::size_t term) {
      const double k = wavenumber(term);
      const double x = k * cylinder.radius;
      weights_[term] = 4 * wall.value / (k * cylinder.length) /
                       (wall.alpha * bessel_i_scaled(0, x) + wall.beta * k * bessel_i_scaled(1, x));
    });
  }

  [[nodiscard]] std::vector<double> coefficients(double r) const {
    if (is_held(r)) return {};
    std::vector<double> all(terms_at(r));
    for (std::size_t term = 0; term < all.size(); ++term) {
      const double k = wavenumber(term);
      all[term] = weights_[term] * bessel_i_scaled(0, k * r) * std::exp(k * (r - cylinder_.radius));
    }
    return all;
  }

  /// The sum and its error. By partial summation, the rest is at most the last coefficient over sin(πz/L).
  [[nodiscard]] std::pair<double, double> sum(std::span<const double> coefficients, double z) const {
    if (z <= 0 || z >= cylinder_.length) return {0, 0};
    if (coefficients.empty()) return {wall_.value / wall_.alpha, 0};
    const double angle = std::numbers::pi * std::min(z, cylinder_.length - z) / cylinder_.length;
    const std::complex<double> turn = std::polar(1.0, 2 * angle);
    std::complex<double> wave = std::polar(1.0, angle);
    double total = 0;
    double size = 0;
    for (const double coefficient : coefficients) {
      total += coefficient * wave.imag();
      size += std::abs(coefficient);
      wave *= turn;
    }
    const double rounding = 0x1p-52 * size * std::sqrt(16 + static_cast<double>(coefficients.size()));
    return {total, std::abs(coefficients.back()) / std::sin(angle) + rounding};
  }

 private:
  [[nodiscard]] bool is_held(double r) const { return wall_.beta == 0 && r >= cylinder_.radius; }
  [[nodiscard]] double wavenumber(std::size_t term) const {
    return std::numbers::pi * static_cast<double>(2 * term + 1) / cylinder_.length;
  }
  [[nodiscard]] std::size_t terms_at(double r) const {
    constexpr double negligible_exponent = 40;
    const double decay = 2 * wavenumber(0) * std::max(cylinder_.radius - r, 0.0);
    return static_cast<std::size_t>(
        std::min(2 + negligible_exponent / decay, static_cast<double>(most_terms_)));
  }

  Cylinder cylinder_;
  Wall<double> wall_;
  std::size_t most_terms_;
  std::vector<double> weights_;
};

double add_capped_series(const Cylinder& cylinder, const Wall<double>& wall, const FieldPoints& points,
                         std::span<double> u, std::size_t most_terms) {
  const std::vector<double>& radii = points.axes[along_r];
  double nearest = 0;
  for (const double r : radii) {
    if (wall.beta != 0 || r < cylinder.radius) nearest = std::max(nearest, r);
  }
  const CappedSeries series(cylinder, wall, nearest, most_terms);
  const std::size_t slab = u.size() / radii.size();
  const std::size_t levels = points.is_lattice ? points.axes[along_z].size() : 1;
  std::vector<double> errors(radii.size());
  besselcert::detail::parallel_for(radii.size(), [&](std::size_t i) {
    const std::vector<double> coefficients = series.coefficients(radii[i]);
    for (std::size_t l = 0; l < levels; ++l) {
      const auto [value, error] = series.sum(coefficients, points[i * slab + l][along_z]);
      for (std::size_t at = l; at < slab; at += levels) u[i * slab + at] += value;
      errors[i] = std::max(errors[i], error);
    }
  });
  return std::ranges::max(errors);
}

}  // namespace

double wall_source(const Cylinder& cylinder) {
  const Wall<double> wall = cylinder.wall.value_or(Wall<double>());
  return cylinder.is_neumann() ? 2 * wall.value / (wall.beta * cylinder.radius) : 0;
}

double add_wall_value(const Cylinder& cylinder, const FieldPoints& points, std::span<double> u,
                      std::size_t most_terms) {
  const Wall<double> wall = cylinder.wall.value_or(Wall<double>());
  if (wall.value == 0) return 0;
  if (cylinder.z == AxialBoundary::dirichlet) return add_capped_series(cylinder, wall, points, u, most_terms);
  const double source = wall_source(cylinder);
  double largest = 0;
  for (std::size_t i = 0; i < u.size(); ++i) {
    const double r = points[i][along_r];
    const double part = wall.alpha == 0 ? source * (r - cylinder.radius) * (r + cylinder.radius) / 4
                                        : wall.value / wall.alpha;
    u[i] += part;
    largest = std::max(largest, std::abs(part));
  }
  return 0x1p-51 * largest;
}

bool is_at_jump(const Cylinder& cylinder, const FieldPoint& point) {
  const Wall<double> wall = cylinder.wall.value_or(Wall<double>());
  return cylinder.z == AxialBoundary::dirichlet && wall.beta == 0 && wall.value != 0 &&
         point[along_r] >= cylinder.radius && (point[along_z] <= 0 || point[along_z] >= cylinder.length);
}

}  // namespace besselcert::verify::fields
