#include "enclosed_solution.hpp"

#include <algorithm>

namespace besselcert::reference::detail {

std::vector<Ball> probe_radii(const Equation& equation) {
  // A prime, so that no simple wave vanishes at all of them.
  constexpr int steps = 23;
  std::vector<Ball> radii{equation.inner_radius, equation.radius};
  for (int i = 1; i < steps; ++i) {
    radii.push_back(
        (equation.inner_radius + (equation.radius - equation.inner_radius) * i / steps).without_radius());
  }
  return radii;
}

std::vector<Ball> fixed_edges(const Equation& equation, const Expression& formula, const Ball& reach,
                              int finest_bits) {
  const Ball start = equation.reaches_axis() ? reach : lower_end(equation.inner_radius);
  const Ball end = upper_end(equation.radius);
  std::vector<Ball> edges{start, end};
  for (const Ball& threshold : formula.thresholds()) {
    const Ball around =
        radius_of(threshold).is_zero() ? threshold : threshold.widened(ldexp(threshold, -finest_bits));
    for (const Ball& edge : {lower_end(around), upper_end(around)}) {
      if (is_smaller(start, edge) && is_smaller(edge, end)) edges.push_back(edge);
    }
  }
  std::ranges::sort(edges, is_smaller);
  edges.erase(
      std::unique(edges.begin(), edges.end(), [](const Ball& a, const Ball& b) { return !is_smaller(a, b); }),
      edges.end());
  return edges;
}

Ball core_within_cell(std::span<const Ball> faces, int finest_bits) {
  return ldexp(faces[1], -finest_bits / 2);
}

Ball split_point(const Ball& low, const Ball& high) {
  if (!certainly_less(3 * low, high)) return ldexp(low + high, -1).without_radius();
  const double octaves = (log(high / low) / log(Ball(2))).approximately();
  return ldexp(high, -std::lround(octaves / 2));
}

std::string place_text(const Ball& r) {
  return "r = " + Input(static_cast<double>(BigFloat(r.midpoint().to_string(8)))).to_string();
}

}  // namespace besselcert::reference::detail
