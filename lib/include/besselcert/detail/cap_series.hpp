// The series that meets two caps: Σ aₖ sin(πkz/L) between Dirichlet's, and Σ aₖ cos(πkz/L) between Neumann's.
// It is the Fourier series of the levels and their mirror image.
#pragma once

#include <besselcert/cylinder_solver.hpp>
#include <besselcert/detail/real_fourier.hpp>

namespace besselcert::detail {

template <Scalar T>
class CapSeries {
 public:
  CapSeries(AxialBoundary caps, Placement placement, std::size_t levels)
      : sines_(caps == AxialBoundary::dirichlet), centred_(placement == Placement::centres), levels_(levels) {
    using G = Guard<T>;
    const GuardScope<T> guard;
    for (std::size_t k = first(); k <= last(); ++k) {
      // The FFT counts from the first level, which lies this phase beyond the cap.
      const auto [sine, cosine] =
          sine_cosine(pi<G>() * static_cast<double>(centred_ ? k : 0) / static_cast<double>(2 * cells()));
      waves_.push_back({guard.round(sines_ ? sine : cosine), guard.round(sines_ ? cosine : -sine)});
    }
  }

  [[nodiscard]] std::size_t levels() const { return levels_; }
  [[nodiscard]] std::size_t cells() const { return centred_ ? levels_ : levels_ - 1; }

  /// The range of k. The terms beyond it vanish on every level, or repeat those within.
  [[nodiscard]] std::size_t first() const { return sines_ ? 1 : 0; }
  [[nodiscard]] std::size_t last() const { return sines_ == centred_ ? cells() : cells() - 1; }

  /// Takes `count` rows of levels. Row i's aₖ comes out at (k − first())·count + i.
  [[nodiscard]] std::vector<T> forward(std::span<const T> rows) const {
    const std::size_t count = rows.size() / levels_;
    std::vector<T> amplitudes(waves_.size() * count);
    for (std::size_t row = 0; row < count; row += sequences_per_batch) {
      const std::size_t batch = std::min(count - row, sequences_per_batch);
      std::vector<T> periods = mirrored(rows.subspan(row * levels_, batch * levels_));
      const Sequences<T> spectra{periods.data(), batch, 2 * cells(), 2 * cells()};
      to_spectra(spectra, spectra);
      for (std::size_t k = first(); k <= last(); ++k) {
        for (std::size_t i = 0; i < batch; ++i) {
          T& amplitude = amplitudes[(k - first()) * count + row + i];
          amplitude = waves_[k - first()].cosine * spectra(i, k == 0 ? 0 : 2 * k - 1);
          if (k > 0 && k < cells()) amplitude += waves_[k - first()].sine * spectra(i, 2 * k);
        }
      }
    }
    return amplitudes;
  }

  void backward(std::span<const T> amplitudes, std::span<T> rows) const {
    const std::size_t count = rows.size() / levels_;
    for (std::size_t row = 0; row < count; row += sequences_per_batch) {
      const std::size_t batch = std::min(count - row, sequences_per_batch);
      std::vector<T> periods(batch * 2 * cells(), T(0));
      const Sequences<T> spectra{periods.data(), batch, 2 * cells(), 2 * cells()};
      for (std::size_t k = first(); k <= last(); ++k) {
        for (std::size_t i = 0; i < batch; ++i) {
          const T& amplitude = amplitudes[(k - first()) * count + row + i];
          spectra(i, k == 0 ? 0 : 2 * k - 1) = waves_[k - first()].cosine * amplitude;
          if (k > 0 && k < cells()) spectra(i, 2 * k) = waves_[k - first()].sine * amplitude;
        }
      }
      from_spectra<T>(spectra, {&rows[row * levels_], batch, levels_, levels_});
    }
    for (std::size_t i = 0; sines_ && !centred_ && i < count; ++i) {
      rows[i * levels_] = rows[i * levels_ + cells()] = T(0);
    }
  }

 private:
  /// One term of the series, as the FFT sees it.
  struct Wave {
    T cosine;
    T sine;
  };

  /// Each row of levels, continued to a period of twice the cells.
  [[nodiscard]] std::vector<T> mirrored(std::span<const T> rows) const {
    const std::size_t period = 2 * cells();
    std::vector<T> periods(rows.size() / levels_ * period, T(0));
    for (std::size_t row = 0; row * levels_ < rows.size(); ++row) {
      for (std::size_t l = 0; l < levels_; ++l) {
        const std::size_t image = centred_ ? period - 1 - l : l == 0 ? 0 : period - l;
        if (sines_ && image == l) continue;
        const T& value = rows[row * levels_ + l];
        periods[row * period + l] = value;
        periods[row * period + image] = sines_ ? T(-value) : value;
      }
    }
    return periods;
  }

  bool sines_;
  bool centred_;
  std::size_t levels_;
  std::vector<Wave> waves_;
};

}  // namespace besselcert::detail
