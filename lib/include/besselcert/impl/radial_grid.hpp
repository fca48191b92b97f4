#pragma once

#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/interpolation.hpp>
#include <besselcert/impl/interpolation.hpp>
#include <besselcert/radial_grid.hpp>

namespace besselcert {
namespace detail {

template <Scalar T>
void check_blocks(std::size_t blocks) {
  require(blocks >= 1, "the number of blocks must be at least 1");
  require_at_most(blocks, max_blocks, "the number of blocks");
  require_memory(static_cast<double>(blocks * block_degree * bytes_per_value<T>()), "the grid");
}

/// `edge(b)` is called in guard precision.
template <Scalar T, typename Edge>
std::vector<T> chebyshev_nodes(std::size_t blocks, Edge edge) {
  using G = Guard<T>;
  check_blocks<T>(blocks);
  const GuardScope<T> guard;
  // (1 − cos θ)/2 as sin²(θ/2), which keeps its relative accuracy at the axis.
  std::vector<G> fractions;
  for (std::size_t p = 1; p <= block_degree; ++p) {
    const G sine = sine_cosine(pi<G>() * (static_cast<double>(p) / (2 * block_degree))).sine;
    fractions.push_back(p == block_degree ? G(1) : p == block_degree / 2 ? G(0.5) : sine * sine);
  }
  std::vector<T> nodes{guard.round(edge(0))};
  nodes.reserve(blocks * block_degree + 1);
  for (std::size_t b = 0; b < blocks; ++b) {
    const G start = edge(b);
    const G width = edge(b + 1) - start;
    for (const G& fraction : fractions) nodes.push_back(guard.round(start + width * fraction));
  }
  return nodes;
}

}  // namespace detail

template <Scalar T>
RadialGrid<T>::RadialGrid(std::vector<T> nodes, std::size_t degree, T inner_radius, T radius,
                          Stencils stencils)
    : nodes_(std::move(nodes)),
      degree_(degree),
      inner_radius_(std::move(inner_radius)),
      radius_(std::move(radius)),
      stencils_(stencils) {
  const detail::DefaultModes modes;
  detail::require(degree >= 1 && degree <= block_degree, "the degree must lie between 1 and 16");
  detail::require(nodes_.size() > degree, "a grid needs more nodes than its degree");
  detail::check_length(radius_, "the radius");
  detail::check_radii<T>(nodes_);
  detail::require(std::ranges::adjacent_find(nodes_, std::greater_equal<>()) == nodes_.end(),
                  "the nodes must be distinct and ascending");
  detail::require(nodes_.back() <= radius_, "the nodes must not lie beyond the radius");
  detail::require(inner_radius_ >= 0 && inner_radius_ <= nodes_.front(),
                  "the inner radius must lie between 0 and the first node");
}

template <Scalar T>
RadialGrid<T> RadialGrid<T>::chebyshev(const T& radius, std::size_t blocks) {
  const detail::DefaultModes modes;
  using G = detail::Guard<T>;
  detail::check_length(radius, "the radius");
  std::vector<T> nodes = detail::chebyshev_nodes<T>(blocks, [&](std::size_t b) {
    return G(radius) * static_cast<double>(b) / static_cast<double>(blocks);
  });
  nodes.back() = radius;
  return from_block_nodes(std::move(nodes));
}

template <Scalar T>
RadialGrid<T> RadialGrid<T>::chebyshev(std::span<const T> edges) {
  const detail::DefaultModes modes;
  detail::require(edges.size() >= 2, "blocks need at least two edges");
  detail::check_radii(edges);
  return from_block_nodes(detail::chebyshev_nodes<T>(
      edges.size() - 1, [&](std::size_t b) { return detail::Guard<T>(edges[b]); }));
}

template <Scalar T>
RadialGrid<T> RadialGrid<T>::from_block_nodes(std::vector<T> nodes) {
  detail::require(nodes.size() % block_degree == 1, "N blocks need 16·N + 1 nodes");
  T inner_radius = nodes.front();
  T radius = nodes.back();
  return {std::move(nodes), block_degree, std::move(inner_radius), std::move(radius), Stencils::blocks};
}

template <Scalar T>
RadialGrid<T> RadialGrid<T>::local(std::vector<T> nodes, std::size_t degree, const T& radius,
                                   const T& inner_radius) {
  return {std::move(nodes), degree, inner_radius, radius, Stencils::sliding};
}

template <Scalar T>
std::size_t RadialGrid<T>::stencil_start(const T& r) const {
  const detail::DefaultModes modes;
  const auto above = static_cast<std::size_t>(std::ranges::upper_bound(nodes_, r) - nodes_.begin());
  const std::size_t interval = std::max<std::size_t>(above, 1) - 1;
  const std::size_t first = stencils_ == Stencils::blocks ? interval - interval % degree_
                                                          : interval - std::min(interval, (degree_ - 1) / 2);
  return std::min(first, nodes_.size() - 1 - degree_);
}

template <Scalar T>
std::vector<T> RadialGrid<T>::interpolate(std::span<const T> values, std::span<const T> radii) const {
  const detail::DefaultModes modes;
  for (const T& r : radii) {
    detail::require(r >= inner_radius_ && r <= radius_, "every r must lie between the ends of the grid");
  }
  const std::vector<detail::Guard<T>> targets(radii.begin(), radii.end());
  return detail::Interpolation<T>(*this, targets)(values);
}

#define BESSELCERT_RADIAL_GRID(LEAD, T) LEAD template class RadialGrid<T>;
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_RADIAL_GRID, extern)

}  // namespace besselcert
