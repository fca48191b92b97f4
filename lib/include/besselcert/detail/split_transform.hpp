// The forward Hankel transform to some twenty bits beyond its type, by products in that type alone.
//
// Matrix and vector are each split into a short whole number and a fraction. The product of the whole
// parts is exact however it is summed, and the other products are small (Ozaki, Ogita, Oishi and Rump,
// Numer. Algorithms 59, 2012). It takes two matrices and three products.
#pragma once

#include <besselcert/detail/compensated.hpp>
#include <besselcert/impl/hankel_basis.hpp>

namespace besselcert::detail {

template <Scalar T>
class SplitTransform {
 public:
  using G = Guard<T>;

  /// `zeros` and `slopes` are those of a HankelBasis.
  SplitTransform(const T& order, std::span<const G> zeros, std::span<const G> slopes)
      : whole_bits_(
            std::min((precision_bits<T>() - static_cast<int>(std::bit_width(zeros.size()))) / 2, gain)) {
    const std::size_t modes = zeros.size() - 1;
    require_memory(Matrix<T>::bytes(2 * modes, modes), "a source that cancels in u");
    const JTable<T> table = accurate_table(order, zeros.back());
    std::array<Matrix<T>, 2> parts = Matrix<T>::symmetric_pair(
        modes, [&](std::size_t m, std::size_t first_row, std::span<T> wholes, std::span<T> fractions) {
          const GuardScope<T> guard;
          std::vector<G> entries(wholes.size());
          table.evaluate_unrounded(zeros[m] / zeros.back(), zeros.subspan(first_row, entries.size()),
                                   entries);
          for (std::size_t i = 0; i < entries.size(); ++i) {
            split(times_two_to(entries[i], whole_bits_), wholes[i], fractions[i]);
          }
        });
    wholes_ = std::move(parts[0]);
    fractions_ = std::move(parts[1]);
    const GuardScope<T> guard;
    for (std::size_t k = 0; k < modes; ++k) weights_.push_back(2 / (zeros.back() * slopes[k] * slopes[k]));
  }

  /// Transforms the vector that starts at `first` in `samples`, into the same place in `coefficients`.
  BESSELCERT_FMA_CLONES void forward(const Compensated<T>& samples, std::size_t first,
                                     Compensated<T>& coefficients) const {
    const std::size_t modes = weights_.size();
    std::vector<T> parts(2 * modes);  // the whole numbers, then the fractions
    std::vector<T> both(modes);
    long unit = exponent_of_zero;
    {
      const GuardScope<T> guard;
      std::vector<G> x(modes);
      for (std::size_t k = 0; k < modes; ++k) {
        x[k] = samples.get(first + k) * weights_[k];
        unit = std::max(unit, binary_exponent(x[k]));
      }
      unit = unit == exponent_of_zero ? 0 : unit + 1 - whole_bits_;
      for (std::size_t k = 0; k < modes; ++k) {
        const G scaled = times_two_to(x[k], -unit);
        split(scaled, parts[k], parts[modes + k]);
        round_into(both[k], scaled);
      }
    }
    std::vector<T> by_wholes(2 * modes);
    std::vector<T> by_fractions(modes);
    wholes_.multiply(parts, by_wholes);
    fractions_.multiply(both, by_fractions);
    for (std::size_t m = 0; m < modes; ++m) by_fractions[m] += by_wholes[modes + m];
    const GuardScope<T> guard;
    for (std::size_t m = 0; m < modes; ++m) {
      const G sum = G(by_wholes[m]) + widen(by_fractions[m]);
      coefficients.set(first + m, times_two_to(sum * weights_[m], unit - whole_bits_));
    }
  }

 private:
  /// In bits. The guard type of float has no more to give.
  static constexpr int gain = 20;

  static JTable<T> accurate_table(const T& order, const G& last_zero) {
    const int bits = precision_bits<T>() + gain;
    const GuardScope<T> guard;
    JTable<T> table(G(order), Quantity::value, bits, negligible_decay(bits));
    table.cover(start_of_patches(to_double(order), negligible_decay(bits)), to_double(last_zero));
    return table;
  }

  BESSELCERT_INLINE static void split(const G& x, T& whole, T& fraction) {
    const double nearest = std::rint(to_double(x));
    round_into(whole, G(nearest));
    round_into(fraction, x - nearest);
  }

  int whole_bits_;
  Matrix<T> wholes_;
  Matrix<T> fractions_;
  std::vector<G> weights_;
};

}  // namespace besselcert::detail
