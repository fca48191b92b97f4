// The inner kernel of a table of J: Horner's rule on one patch, for |τ| ≤ 1/2.
#pragma once

#include <besselcert/detail/taylor_patches.hpp>

#include <span>
#include <vector>

namespace besselcert::detail {

/// For each k, log2 of the largest that term k or any later one gets, relative to the largest of all.
template <Real G>
std::vector<long> term_sizes(const std::vector<G>& c) {
  std::vector<long> sizes(c.size());
  long largest = exponent_of_zero;
  for (std::size_t k = c.size(); k-- > 0;) {
    sizes[k] = largest = std::max(largest, binary_exponent(c[k]) - static_cast<long>(k));
  }
  for (long& size : sizes) size -= largest;
  return sizes;
}

inline std::size_t terms_above(std::span<const long> sizes, int bits) {
  return static_cast<std::size_t>(std::ranges::count_if(sizes, [bits](long size) { return size >= -bits; }));
}

/// The generic kernel: leading terms in the guard type, the rest in the narrow one.
template <Real G>
class PatchPolynomials {
 public:
  explicit PatchPolynomials(int bits) : bits_(bits) {}

  void append(const Patch<G>& patch) {
    const std::vector<long> sizes = term_sizes(patch.coefficients);
    const std::size_t terms = terms_above(sizes, bits_ + 1);
    const std::size_t leading = terms_above(sizes, narrow_threshold<G>(bits_));
    entries_.push_back(
        {patch.centre, 1 / patch.width, leading_.size(), leading, trailing_.size(), terms - leading});
    for (std::size_t k = 0; k < leading; ++k) leading_.push_back(patch.coefficients[k]);
    for (std::size_t k = leading; k < terms; ++k) trailing_.push_back(as<Narrow<G>>(patch.coefficients[k]));
  }

  [[nodiscard]] BESSELCERT_INLINE G value(std::size_t patch, const G& x) const {
    const Entry& entry = entries_[patch];
    const G tau = (x - entry.centre) * entry.inverse_width;
    Narrow<G> tail = 0;
    for (std::size_t k = entry.trailing_count; k-- > 0;) {
      horner_step(tail, as<Narrow<G>>(tau), trailing_[entry.trailing_offset + k]);
    }
    G sum = tail;
    for (std::size_t k = entry.leading_count; k-- > 0;) {
      horner_step(sum, tau, leading_[entry.leading_offset + k]);
    }
    finish_horner(sum);
    return sum;
  }

  template <typename T>
  BESSELCERT_INLINE void evaluate(std::size_t patch, const G& x, T& result) const {
    round_into(result, value(patch, x));
  }

 private:
  struct Entry {
    double centre;
    double inverse_width;
    std::size_t leading_offset;
    std::size_t leading_count;
    std::size_t trailing_offset;
    std::size_t trailing_count;
  };

  int bits_;
  std::vector<Entry> entries_;
  std::vector<G> leading_;
  std::vector<Narrow<G>> trailing_;
};

/// The same for BigFloat, in fixed point on GMP's limbs. Later terms are smaller and take fewer limbs.
class FixedPointPolynomials {
 public:
  explicit FixedPointPolynomials(int bits);

  void append(const Patch<BigFloat>& patch);
  void evaluate(std::size_t patch, const BigFloat& x, BigFloat& result) const;

 private:
  struct Entry {
    long width_exponent;
    long unit_exponent;  ///< of the lowest bit of the result
    std::size_t offset;
  };

  std::size_t limbs_;
  std::vector<Entry> entries_;
  /// For each patch and each length from 1 limb up: a count of terms, then those terms, last first.
  std::vector<mp_limb_t> words_;
};

template <Scalar T>
using PatchKernel =
    std::conditional_t<std::same_as<T, BigFloat>, FixedPointPolynomials, PatchPolynomials<Guard<T>>>;

}  // namespace besselcert::detail
