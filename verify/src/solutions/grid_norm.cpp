#include "solutions/grid_norm.hpp"

#include <besselcert/errors.hpp>

#include <algorithm>
#include <limits>

namespace besselcert::verify::detail {

std::vector<BigFloat> cell_faces(std::span<const double> r, double start, double end) {
  std::vector<BigFloat> faces{start};
  const bool on_nodes = r.size() > 1 && r.front() == start && r.back() == end;
  for (std::size_t i = 0; i < r.size(); ++i) {
    faces.push_back(!on_nodes          ? 2 * BigFloat(r[i]) - faces.back()
                    : i + 1 < r.size() ? (BigFloat(r[i]) + r[i + 1]) / 2
                                       : BigFloat(end));
  }
  // The roundings of r add up with alternating signs. Each cell takes back an equal share of their sum.
  const BigFloat mismatch = end - faces.back();
  for (std::size_t i = 1; i < r.size(); ++i) {
    faces[i] += ((r.size() - i) % 2 == 0 ? mismatch : -mismatch) * BigFloat(i) / BigFloat(r.size());
  }
  faces.back() = end;
  // Any looser, and centroids would pass for midpoints.
  constexpr double rounding = 1e-9;
  besselcert::detail::require(
      abs(mismatch) <= rounding * end &&
          std::ranges::adjacent_find(faces, std::greater_equal<>()) == faces.end(),
      "for cell averages the cells must fill the domain, and each r must be the midpoint of its cell, to 12 "
      "digits or more");
  return faces;
}

Profile Profile::minus(const Profile& other) const {
  Profile result;
  for (std::size_t i = 0; i < real.size(); ++i) {
    result.real.push_back(real[i] - other.real[i]);
    if (!imag.empty() || !other.imag.empty()) result.imag.push_back(imag_at(i) - other.imag_at(i));
  }
  return result;
}

Profile Profile::plus(const BigFloat& constant, const BigFloat& constant_imag) const {
  Profile result;
  for (std::size_t i = 0; i < real.size(); ++i) {
    result.real.push_back(real[i] + constant);
    if (!imag.empty() || constant_imag != 0) result.imag.push_back(imag_at(i) + constant_imag);
  }
  return result;
}

GridNorm::GridNorm(Norm norm, const SolveNotes& domain, std::span<const double> r,
                   std::span<const BigFloat> faces) {
  if (norm == Norm::max) return;
  const auto volume_within = [&](const BigFloat& x) {
    return domain.geometry == reference::Geometry::spherical ? x * x * x : x * x;
  };
  const auto face = [&](std::size_t i) -> BigFloat {
    if (!faces.empty()) return faces[i];
    if (i == 0) return std::min(domain.extent.inner_radius, r.front());
    return i == r.size() ? std::max(domain.radius, r.back()) : (BigFloat(r[i - 1]) + r[i]) / 2;
  };
  const BigFloat whole = volume_within(face(r.size())) - volume_within(face(0));
  // Rows at one radius share its cell.
  for (std::size_t first = 0, last = 0; first < r.size(); first = last) {
    while (last < r.size() && r[last] == r[first]) ++last;
    last = std::max(last, first + 1);
    const BigFloat share = (volume_within(face(last)) - volume_within(face(first))) / whole;
    weights_.insert(weights_.end(), last - first, share / BigFloat(last - first));
  }
}

BigFloat GridNorm::operator()(const Profile& values) const {
  BigFloat result = 0;
  for (std::size_t i = 0; i < values.real.size(); ++i) {
    const BigFloat size = values.modulus(i);
    if (!isfinite(size)) return std::numeric_limits<double>::infinity();
    result = weights_.empty() ? std::max(result, size) : result + weights_[i] * size * size;
  }
  return weights_.empty() ? result : sqrt(result);
}

BigFloat GridNorm::centre(std::span<const BigFloat> values) const {
  BigFloat mean = 0;
  BigFloat low = std::numeric_limits<double>::infinity();
  BigFloat high = -low;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!isfinite(values[i])) continue;
    if (!weights_.empty()) mean += weights_[i] * values[i];
    low = std::min(low, values[i]);
    high = std::max(high, values[i]);
  }
  return weights_.empty() && low <= high ? (low + high) / 2 : mean;
}

}  // namespace besselcert::verify::detail
