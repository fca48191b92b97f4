// The discrete Hankel transform (Lemoine, J. Chem. Phys. 101, 1994) as a reusable plan.
//
// With jₘ the zeros of J_ν and S = j_{M+1}, it relates f at the nodes rₖ = R·jₖ/S to the coefficients
// of f(r) = Σ f̂ₘ J_ν(jₘ r/R). The plan takes O(M²) time and memory at any order, and so does each
// transform. The inverse is exact to rounding. The forward transform is a quadrature: it converges
// spectrally for f that is r^ν times a smooth even function and vanishes smoothly at R, but a round
// trip of arbitrary data is off by as much as 1e-9.
//
// A plan is immutable, may be shared between threads, and keeps the precision at which it was made.
#pragma once

#include <besselcert/scalar.hpp>

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace besselcert {

template <Scalar T>
struct HankelOptions {
  T order = 0;
  T radius = 1;
  std::size_t modes = 0;
};

/// With Tₘ = Σₖ f(rₖ) J_ν(jₘjₖ/S) / J_{ν+1}(jₖ)², the forward transform at kₘ = jₘ/R is:
enum class HankelConvention {
  series,     ///< 4 Tₘ / (S·J_{ν+1}(jₘ))², the coefficient f̂ₘ
  gsl,        ///< 2R²/S² · Tₘ, which approximates ∫ f(r) J_ν(kₘr) r dr
  hankel_jl,  ///< the same
  pyhank,     ///< 2π times that
};

inline constexpr std::array all_hankel_conventions{HankelConvention::gsl, HankelConvention::hankel_jl,
                                                   HankelConvention::pyhank, HankelConvention::series};

[[nodiscard]] constexpr std::string_view name(HankelConvention convention) {
  constexpr std::array<std::string_view, all_hankel_conventions.size()> names{"series", "gsl", "hankel.jl",
                                                                              "pyhank"};
  return names.at(static_cast<std::size_t>(convention));
}

enum class HankelDirection { forward, inverse };

namespace detail {
template <Scalar T>
struct HankelBasis;
}

template <Scalar T>
class HankelTransform {
 public:
  explicit HankelTransform(const HankelOptions<T>& options,
                           HankelConvention convention = HankelConvention::series);
  explicit HankelTransform(const detail::HankelBasis<T>& basis,
                           HankelConvention convention = HankelConvention::series);

  [[nodiscard]] std::size_t modes() const { return nodes().size(); }

  /// j₁ to j_{M+1}.
  [[nodiscard]] std::span<const T> zeros() const;

  /// The nodes, rounded to T. The true node is nodes()[k] + node_remainders()[k], and at high orders
  /// the difference changes f by tens of epsilons. HankelSolver corrects for it.
  [[nodiscard]] std::span<const T> nodes() const;
  [[nodiscard]] std::span<const T> node_remainders() const;

  /// kₘ = jₘ/R, where the transform has its values.
  [[nodiscard]] std::span<const T> wavenumbers() const;

  /// J_ν(jₘ·jₖ/S), with m and k counted from 0.
  [[nodiscard]] const T& matrix_entry(std::size_t m, std::size_t k) const;

  /// Both directions take one vector, or a batch laid end to end. Input and output must not overlap.
  void forward(std::span<const T> samples, std::span<T> coefficients) const;
  void inverse(std::span<const T> coefficients, std::span<T> samples) const;

  [[nodiscard]] std::vector<T> forward(std::span<const T> samples) const;
  [[nodiscard]] std::vector<T> inverse(std::span<const T> coefficients) const;

 private:
  struct Plan;
  std::shared_ptr<const Plan> plan_;
};

/// The nodes of the transform with these options, in O(M) and without making its plan.
template <Scalar T>
[[nodiscard]] std::vector<T> hankel_nodes(const HankelOptions<T>& options);

/// One transform of a vector, or of a batch, without a plan: O(M²) time but only O(M) memory. The sums run
/// in the guard type, so the result is within an epsilon of its largest entry unless they cancel.
template <Scalar T>
[[nodiscard]] std::vector<T> transform_once(const HankelOptions<T>& options, HankelConvention convention,
                                            HankelDirection direction,
                                            std::type_identity_t<std::span<const T>> values);

namespace detail {

template <Scalar T>
[[nodiscard]] std::vector<T> transform_once(const HankelBasis<T>& basis, HankelConvention convention,
                                            HankelDirection direction, std::span<const T> values);

}  // namespace detail

}  // namespace besselcert

#ifndef BESSELCERT_PRECOMPILED_ONLY
#include <besselcert/impl/hankel_transform.hpp>
#endif
