// The polynomial through one stencil of a grid, re-expanded about any point.
#pragma once

#include <besselcert/detail/guard.hpp>

#include <span>
#include <vector>

namespace besselcert::detail {

/// Newton's form is ill-conditioned by some twenty bits at degree 16, which the guard type has to spare.
template <Real G>
class NewtonPolynomial {
 public:
  /// The zero polynomial.
  NewtonPolynomial() = default;

  template <Scalar T>
  NewtonPolynomial(std::span<const T> nodes, std::span<const T> values)
      : unit_(binary_exponent(G(nodes.back()) - G(nodes.front()))),
        differences_(values.begin(), values.end()) {
    for (const T& node : nodes) nodes_.push_back(times_two_to(G(node), -unit_));
    divide_differences();
  }

  /// The coefficients in τ of (start + step·τ)·p(start + step·τ).
  BESSELCERT_FMA_CLONES void expand_times_argument(const G& start, const G& step, std::vector<G>& c) const {
    c.clear();
    if (differences_.empty()) return;
    const G origin = times_two_to(start, -unit_);
    // Horner's rule on polynomials in the distance t from the origin, ending with the factor origin + t.
    c.push_back(differences_.back());
    for (std::size_t j = nodes_.size(); j-- > 0;) {
      const G offset = j > 0 ? origin - nodes_[j - 1] : origin;
      c.push_back(c.back());
      for (std::size_t k = c.size() - 2; k > 0; --k) {
        c[k] *= offset;
        c[k] += c[k - 1];
      }
      c[0] *= offset;
      if (j > 0) c[0] += differences_[j - 1];
    }
    const G scaled_step = times_two_to(step, -unit_);
    G power = times_two_to(G(1), unit_);
    for (G& coefficient : c) {
      coefficient *= power;
      power *= scaled_step;
    }
  }

 private:
  BESSELCERT_FMA_CLONES void divide_differences() {
    for (std::size_t level = 1; level < nodes_.size(); ++level) {
      for (std::size_t j = nodes_.size(); j-- > level;) {
        differences_[j] = (differences_[j] - differences_[j - 1]) / (nodes_[j] - nodes_[j - level]);
      }
    }
  }

  long unit_ = 0;  ///< lengths are in units of 2^unit_, about the stencil's width
  std::vector<G> nodes_;
  std::vector<G> differences_;
};

}  // namespace besselcert::detail
