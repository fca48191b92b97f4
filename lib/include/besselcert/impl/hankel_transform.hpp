#pragma once

#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/hankel_basis.hpp>
#include <besselcert/hankel_transform.hpp>
#include <besselcert/impl/hankel_basis.hpp>

namespace besselcert {
namespace detail {

/// Every transform is diag(after)·[J_ν(jₘjₖ/S)]·diag(before). An empty scale is all ones.
template <typename Value>
struct Scales {
  std::vector<Value> before;
  std::vector<Value> after;
};

/// Call it inside a GuardScope<T>.
template <Scalar T>
Scales<Guard<T>> scales_of(const HankelBasis<T>& basis, HankelConvention convention,
                           HankelDirection direction) {
  using G = Guard<T>;
  const bool forward = direction == HankelDirection::forward;
  if (convention == HankelConvention::series && !forward) return {};
  std::vector<G> weights;
  weights.reserve(basis.options.modes);
  for (std::size_t k = 0; k < basis.options.modes; ++k) {
    weights.push_back(2 / (basis.zeros.back() * basis.slopes[k] * basis.slopes[k]));
  }
  if (convention == HankelConvention::series) return {weights, weights};
  const G radius(basis.options.radius);
  G area = radius * radius / basis.zeros.back();
  if (convention == HankelConvention::pyhank) area *= 2 * pi<G>();
  return {weights, std::vector<G>(weights.size(), forward ? area : 1 / area)};
}

template <Scalar T>
std::vector<T> transform_once(const HankelBasis<T>& basis, HankelConvention convention,
                              HankelDirection direction, std::span<const T> values) {
  using G = Guard<T>;
  const std::size_t modes = basis.options.modes;
  vector_count(values.size(), modes);
  std::vector<T> results(values.size());
  const GuardScope<T> guard;
  const Scales<G> scales = scales_of(basis, convention, direction);
  std::vector<G> scaled(values.begin(), values.end());
  for (std::size_t i = 0; i < scaled.size() && !scales.before.empty(); ++i) {
    scaled[i] *= scales.before[i % modes];
  }
  parallel_for_scalar<T>(modes, [&](std::size_t m) {
    std::vector<G> row(modes);
    basis.values.evaluate_unrounded(basis.zeros[m] / basis.zeros.back(), std::span(basis.zeros).first(modes),
                                    row);
    for (std::size_t first = 0; first < scaled.size(); first += modes) {
      G sum = 0;
      for (std::size_t k = 0; k < modes; ++k) {
        if (scaled[first + k] != 0) sum += row[k] * scaled[first + k];
      }
      round_into(results[first + m], scales.after.empty() ? sum : sum * scales.after[m]);
    }
  });
  return results;
}

}  // namespace detail

template <Scalar T>
struct HankelTransform<T>::Plan {
  Plan(const detail::HankelBasis<T>& basis, HankelConvention convention)
      : matrix(basis.node_matrix(basis.values)) {
    using G = detail::Guard<T>;
    const detail::GuardScope<T> guard;
    for (const G& zero : basis.zeros) zeros.push_back(guard.round(zero));
    for (const G& node : basis.nodes()) {
      nodes.push_back(guard.round(node));
      remainders.push_back(guard.round(node - G(nodes.back())));
    }
    for (std::size_t m = 0; m < nodes.size(); ++m) {
      wavenumbers.push_back(guard.round(basis.zeros[m] / G(basis.options.radius)));
    }
    for (const HankelDirection direction : {HankelDirection::forward, HankelDirection::inverse}) {
      const detail::Scales<G> exact = detail::scales_of(basis, convention, direction);
      detail::Scales<T>& scales = direction == HankelDirection::forward ? forward : inverse;
      for (const G& factor : exact.before) scales.before.push_back(guard.round(factor));
      for (const G& factor : exact.after) scales.after.push_back(guard.round(factor));
    }
  }

