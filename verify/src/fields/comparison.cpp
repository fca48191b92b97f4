#include "fields/comparison.hpp"

#include <algorithm>
#include <cmath>

#include "fields/meshes.hpp"

namespace besselcert::verify::fields {
namespace {

class FieldNorm {
 public:
  FieldNorm(const Cylinder& cylinder, const FieldPoints& points, Norm norm) : points_(points), norm_(norm) {
    if (!points.is_lattice) return;
    for (const std::size_t axis : {along_r, along_theta, along_z}) {
      std::vector<double> faces = cell_faces(cylinder, axis, points.axes[axis]);
      for (double& face : faces) face = std::pow(face / cylinder.extent()[axis], axis == along_r ? 2 : 1);
      for (std::size_t i = 1; i < faces.size(); ++i) shares_[axis].push_back(faces[i] - faces[i - 1]);
    }
  }

  /// The constant whose removal leaves the least norm.
  [[nodiscard]] double centre(std::span<const double> values) const {
    const double peak = finite_peak(values);
    if (peak == 0) return 0;
    if (norm_ == Norm::l2) return peak * mean(values, [&](double x) { return x / peak; });
    double low = peak;
    double high = -peak;
    for (const double value : values) {
      if (!std::isfinite(value)) continue;
      low = std::min(low, value);
      high = std::max(high, value);
    }
    return low / 2 + high / 2;
  }

  /// Of the finite values.
  [[nodiscard]] double of(std::span<const double> values) const {
    const double peak = finite_peak(values);
    if (norm_ == Norm::max || peak == 0) return peak;
    return peak * std::sqrt(mean(values, [&](double x) { return (x / peak) * (x / peak); }));
  }

 private:
  /// On a lattice each point counts by the volume of its cell. Scattered points count alike.
  template <typename Term>
  [[nodiscard]] double mean(std::span<const double> values, Term term) const {
    double sum = 0;
    double volume = 0;
    for (std::size_t at = 0; at < values.size(); ++at) {
      const auto [i, j, l] = points_.indices(at);
      const double weight = points_.is_lattice ? shares_[0][i] * shares_[1][j] * shares_[2][l] : 1;
      if (std::isfinite(values[at])) sum += weight * term(values[at]);
      volume += weight;
    }
    return sum / volume;
  }

  const FieldPoints& points_;
  Norm norm_;
  std::array<std::vector<double>, 3> shares_{};
};

}  // namespace

Comparison compare(const Cylinder& cylinder, const Field& field, std::vector<double> truth, double peak,
                   Norm norm) {
  const FieldNorm measure(cylinder, field.points, norm);
  const auto without_constant = [&](std::vector<double> values) {
    const double constant = cylinder.is_neumann() ? measure.centre(values) : 0;
    for (double& value : values) value -= constant;
    return values;
  };
  Comparison result{.truth = std::move(truth), .errors = field.values};
  for (std::size_t i = 0; i < result.errors.size(); ++i) result.errors[i] -= result.truth[i];
  const double constant = cylinder.is_neumann() ? measure.centre(result.errors) : 0;
  result.errors = without_constant(std::move(result.errors));

  const double size = measure.of(without_constant(result.truth));
  // sin(2πz/L) at z = L/2 is not quite 0 in doubles, but nothing can be relative to it.
  constexpr double negligible = 1e-13;
  const bool vanishes = size <= negligible * peak;
  result.scale = !vanishes ? size : peak > 0 ? peak : finite_peak(field.values);
  result.error_of_zeros = vanishes ? 0 : 1;
  if (result.scale > 0) {
    result.constant = std::abs(constant) / result.scale;
    for (double& error : result.errors) error /= result.scale;
  }
  const bool finite = std::ranges::all_of(result.errors, [](double error) { return std::isfinite(error); });
  result.error = finite ? measure.of(result.errors) : HUGE_VAL;
  return result;
}

}  // namespace besselcert::verify::fields
