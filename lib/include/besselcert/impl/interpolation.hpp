#pragma once

#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/interpolation.hpp>

namespace besselcert::detail {

/// 1 / Π (xⱼ − xₖ), in units of the stencil's width so that the product stays in range.
template <Scalar T>
BESSELCERT_FMA_CLONES std::vector<Guard<T>> barycentric_weights(std::span<const T> x) {
  using G = Guard<T>;
  const long unit = binary_exponent(G(x.back()) - G(x.front()));
  std::vector<G> weights;
  for (std::size_t j = 0; j < x.size(); ++j) {
    G product = 1;
    for (std::size_t k = 0; k < x.size(); ++k) {
      if (k != j) product *= times_two_to(G(x[j]) - G(x[k]), -unit);
    }
    weights.push_back(1 / product);
  }
  return weights;
}

template <Scalar T>
BESSELCERT_FMA_CLONES void apply_row(std::span<const T> weights, std::span<const T> values,
                                     std::size_t nearest, T& result) {
  // The weights add up to 1, so only the differences from the nearest value need be rounded.
  T correction = 0;
  for (std::size_t j = 0; j < weights.size(); ++j) {
    add_product(correction, weights[j], T(values[j] - values[nearest]));
  }
  result = values[nearest] + correction;
}

template <Scalar T>
BESSELCERT_FMA_CLONES Guard<T> exact_row(std::span<const Guard<T>> weights, std::span<const T> values) {
  Guard<T> sum = 0;
  for (std::size_t j = 0; j < weights.size(); ++j) accumulate_product(sum, weights[j], widen(values[j]));
  finish_horner(sum);
  return sum;
}

template <Scalar T>
Interpolation<T>::Interpolation(const RadialGrid<T>& grid, std::span<const Guard<T>> targets)
    : nodes_(grid.nodes().size()), points_(grid.degree() + 1) {
  using G = Guard<T>;
  const GuardScope<T> guard;
  std::vector<G> barycentric;
  std::vector<G> terms(points_);
  for (const G& target : targets) {
    const std::size_t first = grid.stencil_start(guard.round(target));
    const std::span<const T> x = grid.nodes().subspan(first, points_);
    if (rows_.empty() || rows_.back().first != first) barycentric = barycentric_weights(x);
    const auto closest =
        std::ranges::min_element(x, {}, [&](const T& node) { return abs(target - G(node)); });
    const auto nearest = static_cast<std::size_t>(closest - x.begin());
    // Scaling by the least distance covers a target that is a node.
    const G least = target - G(*closest);
    G sum = 0;
    for (std::size_t j = 0; j < points_; ++j) {
      terms[j] = j == nearest ? barycentric[j] : barycentric[j] * (least / (target - G(x[j])));
      sum += terms[j];
    }
    for (const G& term : terms) weights_.push_back(guard.round(exact_weights_.emplace_back(term / sum)));
    rows_.push_back({first, nearest});
  }
}

template <Scalar T>
std::vector<T> Interpolation<T>::operator()(std::span<const T> values) const {
  const std::size_t vectors = vector_count(values.size(), nodes_);
  std::vector<T> results(vectors * rows_.size());
  for (std::size_t v = 0; v < vectors; ++v) {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      apply_row<T>(std::span(weights_).subspan(i * points_, points_),
                   values.subspan(v * nodes_ + rows_[i].first, points_), rows_[i].nearest,
                   results[v * rows_.size() + i]);
    }
  }
  return results;
}

template <Scalar T>
Compensated<T> Interpolation<T>::compensated(std::span<const T> values) const {
  const std::size_t vectors = vector_count(values.size(), nodes_);
  Compensated<T> results(vectors * rows_.size());
  const GuardScope<T> guard;
  for (std::size_t v = 0; v < vectors; ++v) {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      results.set(v * rows_.size() + i, exact_row<T>(std::span(exact_weights_).subspan(i * points_, points_),
                                                     values.subspan(v * nodes_ + rows_[i].first, points_)));
    }
  }
  return results;
}

#define BESSELCERT_INTERPOLATION(LEAD, T) LEAD template class Interpolation<T>;
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_INTERPOLATION, extern)

}  // namespace besselcert::detail
