#pragma once

#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/hankel_basis.hpp>
#include <besselcert/hankel_transform.hpp>
#include <besselcert/impl/hankel_basis.hpp>

namespace besselcert {

template <Scalar T>
struct HankelTransform<T>::Plan {
  explicit Plan(const detail::HankelBasis<T>& basis) : matrix(basis.node_matrix(basis.values)) {
    using G = detail::Guard<T>;
    const detail::GuardScope<T> guard;
    for (const G& zero : basis.zeros) zeros.push_back(guard.round(zero));
    for (const G& node : basis.nodes()) {
      nodes.push_back(guard.round(node));
      remainders.push_back(guard.round(node - G(nodes.back())));
    }
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      weights.push_back(guard.round(2 / (basis.zeros.back() * basis.slopes[k] * basis.slopes[k])));
    }
  }

  int precision = precision_bits<T>();
  detail::Matrix<T> matrix;
  std::vector<T> zeros;
  std::vector<T> nodes;
  std::vector<T> remainders;
  /// 2 / (S·J_{ν+1}(jₖ)²). The forward transform is diag(weights)·matrix·diag(weights).
  std::vector<T> weights;
};

template <Scalar T>
HankelTransform<T>::HankelTransform(const HankelOptions<T>& options)
    : HankelTransform(detail::HankelBasis<T>(options, options.modes)) {}

template <Scalar T>
HankelTransform<T>::HankelTransform(const detail::HankelBasis<T>& basis)
    : plan_(std::make_shared<const Plan>(basis)) {}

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
const T& HankelTransform<T>::matrix_entry(std::size_t m, std::size_t k) const {
  detail::require(m < modes() && k < modes(), "the entry lies outside the matrix");
  return plan_->matrix(m, k);
}

template <Scalar T>
void HankelTransform<T>::forward(std::span<const T> samples, std::span<T> coefficients) const {
  const std::size_t vectors = detail::vector_count(samples.size(), modes());
  detail::check_one_vector(coefficients.size(), samples.size());
  const detail::PrecisionScope<T> precision(plan_->precision);
  const std::span<const T> weights = plan_->weights;
  plan_->matrix.multiply(samples, coefficients, weights);
  for (std::size_t v = 0; v < vectors; ++v) {
    for (std::size_t m = 0; m < weights.size(); ++m) coefficients[v * weights.size() + m] *= weights[m];
  }
}

template <Scalar T>
void HankelTransform<T>::inverse(std::span<const T> coefficients, std::span<T> samples) const {
  detail::vector_count(coefficients.size(), modes());
  detail::check_one_vector(samples.size(), coefficients.size());
  const detail::PrecisionScope<T> precision(plan_->precision);
  plan_->matrix.multiply(coefficients, samples);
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
  const detail::HankelBasis<T> basis(options, 0);
  const detail::GuardScope<T> guard;
  std::vector<T> nodes;
  for (const auto& node : basis.nodes()) nodes.push_back(guard.round(node));
  return nodes;
}

#define BESSELCERT_HANKEL_TRANSFORM(LEAD, T) \
  LEAD template class HankelTransform<T>;    \
  LEAD template std::vector<T> hankel_nodes(const HankelOptions<T>&);
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_HANKEL_TRANSFORM, extern)

}  // namespace besselcert
