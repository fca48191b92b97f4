#include "sampled/radial_panels.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace besselcert::verify::detail {
namespace {

/// How closely blocks follow √r. Lengths are fractions of that over which u varies.
struct CentreGrading {
  double ratio;  ///< of a block's two ends
  double deep;   ///< inside this, blocks add so little to u that a ratio of 2 will do
  double core;   ///< inside this, u has its value at the centre
};

template <Scalar T>
constexpr CentreGrading centre_grading =
    std::floating_point<T> ? CentreGrading{1.4, 0x1p-10, 0x1p-30} : CentreGrading{1.2, 0x1p-20, 0x1p-72};

/// A block spans four intervals of the samples, unless their widths differ much. So the edges of Chebyshev
/// blocks are kept.
template <Scalar T>
std::vector<T> edges_among_samples(const RadialGrid<T>& piece) {
  const std::span<const T> r = piece.nodes();
  std::vector<T> edges{piece.inner_radius()};
  for (std::size_t i = 1; i + 1 < r.size(); ++i) {
    const T before = r[i] - r[i - 1];
    const T after = r[i + 1] - r[i];
    if (i % 4 == 0 || before > 2 * after || after > 2 * before) edges.push_back(r[i]);
  }
  edges.push_back(piece.radius());
  return edges;
}

template <Scalar T>
RadialGrid<T> blocks_for_root(const RadialGrid<T>& piece, const T& length) {
  constexpr CentreGrading grading = centre_grading<T>;
  const std::vector<T> coarse = edges_among_samples(piece);
  std::vector<T> edges{coarse.back()};
  for (std::size_t i = coarse.size() - 1; i-- > 0;) {
    while (edges.back() > grading.core * length) {
      const double ratio = edges.back() > grading.deep * length ? grading.ratio : 2;
      if (edges.back() <= ratio * coarse[i]) break;
      // The mean leaves no sliver beside the next edge.
      edges.push_back(
          std::max<T>(edges.back() / ratio, std::min<T>(ratio * coarse[i], (edges.back() + coarse[i]) / 2)));
    }
    edges.push_back(coarse[i]);
  }
  std::ranges::reverse(edges);
  return RadialGrid<T>::chebyshev(edges);
}

/// The condition on u as one on w.
template <Scalar T>
void restate_for_root(std::optional<Wall<T>>& wall, const T& r) {
  using std::sqrt;
  if (wall) wall = Wall<T>{wall->alpha - wall->beta / (2 * r), wall->beta, wall->value * sqrt(r)};
}

}  // namespace

template <Scalar T>
RadialPanels<T>::RadialPanels(RadialOperator<T> equation, std::vector<RadialGrid<T>> pieces,
                              OutputOptions<T> output)
    : equation_(std::move(equation)) {
  if (equation_.geometry == reference::Geometry::cylindrical) {
    cylinder_.emplace(equation_.order, std::move(pieces), output);
    return;
  }
  pieces_ = std::move(pieces);
  output_ = std::move(output);
  if (!output_.radii.empty()) return;
  for (const RadialGrid<T>& piece : pieces_) {
    output_.radii.insert(output_.radii.end(), piece.nodes().begin(), piece.nodes().end());
  }
}

template <Scalar T>
RadialSolution<T> RadialPanels<T>::solve(std::span<const T> f, const Walls<T>& walls) const {
  return cylinder_ ? cylinder_->solve_with_derivative(equation_.kappa, f, walls) : solve_in_sphere(f, walls);
}

template <Scalar T>
RadialSolution<T> RadialPanels<T>::solve_in_sphere(std::span<const T> f, Walls<T> walls) const {
  using std::sqrt;
  // At order 0 the two terms of the slope cancel, by as much as the core is small.
  const WorkingPrecision precision(WorkingPrecision::bits() + (output_.derivative ? 80 : 16));
  const T& order = equation_.order;
  const T& kappa = equation_.kappa;
  const T& radius = pieces_.back().radius();
  const T length = radius / (1 + kappa * radius);
  std::vector<RadialGrid<T>> blocks;
  std::vector<T> source;
  for (const RadialGrid<T>& piece : pieces_) {
    const std::span<const T> r = blocks.emplace_back(blocks_for_root(piece, length)).nodes();
    const std::vector<T> values = piece.interpolate(f.first(piece.nodes().size()), r);
    f = f.subspan(piece.nodes().size());
    for (std::size_t i = 0; i < r.size(); ++i) source.push_back(values[i] * sqrt(r[i]));
  }
  restate_for_root(walls.outer, radius);
  restate_for_root(walls.inner, pieces_.front().inner_radius());

  const T core = centre_grading<T>.core * length;
  const bool reaches_centre = pieces_.front().inner_radius() == 0;
  const auto is_central = [&](const T& r) { return r == 0 || (order == 0 && reaches_centre && r < core); };
  OutputOptions<T> output = output_;
  std::ranges::replace_if(output.radii, is_central, core);
  RadialSolution<T> y =
      PanelSolver<T>(order + 0.5, std::move(blocks), output).solve_with_derivative(kappa, source, walls);
  if (!output.derivative) y.derivative.clear();
  for (std::size_t i = 0; i < y.u.size(); ++i) {
    const T& r = output.radii[i];
    if (output.derivative) y.derivative[i] = (y.derivative[i] - y.u[i] / (2 * r)) / sqrt(r);
    y.u[i] /= sqrt(r);
    if (!is_central(output_.radii[i])) continue;
    if (order > 0) y.u[i] = 0;
    if (output.derivative && order != 1) {
      y.derivative[i] = order == 0 || order > 1 ? 0 : std::numeric_limits<double>::quiet_NaN();
    }
  }
  return y;
}

template class RadialPanels<double>;
template class RadialPanels<BigFloat>;

}  // namespace besselcert::verify::detail
