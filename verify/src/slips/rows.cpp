#include "slips/rows.hpp"

#include <algorithm>
#include <cmath>

namespace besselcert::verify::detail::fitting {

Rows::Rows(std::span<const ProfilePoint> points) {
  std::vector<const ProfilePoint*> usable;
  for (const ProfilePoint& point : points) {
    scale = std::max({scale, std::abs(point.u), std::abs(point.reference)});
    // Differences of two rows that are a few roundings apart would be noise.
    if (point.r > (usable.empty() ? 0 : usable.back()->r * (1 + 1e-10))) usable.push_back(&point);
  }
  if (usable.size() < 2) return;
  const auto worst = std::ranges::max_element(usable, {}, [](auto* point) { return std::abs(point->error); });
  constexpr std::size_t most_rows = 256;
  constexpr double cells_around_axis = 16;
  const std::size_t last = usable.size() - 1;
  const std::size_t stride = last / most_rows + 1;
  for (std::size_t i = 0; i <= last; ++i) {
    if (i % stride != 0 && i != last && usable[i] != *worst) continue;
    const ProfilePoint& point = *usable[i];
    r.push_back(point.r);
    step.push_back(
        std::max(i > 0 ? point.r - usable[i - 1]->r : 0, i < last ? usable[i + 1]->r - point.r : 0));
    weight.push_back(1 / (1 + std::pow(cells_around_axis * step.back() / point.r, 2)));
    u.push_back(point.u / scale);
    reference.push_back(point.reference / scale);
    error.push_back(point.error / scale);
  }
}

Complex Rows::dot(const Column& a, const Column& b) const {
  Complex sum = 0;
  double total = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    sum += weight[i] * weight[i] * std::conj(a[i]) * b[i];
    total += weight[i] * weight[i];
  }
  return sum / total;
}

double Rows::norm(const Column& values) const { return std::sqrt(dot(values, values).real()); }

Column Rows::first_derivative(const Column& values) const {
  Column result(size());
  for (std::size_t i = 1; i + 1 < size(); ++i) {
    const double below = r[i] - r[i - 1];
    const double above = r[i + 1] - r[i];
    result[i] =
        ((values[i] - values[i - 1]) * (above / below) + (values[i + 1] - values[i]) * (below / above)) /
        (below + above);
  }
  return result;
}

Column Rows::second_derivative(const Column& values) const {
  Column result(size());
  for (std::size_t i = 1; i + 1 < size(); ++i) {
    const double below = r[i] - r[i - 1];
    const double above = r[i + 1] - r[i];
    result[i] =
        ((values[i + 1] - values[i]) / above - (values[i] - values[i - 1]) / below) * (2 / (below + above));
  }
  return result;
}

Column Rows::bending(const Column& values) const {
  Column result = second_derivative(values);
  for (std::size_t i = 0; i < size(); ++i) result[i] *= step[i] * step[i];
  return result;
}

double peak_of(const Column& values) {
  double peak = 0;
  for (const Complex value : values) {
    if (!(std::abs(value) <= peak) && !std::isnan(peak)) peak = std::abs(value);
  }
  return peak;
}

void add_multiple(Column& values, Complex factor, const Column& other) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] += factor * other[i];
}

}  // namespace besselcert::verify::detail::fitting
