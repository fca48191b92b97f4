// The radial problems of a cylinder by spectral elements, in O(radii) operations each.
//
// Within each element the polynomials that vanish at both ends are eliminated. A sweep outward then carries
// the relation r·u′ = Y·u + g that the solution within implies, from the regular solution's Y at the start.
// The wall, or the decaying solution's r·K′/K, closes it at R, and a sweep inward recovers u. The unknowns of
// an element are u at its start and the rise across it, so that nothing cancels on a fine mesh.
#pragma once

#include <besselcert/detail/radial_elements.hpp>
#include <besselcert/detail/radial_kernel.hpp>
#include <besselcert/walls.hpp>

#include <algorithm>

namespace besselcert::detail {

/// The conditions r·u′ = inner·u at the start, and of_value·u + of_slope·r·u′ = 0 at R.
template <typename W>
struct ElementEnds {
  W inner;
  W of_value;
  W of_slope;
};

/// The factorised equation of one order and wavenumber, in the type W.
template <typename W>
class ElementSystem {
 public:
  ElementSystem(std::span<const RadialElement<W>> elements, const W& order, const W& kappa,
                const ElementEnds<W>& ends)
      : elements_(elements) {
    std::size_t unknowns = 0;
    for (const RadialElement<W>& element : elements) unknowns += element.size;
    factors_.resize(unknowns * element_diagonals);
    coefficients_.resize(unknowns);
    links_.reserve(elements.size());
    W ratio = ends.inner;
    W* matrix = factors_.data();
    for (const RadialElement<W>& element : elements) {
      factorise(element, order * element.slope, kappa * element.half_width, matrix);
      const W at_start = element.slope * (W(1) - element.slope);
      const W over_end = W(1) / (element.slope * (W(1) + element.slope));
      const W inward = matrix[band_index(0, 0)] - matrix[band_index(1, 0)] + at_start * ratio;
      const W over_pivot = W(1) / (inward + (matrix[band_index(1, 1)] - matrix[band_index(0, 1)]));
      const W coupling = matrix[band_index(1, 1)] - matrix[band_index(1, 0)];
      links_.push_back({at_start, over_end, over_pivot, coupling, inward * over_pivot});
      ratio = (matrix[band_index(1, 0)] + coupling * links_.back().rise) * over_end;
      matrix += element.size * element_diagonals;
    }
    closure_ = -ends.of_slope / (ends.of_value + ends.of_slope * ratio);
  }

  /// Replaces f by u.
  BESSELCERT_FMA_CLONES void solve(std::span<W> values) {
    W offset = 0;  // g
    W* c = coefficients_.data();
    const W* matrix = factors_.data();
    for (std::size_t e = 0; e < elements_.size(); ++e) {
      const RadialElement<W>& element = elements_[e];
      const Link& link = links_[e];
      std::fill_n(c, element.size, W(0));
      for (std::size_t at = 0, j = element.first_source; at < element.loads.size(); at += element.size, ++j) {
        add_multiple<W>(c, values[j], {&element.loads[at], element.size});
      }
      for (std::size_t k = element.size; k-- > 2;) {
        c[k] *= matrix[band_index(k, k)];
        for (std::size_t i = k - std::min(k, element_band); i < k; ++i) {
          c[i] = c[i] - matrix[band_index(i, k)] * c[k];
        }
      }
      const W rise = (c[1] - c[0] + link.at_start * offset) * link.over_pivot;
      offset = (link.coupling * rise - c[1]) * link.over_end;
      c[1] = rise;
      c += element.size;
      matrix += element.size * element_diagonals;
    }
    W u = closure_ * offset;
    for (std::size_t e = elements_.size(); e-- > 0;) {
      const RadialElement<W>& element = elements_[e];
      c -= element.size;
      matrix -= element.size * element_diagonals;
      c[1] += links_[e].rise * u;
      u = u - c[1];
      c[0] = u;
      const std::size_t outputs = element.values.size() / element.size;
      if (outputs == 0) continue;
      for (std::size_t k = 2; k < element.size; ++k) {
        for (std::size_t j = k - std::min(k, element_band); j < k; ++j) {
          c[k] = c[k] - matrix[band_index(k, j)] * c[j];
        }
      }
      std::fill_n(&values[element.first_output], outputs, W(0));
      for (std::size_t k = element.size; k-- > 0;) {
        add_multiple<W>(&values[element.first_output], c[k], {&element.values[k * outputs], outputs});
      }
    }
  }

 private:
  /// What takes g across an element, and u back.
  struct Link {
    W at_start;  ///< turns r·u′ into the weak form's t²u′
    W over_end;  ///< and back, at the other end
    W over_pivot;
    W coupling;
    W rise;  ///< of u across the element, per unit of u at its end
  };

