// The terms of a CapSeries that lie beyond the mesh, for a source that does not meet the caps' condition.
//
// If f is not 0 on a Dirichlet cap, its sine coefficients fall only like 1/k, and a plain series of N terms
// leaves an error of 1/N² in u. But integration by parts gives aₖ ~ Σⱼ cⱼ·(N/k)^(2j + 1), with one set of cⱼ
// for even k and one for odd; for cosines the powers are 2j + 2. The cⱼ are fitted to the highest
// coefficients of the samples (Eckhoff, Math. Comp. 64, 1995). That tells what has aliased into the lower
// ones, and gives all the higher ones. Their radial solutions are smooth in ln k, so a few dozen solves
// interpolate all of them.
//
// All this is a small correction, so it is done in double whatever the solver's type.
#pragma once

#include <besselcert/detail/cap_series.hpp>

#include <algorithm>
#include <array>
#include <cstdint>

namespace besselcert::detail {

/// How many cⱼ are fitted, and to which band of coefficients. With no terms the series is left as it is.
struct CapFit {
  std::size_t band = 0;
  std::size_t terms = 0;
};

/// Amplitudes are laid out as by CapSeries::forward(), for any number of rows.
class CapTail {
 public:
  CapTail(AxialBoundary caps, Placement placement, std::size_t levels);

  /// The fit that leaves the terms beyond the mesh least uncertain.
  [[nodiscard]] CapFit best_fit(std::span<const double> amplitudes) const;

  /// For each k from 0 to the last, the largest amplitude that the fit leaves unexplained. The last stands
  /// for the uncertainty of the terms beyond.
  [[nodiscard]] std::vector<double> unexplained(CapFit fit, std::span<const double> amplitudes) const;

  /// The points of a period whose Fourier series ends where this series does.
  [[nodiscard]] std::size_t points() const { return cells_ + last_; }

  /// The k at which the terms beyond the mesh are solved for, ascending.
  [[nodiscard]] std::span<const double> nodes() const { return nodes_; }

  struct Terms {
    std::vector<double> aliases;  ///< the part of each amplitude that belongs to higher k
    std::vector<double> sources;  ///< for each node, the rows' amplitudes for even k, and then for odd k
  };
  [[nodiscard]] Terms terms(CapFit fit, std::span<const double> amplitudes) const;

  /// From the solutions for Terms::sources, the amplitudes that equal all higher terms of u on the levels.
  [[nodiscard]] std::vector<double> folded(std::span<const double> solutions) const;

 private:
  /// A sum of the powers of N/k. Those of one band and parity are orthonormal on it.
  struct Model {
    std::vector<double> sampled;  ///< for each k, with its aliases
    std::vector<double> aliases;
    std::vector<double> at_nodes;
    double size_beyond = 0;  ///< as the cⱼ of the first power that would be as large there
  };
  struct Band {
    std::size_t start = 0;                     ///< the lowest k
    std::array<std::vector<Model>, 2> models;  ///< by parity
  };

  [[nodiscard]] std::size_t waves() const { return last_ + 1 - first_; }
  [[nodiscard]] std::size_t first_power() const { return sines_ ? 1 : 2; }
  [[nodiscard]] std::vector<BigFloat> powers_at(std::size_t k) const;
  [[nodiscard]] std::vector<BigFloat> sampled_powers(std::size_t k) const;
  [[nodiscard]] std::vector<Model> make_models(std::size_t start, std::size_t parity,
                                               std::span<const std::vector<BigFloat>> sampled) const;
  [[nodiscard]] std::vector<double> make_folding() const;
  [[nodiscard]] std::vector<double> project(const Model& model, std::size_t start, std::size_t parity,
                                            std::span<const double> amplitudes) const;
  [[nodiscard]] std::vector<double> residuals(CapFit fit, std::span<const double> amplitudes) const;
  [[nodiscard]] double uncertainty(CapFit fit, std::span<const double> residuals) const;

  bool sines_;
  bool centred_;
  std::size_t cells_;
  std::size_t first_;
  std::size_t last_;
  std::vector<double> nodes_;
  std::vector<Band> bands_;      ///< the narrowest first; none if there are too few levels
  std::vector<double> folding_;  ///< for each k, the weight of each node
};

template <Scalar T>
std::vector<double> to_doubles(std::span<const T> values) {
  std::vector<double> doubles(values.size());
  std::ranges::transform(values, doubles.begin(), [](const T& value) { return to_double(value); });
  return doubles;
}

inline std::span<const double> to_doubles(std::span<const double> values) { return values; }

/// Signs that look random. This is std::minstd_rand, whose header would slow the compiling of every user's
/// program.
class RandomSigns {
 public:
  int operator()() {
    constexpr std::uint64_t modulus = 2147483647;
    state_ = state_ * 48271 % modulus;
    return state_ > modulus / 2 ? 1 : -1;
  }

 private:
  std::uint64_t state_ = 1;
};

/// One fit for all rows of an array. It is linear, so sums of them with random signs try all at once.
template <Scalar T>
CapFit fit_for_rows(const CapSeries<T>& series, const CapTail& tail, std::span<const T> rows) {
  constexpr std::size_t trials = 4;
  const std::size_t levels = series.levels();
  std::vector<T> sums(trials * levels, T(0));
  RandomSigns signs;
  for (std::size_t first = 0; first < rows.size(); first += levels) {
    for (std::size_t trial = 0; trial < trials; ++trial) {
      const auto sign = static_cast<T>(signs());
      for (std::size_t l = 0; l < levels; ++l) sums[trial * levels + l] += sign * rows[first + l];
    }
  }
  return tail.best_fit(to_doubles(std::span<const T>(series.forward(sums))));
}

}  // namespace besselcert::detail
