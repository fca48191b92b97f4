// Nodes on [0, R] or [A, R], and the piecewise polynomial that values on them stand for.
//
// The polynomials pass through the nodes as they are stored, so rounding a node costs no accuracy.
#pragma once

#include <besselcert/scalar.hpp>

#include <cstddef>
#include <span>
#include <vector>

namespace besselcert {

/// The degree P of a Chebyshev block. Neighbouring blocks share a node, so N blocks have N·P + 1.
inline constexpr std::size_t block_degree = 16;

template <Scalar T>
class RadialGrid {
 public:
  /// Equal blocks of Chebyshev points of the second kind.
  [[nodiscard]] static RadialGrid chebyshev(const T& radius, std::size_t blocks);

  /// The same between the given edges, which ascend.
  [[nodiscard]] static RadialGrid chebyshev(std::span<const T> edges);

  /// Blocks on N·P + 1 nodes that are already known, such as Chebyshev points rounded to another type.
  [[nodiscard]] static RadialGrid from_block_nodes(std::vector<T> nodes);

  /// Any ascending nodes within [inner_radius, radius]. Each interval has its own polynomial, through the
  /// degree + 1 nodes around it, and the first and last reach on to the two ends.
  [[nodiscard]] static RadialGrid local(std::vector<T> nodes, std::size_t degree, const T& radius,
                                        const T& inner_radius = T(0));

  [[nodiscard]] std::span<const T> nodes() const { return nodes_; }
  [[nodiscard]] const T& radius() const { return radius_; }
  [[nodiscard]] const T& inner_radius() const { return inner_radius_; }
  [[nodiscard]] std::size_t degree() const { return degree_; }

  /// The first of the degree() + 1 nodes whose polynomial holds just above r.
  [[nodiscard]] std::size_t stencil_start(const T& r) const;

  /// The piecewise polynomial through `values`, at each of `radii` in [inner_radius(), radius()].
  [[nodiscard]] std::vector<T> interpolate(std::span<const T> values, std::span<const T> radii) const;

 private:
  enum class Stencils { blocks, sliding };

  RadialGrid(std::vector<T> nodes, std::size_t degree, T inner_radius, T radius, Stencils stencils);

  std::vector<T> nodes_;
  std::size_t degree_;
  T inner_radius_;
  T radius_;
  Stencils stencils_;
};

}  // namespace besselcert

#ifndef BESSELCERT_PRECOMPILED_ONLY
#include <besselcert/impl/radial_grid.hpp>
#endif