  /// Eliminates from the highest degree down to 2. Each row is left divided by its pivot, whose place
  /// takes the reciprocal.
  BESSELCERT_FMA_CLONES static void factorise(const RadialElement<W>& element, const W& turns,
                                              const W& layers, W* matrix) {
    std::ranges::copy(element.stiffness, matrix);
    add_multiple<W>(matrix, turns * turns, element.mass);
    add_multiple<W>(matrix, layers * layers, element.weighted_mass);
    for (std::size_t k = element.size; k-- > 2;) {
      const std::size_t first = k - std::min(k, element_band);
      const W reciprocal = W(1) / matrix[band_index(k, k)];
      matrix[band_index(k, k)] = reciprocal;
      for (std::size_t j = first; j < k; ++j) {
        const W entry = matrix[band_index(k, j)] * reciprocal;
        matrix[band_index(k, j)] = entry;
        for (std::size_t i = first; i < k; ++i) {
          matrix[band_index(i, j)] = matrix[band_index(i, j)] - matrix[band_index(i, k)] * entry;
        }
      }
    }
  }

  std::span<const RadialElement<W>> elements_;
  std::vector<W> factors_;
  std::vector<Link> links_;
  W closure_{};  ///< u at R, per unit of g
  std::vector<W> coefficients_;
};

template <Scalar T>
class ElementSolver {
 public:
  using G = Guard<T>;

  /// For orders and wavenumbers up to these.
  ElementSolver(std::span<const RadialGrid<T>> pieces, std::size_t top_order, const T& top_kappa)
      : radius_(pieces.back().radius()), on_axis_(pieces.front().nodes().front() == 0) {
    for (const RadialGrid<T>& piece : pieces) radii_ += piece.nodes().size();
    on_wall_ = pieces.back().nodes().back() == radius_;
    const GuardScope<T> guard;
    const ElementMaker<T> maker(pieces, guard, static_cast<double>(top_order), top_kappa);
    start_ = maker.start();
    guarded_ = maker.elements();
    for (const RadialElement<G>& element : guarded_) {
      plain_.push_back(element.transformed([&](const G& x) { return guard.round(x); }));
    }
  }

  /// Replaces each of the vectors of f that lie end to end by u, in the guard type if `extra_bits`.
  void solve(std::size_t order, const T& kappa, const std::optional<Wall<T>>& wall, std::span<T> vectors,
             bool extra_bits) const {
    const auto n = static_cast<double>(order);
    if (extra_bits) {
      const GuardScope<T> guard;
      ElementSystem<G> system(guarded_, G(n), G(kappa), ends(G(n), G(kappa), wall, guard.bits()));
      std::vector<G> values(radii_);
      for (std::size_t first = 0; first < vectors.size(); first += radii_) {
        for (std::size_t i = 0; i < radii_; ++i) values[i] = G(vectors[first + i]);
        system.solve(values);
        for (std::size_t i = 0; i < radii_; ++i) vectors[first + i] = guard.round(values[i]);
      }
    } else {
      ElementSystem<T> system(plain_, static_cast<T>(n), kappa, rounded_ends(n, kappa, wall));
      for (std::size_t first = 0; first < vectors.size(); first += radii_) {
        system.solve(vectors.subspan(first, radii_));
      }
    }
    for (std::size_t first = 0; first < vectors.size(); first += radii_) {
      if (on_axis_ && order > 0) vectors[first] = T(0);
      if (on_wall_ && wall && wall->beta == 0) vectors[first + radii_ - 1] = T(0);
    }
  }

 private:
  [[nodiscard]] ElementEnds<G> ends(const G& order, const G& kappa, const std::optional<Wall<T>>& wall,
                                    int bits) const {
    const LogSlopes<G> log_slopes(order, bits);
    const G radius(radius_);
    const G inner = log_slopes.regular(kappa * start_);
    if (!wall && order == 0 && kappa == 0) return {inner, G(1), -log(radius)};
    if (!wall) return {inner, -log_slopes.decaying(kappa * radius), G(1)};
    const ElementEnds<G> walled{inner, G(wall->alpha), G(wall->beta) / radius};
    if (wall->alpha == 0 || (wall->beta != 0 && (wall->alpha < 0) != (wall->beta < 0))) {
      // Only such a wall can be met by the regular solution.
      const G defect = walled.of_value + walled.of_slope * log_slopes.regular(kappa * radius);
      if (abs(defect) <= times_two_to(abs(walled.of_value), 2 + GuardScope<T>::accuracy_margin - bits)) {
        throw NoUniqueSolution();
      }
    }
    return walled;
  }

  [[nodiscard]] ElementEnds<T> rounded_ends(double order, const T& kappa,
                                            const std::optional<Wall<T>>& wall) const {
    const GuardScope<T> guard;
    const ElementEnds<G> exact = ends(G(order), G(kappa), wall, guard.bits());
    return {guard.round(exact.inner), guard.round(exact.of_value), guard.round(exact.of_slope)};
  }

  T radius_;
  bool on_axis_;
  bool on_wall_ = false;
  std::size_t radii_ = 0;
  G start_{};
  std::vector<RadialElement<G>> guarded_;
  std::vector<RadialElement<T>> plain_;
};

}  // namespace besselcert::detail