  void apply(const detail::Scales<T>& scales, std::span<const T> input, std::span<T> output) const {
    const detail::DefaultModes modes;
    const std::size_t vectors = detail::vector_count(input.size(), nodes.size());
    detail::check_one_vector(output.size(), input.size());
    const detail::PrecisionScope<T> scope(precision);
    matrix.multiply(input, output, scales.before);
    for (std::size_t v = 0; v < vectors; ++v) {
      for (std::size_t m = 0; m < scales.after.size(); ++m) output[v * nodes.size() + m] *= scales.after[m];
    }
  }

  int precision = precision_bits<T>();
  detail::Matrix<T> matrix;
  std::vector<T> zeros;
  std::vector<T> nodes;
  std::vector<T> remainders;
  std::vector<T> wavenumbers;
  detail::Scales<T> forward;
  detail::Scales<T> inverse;
};

template <Scalar T>
HankelTransform<T>::HankelTransform(const HankelOptions<T>& options, HankelConvention convention)
    : HankelTransform(
          detail::in_default_modes([&] { return detail::HankelBasis<T>(options, options.modes); }),
          convention) {}

template <Scalar T>
HankelTransform<T>::HankelTransform(const detail::HankelBasis<T>& basis, HankelConvention convention)
    : plan_(detail::in_default_modes([&] { return std::make_shared<const Plan>(basis, convention); })) {}

template <Scalar T>
std::span<const T> HankelTransform<T>::zeros() const {
  return plan_->zeros;
}

template <Scalar T>
std::span<const T> HankelTransform<T>::nodes() const {
  return plan_->nodes;
}

template <Scalar T>
std::span<const T> HankelTransform<T>::node_remainders() const {
  return plan_->remainders;
}

template <Scalar T>
std::span<const T> HankelTransform<T>::wavenumbers() const {
  return plan_->wavenumbers;
}

template <Scalar T>
const T& HankelTransform<T>::matrix_entry(std::size_t m, std::size_t k) const {
  detail::require(m < modes() && k < modes(), "the entry lies outside the matrix");
  return plan_->matrix(m, k);
}

template <Scalar T>
void HankelTransform<T>::forward(std::span<const T> samples, std::span<T> coefficients) const {
  plan_->apply(plan_->forward, samples, coefficients);
}

template <Scalar T>
void HankelTransform<T>::inverse(std::span<const T> coefficients, std::span<T> samples) const {
  plan_->apply(plan_->inverse, coefficients, samples);
}

template <Scalar T>
std::vector<T> HankelTransform<T>::forward(std::span<const T> samples) const {
  std::vector<T> coefficients(samples.size());
  forward(samples, coefficients);
  return coefficients;
}

template <Scalar T>
std::vector<T> HankelTransform<T>::inverse(std::span<const T> coefficients) const {
  std::vector<T> samples(coefficients.size());
  inverse(coefficients, samples);
  return samples;
}

template <Scalar T>
std::vector<T> hankel_nodes(const HankelOptions<T>& options) {
  const detail::DefaultModes modes;
  const detail::HankelBasis<T> basis(options, 0);
  const detail::GuardScope<T> guard;
  std::vector<T> nodes;
  for (const auto& node : basis.nodes()) nodes.push_back(guard.round(node));
  return nodes;
}

template <Scalar T>
std::vector<T> transform_once(const HankelOptions<T>& options, HankelConvention convention,
                              HankelDirection direction, std::type_identity_t<std::span<const T>> values) {
  const detail::DefaultModes modes;
  return detail::transform_once(detail::HankelBasis<T>(options, 0), convention, direction, values);
}

#define BESSELCERT_HANKEL_TRANSFORM(LEAD, T)                                                                 \
  LEAD template std::vector<T> transform_once<T>(const HankelOptions<T>&, HankelConvention, HankelDirection, \
                                                 std::span<const T>);                                        \
  LEAD template std::vector<T> detail::transform_once(const detail::HankelBasis<T>&, HankelConvention,       \
                                                      HankelDirection, std::span<const T>);                  \
  LEAD template class HankelTransform<T>;                                                                    \
  LEAD template std::vector<T> hankel_nodes(const HankelOptions<T>&);
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_HANKEL_TRANSFORM, extern)

}  // namespace besselcert
