// Polynomials on [−1, 1] as sums of Legendre's. Since |Pₖ| ≤ 1, their coefficients bound them closely.
#pragma once

#include <algorithm>
#include <vector>

namespace besselcert::reference::detail {

/// X is Ball, BigFloat or FloatParts.
template <typename X>
using Legendre = std::vector<X>;

/// sum += factor·p.
template <typename X>
void add_multiple(Legendre<X>& sum, const X& factor, const Legendre<X>& p) {
  sum.resize(std::max(sum.size(), p.size()), X(0));
  for (std::size_t k = 0; k < p.size(); ++k) sum[k] += factor * p[k];
}

/// (offset + t)·p, by DLMF 18.9.1.
template <typename X>
[[nodiscard]] Legendre<X> times_linear(const X& offset, const Legendre<X>& p) {
  Legendre<X> product(p.size() + 1, X(0));
  for (std::size_t k = 0; k < p.size(); ++k) {
    const auto n = static_cast<double>(k);
    const X share = p[k] / X(2 * n + 1);
    product[k] += offset * p[k];
    product[k + 1] = share * X(n + 1);
    if (k > 0) product[k - 1] += share * X(n);
  }
  return product;
}

/// From P′ₖ₊₁ − P′ₖ₋₁ = (2k + 1)·Pₖ.
template <typename X>
[[nodiscard]] Legendre<X> derivative_of(Legendre<X> p) {
  Legendre<X> slope(std::max<std::size_t>(p.size(), 2) - 1, X(0));
  for (std::size_t k = p.size(); k-- > 1;) {
    slope[k - 1] = p[k] * X(2 * static_cast<double>(k) - 1);
    if (k > 2) p[k - 2] += p[k];
  }
  return slope;
}

/// The value at t = ±1.
template <typename X>
[[nodiscard]] X at_end(const Legendre<X>& p, int side) {
  X sum = X(0);
  for (std::size_t k = 0; k < p.size(); ++k) sum = side < 0 && k % 2 == 1 ? sum - p[k] : sum + p[k];
  return sum;
}

/// The polynomial with the values c[0] and c[1] at t = −1 and 1, plus Σ c[k]·(Pₖ − Pₖ₋₂) for k ≥ 2. Those
/// vanish at both ends, so neighbours that share a value are continuous exactly.
template <typename X>
[[nodiscard]] Legendre<X> from_ends_and_bubbles(Legendre<X> c) {
  const X left = c[0];
  c[0] = (c[1] + left) / X(2);
  c[1] = (c[1] - left) / X(2);
  for (std::size_t k = 2; k < c.size(); ++k) c[k - 2] = c[k - 2] - c[k];
  return c;
}

}  // namespace besselcert::reference::detail
